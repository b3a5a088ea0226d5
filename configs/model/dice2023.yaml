# @package _global_
# Barrage and Nordhaus (2024), from the GAMS file b-4-3-10.
defaults:
  - /common/dice
  - /climate: fair
  - /damage: quadratic
  - _self_
  - optional /variant/dice2023: ${damage}
  - /scenario: optimal
  - optional /family: dice2023
model:
  name: dice2023
  _target_: dice.Dice2023
  climates: [fair]
  damages: [quadratic, bounded, howard_sterner, weitzman, kalkuhl_wenz]
time:
  step: 5  # yr | [5, 5] | The published equations hold for this period only
  horizon: 405  # yr | [200, 1500] | Length of the run
economy:
  discount_rate: 0.001
  risk_aversion: 0.95
  initial_capital: 295.0
  initial_productivity: 5.84
  productivity_growth: 0.066
  productivity_slowdown: 0.0015
  initial_population: 7752.9
  final_population: 10825.0
  population_convergence: 0.145
  welfare_scale: 0.00891061
  welfare_offset: -6275.91
  late_saving: 0.28  # 1 | (0, 1) | The fixed saving rate of late periods ...
  late_saving_from: 2205  # year | [2020, 4000] | ... from this year on
  climate_beta: 0.5  # 1 | [0, 2] | The share of the capital risk premium that applies to climate investment
  risk_premium: 0.05  # 1/yr | [0, 0.2] | pi
  growth_deviation: 0.01  # 1/yr | [0, 0.02] | Of consumption growth, for the precautionary term
  precaution_until: 2255  # year | [2020, 4000] | That term's variance stops growing here
  constant_discounting: false  # - | flag | Discount at discount_rate alone, with no risk terms
  discount_until: 4000  # year | [2020, 4000] | Constant discounting stops here
emissions:
  calibration_output: 135.7
  calibration_emissions: 37.56
  calibration_abatement: 0.05
  intensity_growth: -0.015
  land: 5.9
  land_decline: 0.1
  intensity_slowdown: 0.04  # 1/period | (0, 0.5] | Of the fall in carbon intensity ...
  final_intensity_growth: -0.005  # 1/yr | [-0.06, 0) | ... down to this rate
  other_gases: 9.96  # GtCO2e/yr | [0, 50] | Abatable emissions of other gases in 2020 ...
  other_gases_2100: 15.5  # GtCO2e/yr | [0, 50] | ... and from 2100
abatement:
  backstop_price: 515.0  # USD/tCO2 | [10, 5000] | The marginal cost of full abatement in 2050
  early_backstop_decline: 0.05  # 1/period | [0, 0.5] | Of that price before 2050 ...
  backstop_decline: 0.005  # 1/period | [0, 0.5] | ... and after
  gas_factor: 1.4  # 1 | [1, 3] | Abatement cost of all gases over that of CO2, in 2020 ...
  gas_factor_2100: 1.21  # 1 | [1, 3] | ... and from 2100
  cap_years: [2020, 2025, 2030, 2055, 2060, 2070, 2120, 2120, 2205, 2205, 2305, 2305]
  caps: [0.05, 0.1, 0.24, 0.84, 0.9, 1.0, 1.0, 1.1, 1.1, 1.05, 1.05, 1.0]
  first_rule: free
  price_ceiling: 6.0
  ceiling_growth: 0.025
  ceiling_before: 2250
  scarcity_rent: false
forcing:
  first: -0.054
  from_2100: 0.265
  abatable: 0.518  # W/m2 | [0, 3] | H_0, of the abatable gases
  abatable_persistence: 0.861  # 1/period | [0, 1] | The share of it that is left after a period
  abatable_per_emission: 0.00955  # W/m2 per GtCO2e/yr | [0, 0.1] | What a period's emissions add to it
climate:
  first_carbon: 886.5128014  # GtC | [600, 2000] | M_0, which differs slightly from the sum of its parts
  first_warming: 1.24715  # K | [0.5, 3] | T_0, likewise
