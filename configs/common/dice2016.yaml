# @package _global_
# What DICE-2013R, DICE-2016R and the continuous form have, and DICE-2023 has not.
defaults:
  - dice
  - _self_
economy:
  late_saving_years: 50  # yr | [0, 1500] | The last years, in which saving is fixed
  long_run_growth: 0.004  # 1/yr | [0, 0.05] | Behind the saving rate of balanced growth
emissions:
  intensity_slowdown: 0.001  # 1/yr | (0, 0.1] | Of the fall in carbon intensity
  initial_cumulative: 400.0  # GtC | [0, 5000] | X_0, fossil carbon burnt before the start
abatement:
  backstop_decline: 0.025  # 1/period | [0, 0.5] | Of the backstop price
energy:
  fossil_resources: 6000.0  # GtC | [500, 100000] | The limit on all fossil carbon ever burnt
