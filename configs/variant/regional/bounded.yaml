# @package _global_
defaults:
  - quadratic
