# @package _global_
# Stern's time preference, with the risk aversion that keeps market returns.
scenario:
  name: stern_recalibrated
  models: [dice2013r]
economy:
  discount_rate: 0.001
  risk_aversion: 2.1
  late_saving: 0.2582781456953642  # the official run keeps that of the default discounting
climate:
  state_2010: [830.4, 1527.0, 10010.0, 0.83, 0.0068]
abatement:
  first_rule: fixed
  first: 0.038976
  lowest: 0.01
