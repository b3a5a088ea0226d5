# @package _global_
# CarbonWorld's plan that saves energy first.
scenario:
  name: early
  models: [carbonworld]
plan:
  built_in: early
