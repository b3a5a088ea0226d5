# @package _global_
# A constant discount rate of 1% on goods. The official file declares a capital of 420, but runs with 409.
scenario:
  name: discount1
  models: [dice2023]
economy:
  constant_discounting: true
  discount_rate: 0.01
  risk_aversion: 0.001
  initial_capital: 409.0
