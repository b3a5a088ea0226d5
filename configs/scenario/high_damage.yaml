# @package _global_
# The alternative damage function of Barrage and Nordhaus (2024).
scenario:
  name: high_damage
  models: [dice2023]
damage:
  coefficient: 0.01
