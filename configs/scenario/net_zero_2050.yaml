# @package _global_
# About the least price, rising by 5% a year until 2050, that brings net CO2 to zero by then with the shipped settings.
# For other settings, study=optimal_tax study.net_zero_year=2050 finds it again.
scenario:
  name: net_zero_2050
  models: [netzero]
tax:
  scenario_usd_per_tco2: 526.0
  growth: 0.05
  growth_until: 2050
