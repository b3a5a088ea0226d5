# @package _global_
defaults:
  - /common/time
  - _self_
model:
  name: countries
  _target_: countries.declare
time:
  step: 2
  horizon: 150
countries:
  names: [North, South, East]  # - | free | The players
  harm: [0.05, 0.025, 0.01]  # 1/yr | list [0, 0.2] | For each, the income that a tonne of the stock costs it
  club: null  # - | free | Those who cooperate, as in [North,South]
  decay: 0.2  # 1/yr | [0.15, 1] | Of the stock
  discount_rate: 0.05  # 1/yr | [0.01, 0.1] | Of income
