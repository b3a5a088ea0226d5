# @package _global_
# Little or no climate policy. A model's own settings for it are in variant/base.
defaults:
  - _self_
  - optional /variant/base: ${oc.select:family,${model}}
  - optional /variant/base@_global_: ${model}
scenario:
  name: base
  models: [dice, dice2013r, dice2016r, dice2023, rice2010, regional]
