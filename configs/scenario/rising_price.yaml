# @package _global_
# 100 USD/tCO2 by 2030, then rising by 2% a year. Business gets the revenue in netzero, and households in madiam2025.
scenario:
  name: rising_price
  models: [netzero, madiam2025]
tax:
  scenario_usd_per_tco2: 100.0
  growth: 0.02
