# @package _global_
# Warming does no damage.
scenario:
  name: no_damage
  models: [madiam]
  has_damage: false  # - | flag | If false, damage is switched off whatever its function
damage:
  coefficient: 0.0  # 1 | [0, 0.1] | D, in a damage function that has it
