# @package _global_
defaults:
  - dice
  - _self_
abatement:
  cap_years: [2020]
  caps: [1.0]
  full_from: 2305
