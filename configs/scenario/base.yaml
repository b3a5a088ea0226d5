# @package _global_
# Little or no climate policy: a low ceiling on the carbon price.
defaults:
  - _self_
  - optional /variant/base: ${model}
scenario:
  name: base
  models: [dice, dice2013r, dice2016r, dice2023]
abatement:
  has_price_ceiling: true
  first_rule: free
