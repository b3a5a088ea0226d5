# @package _global_
# The rising price ten years late, and not foreseen: 100 USD/tCO2 by 2040.
scenario:
  name: delay10
  models: [netzero, madiam2025]
tax:
  scenario_usd_per_tco2: 100.0
  growth: 0.02
  ramp_start: 2035
  ramp_end: 2040
  announcement_year: 2035
