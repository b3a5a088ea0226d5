# @package _global_
# A constant discount rate of 3% on goods.
scenario:
  name: discount3
  models: [dice2023]
economy:
  constant_discounting: true
  discount_rate: 0.03
  risk_aversion: 0.001
  initial_capital: 370.0
