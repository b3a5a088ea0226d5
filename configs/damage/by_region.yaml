# @package _global_
# The effect of a region's own warming on the level of its output, for model=regional. Hot regions lose most. Both
# coefficients are those of Kalkuhl and Wenz (2020), each summed with its lag, as REMIND quotes them.
damage:
  name: by_region
  _target_: madiam.climate.damage.by_region_form
  factor: 1.0  # 1 | [0, 5] | Multiplies every region's damage, in logarithms of output
  warming_coefficient: 0.00986  # 1/K | [-0.05, 0.05] | k1, the effect of local warming on output in a region of 0 °C
  temperature_coefficient: -0.001808  # 1/K^2 | [-0.01, 0] | k2, by which that effect changes with the region's temperature
  valid_to: 4.0  # K | (0, 100] | A run that passes this warming is warned. Chosen: the estimates rest on the climates of the past century
