# @package _global_
# The rising price, with all revenue paid to households.
scenario:
  name: to_households
  models: [netzero, madiam2025]
tax:
  scenario_usd_per_tco2: 100.0
  growth: 0.02
  to_business: 0.0
