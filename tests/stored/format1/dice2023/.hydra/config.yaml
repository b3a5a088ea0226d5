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
  usd_per_tco2: null
  file: null
  select: null
  column: null
  unit: null
  exchange_rate: null
  factor: 1.0
  knot_years: null
  knots_usd_per_tc: null
  growth: 0.0
limits:
  warming: 2.0
  warming_from: null
  budget_gtco2: null
  budget_from: null
  budget_until: null
price_year: null
economy:
  discount_rate: 0.001
  risk_aversion: 0.95
  capital_share: 0.3
  depreciation: 0.1
  initial_capital: 295.0
  initial_productivity: 5.84
  productivity_growth: 0.066
  productivity_slowdown: 0.0015
  initial_population: 7752.9
  final_population: 10825.0
  population_convergence: 0.145
  late_saving: 0.28
  capital_disposal: false
  welfare_scale: 0.00891061
  welfare_offset: -6275.91
  late_saving_from: 2205
  climate_beta: 0.5
  risk_premium: 0.05
  growth_deviation: 0.01
  precaution_until: 2255
  constant_discounting: false
  discount_until: 4000
emissions:
  calibration_output: 135.7
  calibration_emissions: 37.56
  calibration_abatement: 0.05
  intensity_growth: -0.015
  land: 5.9
  land_decline: 0.1
  intensity_slowdown: 0.04
  final_intensity_growth: -0.005
  other_gases: 9.96
  other_gases_2100: 15.5
abatement:
  backstop_price: 515.0
  cost_exponent: 2.6
  cap_years:
  - 2020
  - 2025
  - 2030
  - 2055
  - 2060
  - 2070
  - 2120
  - 2120
  - 2205
  - 2205
  - 2305
  - 2305
  caps:
  - 0.05
  - 0.1
  - 0.24
  - 0.84
  - 0.9
  - 1.0
  - 1.0
  - 1.1
  - 1.1
  - 1.05
  - 1.05
  - 1.0
  lowest: 0.0
  first: 0.03
  first_rule: free
  full_from: null
  has_price_ceiling: false
  price_ceiling: 6.0
  ceiling_growth: 0.025
  ceiling_before: 2250
  scarcity_rent: false
  early_backstop_decline: 0.05
  backstop_decline: 0.005
  gas_factor: 1.4
  gas_factor_2100: 1.21
forcing:
  first: -0.054
  from_2100: 0.265
  abatable: 0.518
  abatable_persistence: 0.861
  abatable_per_emission: 0.00955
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
  first_carbon: 886.5128014
  first_warming: 1.24715
damage:
  name: quadratic
  _target_: madiam.climate.damage.quadratic_form
  coefficient: 0.003467
  valid_to: 10.0
model:
  name: dice2023
  _target_: dice.Dice2023
  climates:
  - fair
  damages:
  - quadratic
  - bounded
  - howard_sterner
  - weitzman
  - kalkuhl_wenz
time:
  step: 5
  horizon: 200
scenario:
  name: limit2
  models:
  - dice
  - dice2013r
  - dice2016r
  - dice2023
  - rice2010
study:
  name: solve
  _target_: madiam.studies.solve.solve
