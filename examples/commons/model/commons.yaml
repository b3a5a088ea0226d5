# @package _global_
defaults:
  - /common/time
  - _self_
model:
  name: commons
  _target_: commons.declare
time:
  step: 2
  horizon: 200
commons:
  harm: 0.1  # 1/yr | [0, 0.2] | The income that a unit of wear costs each herder
  recovery: 0.2  # 1/yr | [0.15, 1] | The share of the wear that heals each year
  discount_rate: 0.05  # 1/yr | [0.01, 0.1] | Of income
  tax: 0.0  # 1/yr | [0, 1] | On each animal. The revenue is shared out evenly
