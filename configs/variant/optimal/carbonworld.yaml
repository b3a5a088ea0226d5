# @package _global_
# The paper's target of 450 ppm. Efficiency is the late plan's, the one that keeps zero-CO2 energy from turning negative.
plan:
  built_in: late
  optimise: true
limits:
  co2_ppm: 450.0
