# @package _global_
# Emissions are capped, and everyone pays marginal prices.
scenario:
  name: ets_r
  models: [power_market]
