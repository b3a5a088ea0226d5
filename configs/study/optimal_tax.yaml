# @package _global_
defaults:
  - /common/targets
  - /common/chance
  - _self_
study:
  name: optimal_tax
  needs: [control_problem]
  _target_: madiam.studies.tax.optimal.optimal_tax
  goal: auto  # - | one of auto, least_tax, best_mix, welfare | What the government wants. auto is least_tax, the cost-effective price, if there is a target and nothing to choose but a level or knots. Otherwise it is welfare
  instruments: null  # - | free | The instruments to choose, as in [tax,subsidy]; by default the carbon price
  path: level  # - | one of level, free | level keeps the shape of the price over time as it is set. free chooses a whole smooth path
  smoothing: null  # yr^3 | [0, 1000] | For path=free: the weight of the penalty on the squared curvature of ln(price), against the welfare gain as a share of consumption; by default 1, and 0.01 for a planner (chosen)
  knot_years: null  # year | list [1915, 4000] | Choose the price in each of these years, at most 8, in place of one level. With path=free, the years in which its growth may change, at most 16
  choose_growth: false  # - | flag | Choose the growth of the price too, in place of keeping it as set
  damage_weight: null  # 1 | [0, 1000] | For goal=welfare: non-market harm per unit of the damage that business sees; by default 0
  leverages: [1.0, 2.0, 5.0]  # 1 | list [0.1, 20] | For goal=best_mix: the values of tax.leverage, at most 8, that are compared with the run's own
