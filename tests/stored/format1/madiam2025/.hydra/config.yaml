report: false
run_name: null
solver:
  max_seconds: null
  starts: 3
time:
  step: 10
  horizon: 200
  degree: 2
  tolerance: 0.01
  late_from: null
  late_step: null
indicators:
  budget_gtco2: 500.0
  budget_year: 2020
tax:
  usd_per_tc: null
  usd_per_tco2: 100
  file: null
  select: null
  column: null
  unit: null
  exchange_rate: null
  factor: 1.0
  knot_years: null
  knots_usd_per_tc: null
  scenario_usd_per_tco2: 0.0
  ramp_start: 2025
  ramp_end: 2030
  growth: 0.0
  growth_until: 2100
  reinvest: 0.0
  to_business: 0.0
  leverage: 1.0
  announcement_year: null
limits:
  warming: null
  warming_from: null
  budget_gtco2: null
  budget_from: null
  budget_until: null
model:
  name: madiam2025
  _target_: madiam.models.madiam2025.Madiam2025
economy:
  discount_rate: 0.01
  risk_aversion: 1.0
  own_damage: 0.0
  own_learning: 0.0
  adjustment_cost: 100.0
  initial_output: 117.0
  capital_productivity: 0.4
  human_capital_efficiency: 0.1
  depreciation: 0.05
  initial_labour_supply: 1.1
  population_growth: 0.0085
  population_time: 26.5
  initial_wage_share: 0.495
  lowest_wage_fraction: 0.66
  wage_pressure: 60.0
  wage_adjustment: 0.15
energy:
  initial_emissions: 38.1
  initial_nonfossil_share: 0.19
  fossil_cost: 100.0
  fossil_resources: 9500.0
  backstop_price: 826.0
  cost_exponent: 2.6
  learning_rate: 0.15
  cost_floor: 0.2
  initial_experience: 2.0
  switching_cost: 5.0
  initial_capital: 0.1
  efficiency_midpoint: 7.7
  efficiency_width: 3.4
land:
  emissions: 4.1
  decline: 0.021
forcing:
  other: 0.5
climate:
  name: fair
  _target_: madiam.climate.fair.Fair
  sensitivity: 3.00252
  start: auto
  carbon_shares:
  - 0.2173
  - 0.224
  - 0.2824
  - 0.2763
  carbon_times:
  - 1000000.0
  - 394.4
  - 36.53
  - 4.304
  preindustrial_response: 32.4
  response_per_gtc: 0.019
  response_per_k: 4.165
  response_cap: 97.0
  preindustrial_carbon: 588.0
  doubling_forcing: 3.93
  warming_weights:
  - 0.324
  - 0.44
  warming_times:
  - 236.0
  - 4.07
  state_1915:
  - 25.407
  - 13.9808
  - 3.2422
  - 0.395
  - 0.022
  - 0.1637
  - 116.9597
  state_2015:
  - 140.994
  - 94.1838
  - 34.6801
  - 5.5538
  - 0.1365
  - 0.8955
  - 649.0039
  state_2020:
  - 150.093
  - 102.698
  - 39.534
  - 6.1865
  - 0.1477
  - 1.099454
  - 633.5
  state_2025:
  - 162.16
  - 112.286
  - 43.372
  - 6.514
  - 0.1643
  - 1.2314
  - 689.04
  state_sensitivity: 3.00252
  forcing_2025: 2.991
damage:
  name: quadratic
  _target_: madiam.climate.damage.quadratic_form
  coefficient: 0.003467
  valid_to: 10.0
scenario:
  name: today
  models:
  - madiam2025
study:
  name: solve
  _target_: madiam.studies.solve.solve
