# @package _global_
model:
  name: tracker
  _target_: tracker.Tracker
solver:
  starts: 1
time:
  step: 1
  horizon: 4
tracker:
  target: 2.0  # 1 | [-20, 20] | Where the stock should end
  weight: 3.0  # 1 | (0, 100] | Of missing it
  limit: null  # 1 | [0, 100] | The most by which the stock may fall short
  a: 0.0  # 1 | [-4, 4] | The arguments of Ishigami's function
  b: 0.0  # 1 | [-4, 4] | The same
  c: 0.0  # 1 | [-4, 4] | The same
  drift: -1.0  # 1 | [-5, 0) | A negative parameter
