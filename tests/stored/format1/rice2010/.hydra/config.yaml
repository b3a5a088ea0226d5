report: false
run_name: null
solver:
  max_seconds: null
  starts: 3
indicators:
  budget_gtco2: 500.0
  budget_year: 2020
tax:
  usd_per_tc: null
  usd_per_tco2: 30
  file: null
  select: null
  column: null
  unit: null
  exchange_rate: null
  factor: 1.0
  knot_years: null
  knots_usd_per_tc: null
  by_region_usd_per_tco2: null
  growth: 0.0
limits:
  warming: null
  warming_from: null
  budget_gtco2: null
  budget_from: null
  budget_until: null
model:
  name: rice2010
  _target_: dice.Rice2010
  studies:
  - solve
  - simulate
  - sensitivity
  - ensemble
price_year: null
time:
  step: 10
  horizon: 200
regions:
  file: null
  policy: cooperative
  club: null
  weights: negishi
economy:
  discount_rate: 0.015
  risk_aversion: 1.5
  capital_share: 0.3
  depreciation: 0.1
  long_run_growth: 0.0033
  convergence: 0.1
  saving: chosen
  saving_file: null
emissions:
  long_run_intensity_growth: -0.0025
  land: 1.6
abatement:
  first_year: 2015
  backstop_price: 343.699
  backstop_decline: 0.05
  cost_exponent: 2.8
climate:
  sensitivity: 3.2
sea:
  threshold_width: 0.25
damage:
  factor: 1.0
scenario:
  name: optimal
  models:
  - dice
  - dice2013r
  - dice2016r
  - dice2023
  - carbonworld
  - rice2010
study:
  name: solve
  _target_: madiam.studies.solve.solve
