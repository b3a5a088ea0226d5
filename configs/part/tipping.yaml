# @package _global_
# The risk of one irreversible loss of output. The values are illustrative, and from memory of Lontzek et al. (2015).
parts:
  tipping:
    _target_: madiam.parts.tipping.tipping
tipping:
  hazard: 0.0025  # 1/K/yr | [0, 0.05] | b, the yearly chance of a tip for each degree of warming above the threshold (from memory)
  threshold: 1.0  # K | [0, 10] | T0, the warming at which the risk begins, as the model measures it (from memory)
  loss: 0.1  # 1 | [0, 1) | J, the share of output that a tip destroys for good (from memory)
  years: 50.0  # yr | [1, 500] | D, the time over which that loss builds up (from memory)
