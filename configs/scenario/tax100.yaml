# @package _global_
# 100 USD/tC, given back to consumers.
scenario:
  name: tax100
  models: [madiam]
tax:
  scenario_usd_per_tc: 100.0
