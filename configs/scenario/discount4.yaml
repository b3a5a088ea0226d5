# @package _global_
# A constant discount rate of 4% on goods.
scenario:
  name: discount4
  models: [dice2023]
economy:
  constant_discounting: true
  discount_rate: 0.04
  risk_aversion: 0.001
  initial_capital: 326.0
