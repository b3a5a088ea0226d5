report: false
indicators:
  budget_gtco2: 500.0
  budget_year: 2020
tax:
  usd_per_tc: null
  usd_per_tco2: null
  file: null
  factor: 1.0
  knot_years: null
  knots_usd_per_tc: null
  growth: 0.0
limits:
  warming: 3
  budget_gtco2: null
  budget_from: null
economy:
  discount_rate: 0.015
  risk_aversion: 1.45
  capital_share: 0.3
  depreciation: 0.1
  initial_capital: 135.0
  initial_productivity: 3.8
  productivity_growth: 0.079
  productivity_slowdown: 0.006
  initial_population: 6838.0
  final_population: 10500.0
  population_convergence: 0.134
  late_saving: null
  capital_disposal: false
  welfare_scale: 0.016408662
  welfare_offset: -3855.106895
  late_saving_years: 50
  long_run_growth: 0.004
emissions:
  calibration_output: 63.69
  calibration_emissions: 33.61
  calibration_abatement: 0.039
  intensity_growth: -0.01
  land: 3.3
  land_decline: 0.2
  intensity_slowdown: 0.001
  initial_cumulative: 90.0
abatement:
  backstop_price: 344.0
  cost_exponent: 2.8
  cap_years:
  - 2155
  - 2155
  caps:
  - 1.0
  - 1.2
  lowest: 0.0
  first: 0.039
  first_rule: at_most
  full_from: null
  has_price_ceiling: false
  price_ceiling: 1.0
  ceiling_growth: 0.02
  ceiling_before: 2235
  scarcity_rent: false
  backstop_decline: 0.025
forcing:
  first: 0.25
  from_2100: 0.7
energy:
  fossil_resources: 6000.0
climate:
  name: three_box
  _target_: madiam.climate.three_box.ThreeBox
  sensitivity: 2.9
  upper_transfer: 0.088
  deep_transfer: 0.0025
  preindustrial_carbon: 588.0
  upper_carbon: 1350.0
  deep_carbon: 10000.0
  doubling_forcing: 3.8
  surface_speed: 0.098
  ocean_heat_loss: 0.088
  deep_speed: 0.025
  co2_per_c: 3.666
  gtc_per_ppm: 2.13
  state_2015:
  - 851.0
  - 460.0
  - 1740.0
  - 0.85
  - 0.0068
  highest_warming: 40.0
  state_2010:
  - 830.4
  - 1527.0
  - 10010.0
  - 0.8
  - 0.0068
damage:
  name: quadratic
  _target_: madiam.climate.damage.quadratic_form
  coefficient: 0.00267
model:
  name: dice2013r
  _target_: dice.Dice2013R
  climates:
  - three_box
  damages:
  - quadratic
  - bounded
time:
  step: 5
  horizon: 100
scenario:
  name: optimal
  models:
  - dice
  - dice2013r
  - dice2016r
  - dice2023
  - carbonworld
study:
  name: solve
  _target_: madiam.studies.solve.solve
