# @package _global_
defaults:
  - dice
