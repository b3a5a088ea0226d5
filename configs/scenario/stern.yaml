# @package _global_
# The Stern Review's discounting. For DICE-2016R this definition is ours.
defaults:
  - _self_
  - optional /variant/stern: ${oc.select:family,${model}}
  - optional /variant/stern@_global_: ${model}
scenario:
  name: stern
  models: [dice, dice2013r, dice2016r]
economy:
  discount_rate: 0.001
  risk_aversion: 1.01
