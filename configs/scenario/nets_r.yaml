# @package _global_
# No emission cap, and everyone pays marginal prices.
scenario:
  name: nets_r
  models: [power_market]
market:
  capped: false
