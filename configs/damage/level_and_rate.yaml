# @package _global_
damage:
  name: level_and_rate
  _target_: madiam.climate.damage.level_and_rate_form
  coefficient: 0.008  # 1 | [0, 0.1] | D, the share of output lost at either benchmark (Barth and Hasselmann)
  benchmark_warming: 2.0  # K | [0.5, 10] | Tb (Barth and Hasselmann)
  benchmark_rate: 0.02  # K/yr | [0.005, 1] | Rb (Barth and Hasselmann)
  valid_to: 10.0  # K | (0, 100] | A run that passes this warming is warned. Chosen: no estimate reaches so far
