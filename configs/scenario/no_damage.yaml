# @package _global_
# Warming does no damage.
scenario:
  name: no_damage
  models: [madiam]
damage:
  coefficient: 0.0
