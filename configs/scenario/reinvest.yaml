# @package _global_
# The rising price, with revenue put into non-fossil capacity. What that cannot absorb goes as in rising_price.
scenario:
  name: reinvest
  models: [netzero, madiam2025]
tax:
  scenario_usd_per_tco2: 100.0
  growth: 0.02
  reinvest: 1.0
