# @package _global_
# The best policy. A model's own settings for it are in variant/optimal.
defaults:
  - _self_
  - optional /variant/optimal: ${oc.select:family,${model}}
  - optional /variant/optimal@_global_: ${model}
scenario:
  name: optimal
  models: [dice, dice2013r, dice2016r, dice2023, carbonworld, rice2010, regional]
