# @package _global_
# A constant discount rate of 2% on goods.
scenario:
  name: discount2
  models: [dice2023]
economy:
  constant_discounting: true
  discount_rate: 0.02
  risk_aversion: 0.001
  initial_capital: 409.0
