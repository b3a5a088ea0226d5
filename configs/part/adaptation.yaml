# @package _global_
# Spending that averts a share of the damage. The values are AD-DICE's (de Bruin et al. 2009), from memory.
parts:
  adaptation:
    _target_: madiam.parts.adaptation.adaptation
adaptation:
  cost: 0.115  # 1 | [0.001, 10] | The share of gross output that it would take to avert all damage
  exponent: 3.6  # 1 | [2, 6] | How steeply that cost rises with the share averted
