# @package _global_
damage:
  coefficient: 0.00267
