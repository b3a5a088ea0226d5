# @package _global_
# 40 USD for non-fossil energy, per tonne of CO2 that fossil energy would emit, and no price on carbon.
scenario:
  name: subsidy
  models: [netzero]
subsidy:
  usd_per_tco2: 40.0
