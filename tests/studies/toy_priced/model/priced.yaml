# @package _global_
defaults:
  - /common/policy
  - _self_
model:
  name: priced
  _target_: priced.declare
time:
  step: 5
  horizon: 100  # yr | [10, 200] | Length of the run
  degree: 2
toy:
  tax: path  # - | one of path, level, indexed, none | How it takes a tax
  price_year: 2020  # year | [2005, 2025] or null | Of its dollars
  names_damage: true  # - | flag | Whether parts can change its damage
