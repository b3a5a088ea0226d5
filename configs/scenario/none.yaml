# @package _global_
# CarbonWorld with no mitigation.
scenario:
  name: none
  models: [carbonworld]
plan:
  built_in: none
