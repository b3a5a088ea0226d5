# @package _global_
# A constant discount rate of 5% on goods, with the bounds that the official run inherits.
scenario:
  name: discount5
  models: [dice2023]
economy:
  constant_discounting: true
  discount_rate: 0.05
  discount_until: 2275
  risk_aversion: 0.001
  initial_capital: 290.0
abatement:
  has_price_ceiling: true
  price_ceiling: 500.0
  ceiling_growth: 0.0
  ceiling_before: 4000
  full_from: 2305
