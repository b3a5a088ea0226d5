# @package _global_
# The baseline: business weighs climate damage, and there is no tax.
scenario:
  name: cwb
  models: [madiam]
