# @package _global_
# From third-party code. The function is made to lose 50% of output at 6 K and 99% at 12 K, and is fitted to no data.
damage:
  name: weitzman
  _target_: madiam.climate.damage.weitzman_form
  variant: base  # - | one of base | It has only one
  coefficient: null  # 1/K^2 | [0, 0.05] | a in 1 - 1/(1 + a T^2 + (T/Tc)^n); by default Weitzman's
  tipping_warming: 6.081  # K | [2, 30] | Tc, near which half of output is lost
  exponent: 6.754  # 1 | [2, 12] | n
  valid_to: 12.0  # K | (0, 100] | A run that passes this warming is warned. There 99% of output is lost
  source: Weitzman (2012), for warming since pre-industrial times  # - | text | Whose function it is, and its baseline
  variants:
    base:
      coefficient: 0.00238885  # 1/K^2 | [0, 0.05] | Weitzman's a, 1/20.46^2
