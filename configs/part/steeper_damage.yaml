# @package _global_
# Damage that rises with the cube of warming. It is an example, and no estimate.
parts:
  steeper_damage:
    _target_: madiam.parts.steeper_damage.steeper_damage
steeper_damage:
  coefficient: 0.002  # 1/K^3 | [0, 0.02] | a in a T^3, a share of gross output (chosen)
