# @package _global_
defaults: [/common/time, /common/indicators, _self_]
model:
  name: hooked
  _target_: hooks.Hooked
  studies: [solve, ensemble, calibrate]
time: {step: 20, horizon: 100}
hooked:
  level: 10.0  # 1 | [1, 40] | Half of the emissions with no tax
tax:
  rate: 0.0  # 1 | [0, 10] | Lowers emissions by as much
