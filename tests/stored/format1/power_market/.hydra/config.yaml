report: false
run_name: null
solver:
  max_seconds: null
  starts: 3
model:
  name: power_market
  _target_: madiam.models.power.run
  studies:
  - solve
market:
  industry_pricing: marginal
  selection: pro_rata
  contract_prices: null
  capped: true
  cap_mt: 397.382225
  allowance_price: null
  industry_elasticity: -1.0
  other_elasticity: -0.1
  reference_price: 40.0
  season_weights: equal
  plants: null
  demand: null
  lines: null
  seasons: null
  nodes: null
  select: null
  year: 2005
  passes: 300
scenario:
  name: ets_r
  models:
  - power_market
study:
  name: solve
  _target_: madiam.studies.solve.solve
