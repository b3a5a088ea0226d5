# @package _global_
defaults:
  - /common/time
  - _self_
model:
  name: well
  _target_: own_well.declare
time:
  step: 2
  horizon: 10
well:
  farm: 0.1
  town: 0.1
  rain: 0.0
  weight: 1.0
