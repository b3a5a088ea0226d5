# @package _global_
economy:
  late_saving: 0.2582781456953642  # the official run keeps that of the default discounting
abatement:
  first_rule: free
