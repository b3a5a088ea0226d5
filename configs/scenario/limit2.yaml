# @package _global_
# The optimum with warming held to 2 K.
defaults:
  - _self_
  - optional /variant/limit2: ${oc.select:family,${model}}
  - optional /variant/limit2@_global_: ${model}
scenario:
  name: limit2
  models: [dice, dice2013r, dice2016r, dice2023, rice2010, regional]
limits:
  warming: 2.0
