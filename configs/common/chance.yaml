# @package _global_
# A warming target that must hold with a probability.
defaults:
  - draws
  - _self_
study:
  chance: null  # 1 | [0.05, 0.99] or list | The probability with which the warming limit must hold, as in 0.67. A list gives the price against the chance. By default only the central run must meet the limit
  samples: 400  # - | whole [20, 1000000] | For study.chance: the fresh draws that confirm each answer
