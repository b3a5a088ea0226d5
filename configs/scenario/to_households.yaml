# @package _global_
# The rising price, with all revenue paid to households.
scenario:
  name: to_households
  models: [madiam2025]
tax:
  scenario_usd_per_tco2: 100.0
  growth: 0.02
