# @package _global_
# NICCS with the fertilisation fitted to the observed concentration, and the states that belong to it.
defaults:
  - niccs
  - _self_
climate:
  name: niccs_historical
  fertilisation: 0.55
  state_1915: [49.7354, 15.9736, 10.4004, 2.1706, -8.0127, 13.2685, 9.4513, 23.9725, 0.0072, 0.1417, 0.0065, 0.0032]
  state_2015: [283.4781, 80.9389, 59.6216, 16.2428, -39.9855, 66.3236, 49.0162, 133.3684, 0.0428, 0.7284, 0.0391, 0.0166]
  state_2020: [308.0459, 87.3898, 64.7233, 17.746, -43.0946, 71.5419, 53.0892, 144.8152, 0.0465, 0.7883, 0.0426, 0.018]
