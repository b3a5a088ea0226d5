# @package _global_
# The rising price, with all revenue used to cut taxes on business.
scenario:
  name: to_business
  models: [netzero, madiam2025]
tax:
  scenario_usd_per_tco2: 100.0
  growth: 0.02
  to_business: 1.0
