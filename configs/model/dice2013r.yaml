# @package _global_
# Nordhaus (2014), from the GAMS file of 4 October 2013. It has the equations of DICE-2016R.
defaults:
  - /common/dice2016
  - /climate: three_box
  - /damage: quadratic
  - _self_
  - optional /variant/dice2013r: ${damage}
  - /scenario: optimal
  - optional /family: dice2013r
model:
  name: dice2013r
  _target_: dice.Dice2013R
  climates: [three_box]
  damages: [quadratic, bounded, howard_sterner, weitzman, kalkuhl_wenz]
time:
  step: 5  # yr | [5, 5] | The published equations hold for this period only
  horizon: 300  # yr | [100, 1500] | Length of the run
economy:
  initial_capital: 135.0
  initial_productivity: 3.8
  productivity_growth: 0.079
  productivity_slowdown: 0.006
  initial_population: 6838.0
  final_population: 10500.0
  welfare_scale: 0.016408662
  welfare_offset: -3855.106895
emissions:
  calibration_output: 63.69
  calibration_emissions: 33.61
  calibration_abatement: 0.039
  intensity_growth: -0.01
  land: 3.3
  land_decline: 0.2
  initial_cumulative: 90.0
abatement:
  backstop_price: 344.0
  cost_exponent: 2.8
  cap_years: [2155, 2155]
  first: 0.039
  first_rule: at_most
  price_ceiling: 1.0
  ceiling_before: 2235
  scarcity_rent: false
forcing:
  first: 0.25
  from_2100: 0.7
climate:
  sensitivity: 2.9
  upper_transfer: 0.088
  deep_transfer: 0.0025
  upper_carbon: 1350.0
  deep_carbon: 10000.0
  doubling_forcing: 3.8
  surface_speed: 0.098
  highest_warming: 40.0  # K | [2, 100] | Tmax, the official program's safeguard
  state_2010: [830.4, 1527.0, 10010.0, 0.8, 0.0068]  # GtC, K | [-1, 50000] | M, U, V, T, Z
