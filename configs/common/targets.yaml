# @package _global_
# What a policy must achieve, and how far its search goes. Only study=frontier takes a list, as in [2050,2060].
study:
  warming_limit: null  # K | (0, 20] or list | Target: warming, as the run measures it, stays at or below this until study.until
  warming_from: null  # year | [1700, 4000] | That limit holds from this year on, so warming may overshoot before; by default it holds in all years
  budget_gtco2: null  # GtCO2 | (0, 100000] or list | Target: cumulative net CO2 emissions are at most this in study.until, or in 2100 if that is not set
  budget_from: null  # year | [1700, 4000] | The year from which that budget counts; by default the model's first
  net_zero_year: null  # year | [1700, 4000] or list | Target: net CO2 emissions stay at or below zero from this year until 2100
  until: null  # year | [1915, 4000] or null | The last year in which warming is limited and welfare counts; null is the run's last
  discount_rate: null  # 1/yr | [0, 0.1] | Sets welfare.discount_rate, the rate at which society discounts utility
  highest_usd_per_tco2: null  # USD/tCO2 | [1, 3000] | The highest price that is tried. By default 2,000 in the model's own unit; 2,000 USD/tC where welfare alone sets a level; and for a free path all that the model takes
  highest_usd_per_tc: null  # USD/tC | [1, 10000] | The same, per tonne of carbon
