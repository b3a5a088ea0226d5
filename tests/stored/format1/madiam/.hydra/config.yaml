report: false
time:
  step: 20
  horizon: 600
  degree: 2
  late_from: null
  late_step: null
indicators:
  budget_gtco2: 500.0
  budget_year: 2020
tax:
  usd_per_tc: 50
  usd_per_tco2: null
  file: null
  factor: 1.0
  knot_years: null
  knots_usd_per_tc: null
  scenario_usd_per_tc: 0.0
  ramp_start: 2000
  ramp_end: 2020
  reinvest: 0.0
  leverage: 3.0
  conversion: 1.32e-05
  announcement_year: null
limits:
  warming: null
  budget_gtco2: null
  budget_from: null
model:
  name: madiam
  _target_: madiam.economy.business.Madiam
economy:
  discount_rate: 0.01
  risk_aversion: 1.0
  capital_productivity: 0.4
  human_capital_efficiency: 0.1
  depreciation: 0.05
  initial_labour_supply: 1.05
  population_growth: 0.012
  initial_wage: 0.22
  lowest_wage_fraction: 0.66
  wage_pressure: 60.0
  wage_adjustment: 0.15
energy:
  fossil_resources: 10000.0
  fossil_cost: 0.007
  nonfossil_cost: 0.1
  cost_scale: 1.1
  switching_cost: 60.0
  initial_emissions: 0.9
  initial_capital: 0.1
  initial_nonfossil_capital: 0.001
  efficiency_midpoint: 25.0
  efficiency_width: 27.5
climate:
  name: niccs
  _target_: madiam.climate.niccs.Niccs
  sensitivity: 3.5
  start: auto
  fertilisation: 0.287
  primary_production: 60.0
  land_amplitudes:
  - -0.71846
  - 0.70211
  - 0.013414
  - 0.0029323
  land_times:
  - 2.18182
  - 2.8575532
  - 20.0
  - 100.0
  layer_depths:
  - 64.0
  - 419.0
  - 1136.0
  - 2382.0
  exchange_speeds:
  - 16.88
  - 9.04
  - 6.32
  slow_share: 0.29
  warming_times:
  - 448.0
  - 14.4
  sea_level_rise:
  - 1.1239
  - 0.047
  sea_level_times:
  - 836.4
  - 30.51
  state_1915:
  - 59.2722
  - 18.9106
  - 12.307
  - 2.5531
  - -4.951
  - 8.1987
  - 5.8478
  - 14.8212
  - 0.0086
  - 0.1679
  - 0.0077
  - 0.0037
  state_2015:
  - 338.5784
  - 93.8904
  - 69.885
  - 19.1611
  - -24.2452
  - 40.2271
  - 29.8526
  - 81.6544
  - 0.0503
  - 0.8492
  - 0.046
  - 0.0194
  state_2020:
  - 368.3764
  - 101.1591
  - 75.7487
  - 20.92
  - -26.0928
  - 43.3246
  - 32.2798
  - 88.5409
  - 0.0546
  - 0.9176
  - 0.05
  - 0.021
damage:
  name: level_and_rate
  _target_: madiam.climate.damage.level_and_rate_form
  coefficient: 0.008
  benchmark_warming: 2.0
  benchmark_rate: 0.02
calibration:
  name: fitted
  niccs_sensitivity: 3.5
scenario:
  name: cwb
  models:
  - madiam
study:
  name: solve
  _target_: madiam.studies.solve.solve
