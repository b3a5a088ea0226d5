# @package _global_
# DICE-2023's coefficient. Other damage functions keep their own.
damage:
  coefficient: 0.003467
