# @package _global_
# The rising price, with revenue put into non-fossil plant. Households get what that cannot absorb.
scenario:
  name: reinvest
  models: [madiam2025]
tax:
  scenario_usd_per_tco2: 100.0
  growth: 0.02
  reinvest: 1.0
