# @package _global_
# Nordhaus (2017), from the GAMS file 091916ap.
defaults:
  - /common/dice2016
  - /climate: three_box
  - /damage: quadratic
  - _self_
  - /scenario: optimal
  - optional /family: dice2016r
model:
  name: dice2016r
  _target_: dice.Dice2016R
  climates: [three_box, cdice, cdice_mesmo, cdice_loveclim, cdice_hadgem, cdice_giss]
  damages: [quadratic, bounded, howard_sterner, weitzman, kalkuhl_wenz]
time:
  step: 5  # yr | [5, 5] | The published equations hold for this period only
  horizon: 500  # yr | [100, 1500] | Length of the run
climate:
  highest_warming: 12.0  # K | [2, 100] | Tmax, the official program's safeguard
