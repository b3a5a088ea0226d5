# @package _global_
# CarbonWorld's plan that takes the same steps in reverse order.
scenario:
  name: late
  models: [carbonworld]
plan:
  built_in: late
