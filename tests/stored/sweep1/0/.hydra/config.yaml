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
  usd_per_tco2: 20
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
  warming: null
  warming_from: null
  budget_gtco2: null
  budget_from: null
  budget_until: null
price_year: null
economy:
  discount_rate: 0.015
  risk_aversion: 1.45
  capital_share: 0.3
  depreciation: 0.1
  initial_capital: 223.0
  initial_productivity: 5.115
  productivity_growth: 0.076
  productivity_slowdown: 0.005
  initial_population: 7403.0
  final_population: 11500.0
  population_convergence: 0.134
  late_saving: null
  capital_disposal: false
  welfare_scale: 0.0302455265681763
  welfare_offset: -10993.704
  late_saving_years: 50
  long_run_growth: 0.004
emissions:
  calibration_output: 105.5
  calibration_emissions: 35.85
  calibration_abatement: 0.03
  intensity_growth: -0.0152
  land: 2.6
  land_decline: 0.115
  intensity_slowdown: 0.001
  initial_cumulative: 400.0
abatement:
  backstop_price: 550.0
  cost_exponent: 2.6
  cap_years:
  - 2160
  - 2160
  caps:
  - 1.0
  - 1.2
  lowest: 0.0
  first: 0.03
  first_rule: fixed
  full_from: null
  has_price_ceiling: false
  price_ceiling: 2.0
  ceiling_growth: 0.02
  ceiling_before: 2240
  scarcity_rent: true
  backstop_decline: 0.025
forcing:
  first: 0.5
  from_2100: 1.0
energy:
  fossil_resources: 6000.0
climate:
  name: three_box
  _target_: madiam.climate.three_box.ThreeBox
  sensitivity: 3.1
  upper_transfer: 0.12
  deep_transfer: 0.007
  preindustrial_carbon: 588.0
  upper_carbon: 360.0
  deep_carbon: 1720.0
  doubling_forcing: 3.6813
  surface_speed: 0.1005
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
  state_2025:
  - 932.9976
  - 487.2713
  - 1741.5203
  - 1.1467
  - 0.0551
  state_sensitivity: 3.1
  forcing_2025: 1.362
  highest_warming: 12.0
damage:
  name: quadratic
  _target_: madiam.climate.damage.quadratic_form
  coefficient: 0.00236
  valid_to: 10.0
model:
  name: dice2016r
  _target_: dice.Dice2016R
  climates:
  - three_box
  - cdice
  - cdice_mesmo
  - cdice_loveclim
  - cdice_hadgem
  - cdice_giss
  damages:
  - quadratic
  - bounded
  - howard_sterner
  - weitzman
  - kalkuhl_wenz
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
  - rice2010
study:
  name: solve
  _target_: madiam.studies.solve.solve
