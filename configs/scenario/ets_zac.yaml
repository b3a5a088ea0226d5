# @package _global_
# Emissions are capped, and industry pays the average cost of plant in its own zone.
scenario:
  name: ets_zac
  models: [power_market]
market:
  industry_pricing: zonal
