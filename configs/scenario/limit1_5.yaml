# @package _global_
# The optimum with warming held to 1.5 K.
defaults:
  - _self_
  - optional /variant/limit1_5: ${model}
scenario:
  name: limit1_5
  models: [dice2023, rice2010]
limits:
  warming: 1.5
