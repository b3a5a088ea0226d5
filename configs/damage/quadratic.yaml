# @package _global_
damage:
  name: quadratic
  _target_: madiam.climate.damage.quadratic_form
  coefficient: 0.00236  # 1/K^2 | [0, 0.05] | a in a T^2, a share of output. The shipped value is DICE-2016R's, and other models set their own
  valid_to: 10.0  # K | (0, 100] | A run that passes this warming is warned. Chosen: no estimate reaches so far
