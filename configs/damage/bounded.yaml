# @package _global_
defaults:
  - quadratic
  - _self_
damage:
  name: bounded
  _target_: madiam.climate.damage.bounded_form
