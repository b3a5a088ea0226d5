# @package _global_
study:
  name: optimal_tax
  _target_: madiam.studies.tax.optimal.optimal_tax
  needs: [control_problem, single_region, carbon_tax]
  goal: auto  # - | one of auto, least_tax, best_mix, welfare | What the government wants. auto is least_tax if there is a limit and neither damage_weight nor choose_growth, and otherwise welfare
  warming_limit: null  # K | (0, 20] | The tax must hold warming to this, as the run measures it
  until: null  # year | [1915, 4000] | The last year in which warming is limited and consumption counts; by default the run's last
  discount_rate: null  # 1/yr | [0, 0.1] | The rate at which society discounts utility; by default that of business
  damage_weight: null  # 1 | [0, 1000] | For goal=welfare: non-market harm per unit of the damage that business sees; by default 0
  knot_years: null  # year | list [1915, 4000] | Choose the tax in each of these years, at most 8, in place of one level
  choose_growth: false  # - | flag | For model=madiam2025: choose tax.growth too, in place of keeping it as set
  highest_usd_per_tc: 2000.0  # USD/tC | [1, 10000] | The highest tax that is tried
  leverages: [1.0, 2.0, 5.0]  # 1 | list [0.1, 20] | For goal=best_mix: the values of tax.leverage, at most 8, that are compared with the run's own
