# @package _global_
# The optimum with warming held to 1.5 K.
defaults:
  - _self_
  - optional /variant/limit1_5: ${oc.select:family,${model}}
  - optional /variant/limit1_5@_global_: ${model}
scenario:
  name: limit1_5
  models: [dice2023, rice2010, regional]
limits:
  warming: 1.5
