# @package _global_
model:
  name: abater
  _target_: abater.declare
time:
  step: 5
  horizon: 100
solver:
  starts: 1
economy:
  discount_rate: 0.02  # 1/yr | [0, 0.1] | Of society's utility
  harm: 0.0  # USD/tCO2 | [0, 1000] | The damage of a tonne, in its own year
  windfall: 0.0  # trillion USD/yr | [0, 100] | What society gains from a fee of about 400
  ruin: 10000.0  # USD/tCO2 | (0, 10000] | The model has no solution under a higher fee
fee:
  level: null  # USD/tCO2 | [0, 3000] | In 2025
  growth: 0.0  # 1/yr | [-0.1, 0.1] | Compounded continuously
  years: null  # year | list [2025, 2125] | A path: its years ...
  levels: null  # USD/tCO2 | list [0, 3000] | ... and its values
grant:
  level: 0.0  # USD/tCO2 | [0, 3000] | Its effect is greatest at 100
