# @package _global_
defaults:
  - /common/time
  - _self_
model:
  name: lake
  _target_: lake.declare
time:
  step: 2
  horizon: 200
lake:
  initial_phosphorus: 0.2  # relative | [0, 3] | In the water at the start
  outflow: 0.65  # 1/yr | [0.3, 2] | The share that leaves the water each year
  harm: 2.0  # 1 | [0, 100] | The weight of murky water against farming
  discount_rate: 0.03  # 1/yr | [0, 0.2] | Of utility
  limit: null  # relative | (0, 3] | A ceiling on phosphorus
