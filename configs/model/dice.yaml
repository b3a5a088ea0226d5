# @package _global_
# DICE-2016R in continuous time. There is no official continuous form; this one is ours.
defaults:
  - /common/time
  - /common/dice2016
  - /climate: fair
  - /damage: quadratic
  - _self_
  - /scenario: optimal
  - optional /family: dice
model:
  name: dice
  _target_: dice.Continuous
time:
  horizon: 600  # yr | [100, 1500] | Length of the run from 2015
