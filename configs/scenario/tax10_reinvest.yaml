# @package _global_
# 10 USD/tC, put into non-fossil capacity.
scenario:
  name: tax10_reinvest
  models: [madiam]
tax:
  scenario_usd_per_tc: 10.0
  reinvest: 1.0
