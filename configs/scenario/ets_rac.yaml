# @package _global_
# Emissions are capped, and industry pays one average cost for the whole region.
scenario:
  name: ets_rac
  models: [power_market]
market:
  industry_pricing: regional
