# @package _global_
# Hänsel et al. (2020), "Climate economics support for the UN climate targets", from two third-party copies of the
# authors' AMPL program. The economy is that of DICE-2016R.
defaults:
  - /common/dice2016
  - /damage: howard_sterner
  - _self_
  - /scenario: nordhaus
  - optional /family: dice_hansel2020
model:
  name: dice_hansel2020
  _target_: dice.Hansel2020
  damages: [quadratic, bounded, howard_sterner, weitzman, kalkuhl_wenz]
time:
  step: 5  # yr | [5, 5] | The published equations hold for this period only
  horizon: 500  # yr | [100, 1500] | Length of the run
abatement:
  cap_years: [2050, 2050]
  emissions_2020: 37.6787103  # GtCO2/yr | [0, 45] | The least industrial emissions in 2020: 35.85 x 1.01^5
  fastest_fall: 10.0  # GtCO2/yr per period | [0, 100] | Of industrial emissions, from 2025 to 2045
  fastest_growth: 0.1  # 1/period | [0, 10] | Of the abatement rate, from 2050
forcing:
  path: [0.31, 0.455, 0.514, 0.58, 0.586, 0.592, 0.562, 0.533, 0.496, 0.462, 0.443, 0.425, 0.411, 0.397, 0.382, 0.367, 0.352, 0.337]  # W/m2 | list [-2, 3] | Of all but CO2, every five years from 2015 and then constant (REMIND, SSP2-2.6)
climate:
  sensitivity: 3.1  # K | [0.5, 12] | Equilibrium warming for doubled CO2
  carbon_shares: [0.217, 0.224, 0.282, 0.276]  # 1 | [0, 1] | a_i, which add up to 0.999 in the program
  carbon_times: [1000000.0, 394.4, 36.54, 4.304]  # yr | [0.5, 10000000] | tau_i
  preindustrial_response: 35.0  # yr | [15, 60] | r0, the time that a pulse spends in the air within a century
  response_per_gtc: 0.019  # yr/GtC | [0, 0.1] | rC, its rise with the carbon taken up
  response_per_k: 4.165  # yr/K | [0, 20] | rT, its rise with warming
  response_cap: 97.0  # yr | [60, 99] | Its smooth ceiling under a given tax. Not in the program
  preindustrial_carbon: 588.0  # GtC | [500, 700] | In the air
  doubling_forcing: 3.6813  # W/m2 | [2, 6] | F2x
  surface_capacity: 7.3  # W yr/m2 per K | [7, 30] | The heat capacity of the surface layer ...
  deep_capacity: 106.0  # W yr/m2 per K | [20, 1000] | ... and of the deep ocean
  ocean_heat_loss: 0.73  # W/m2 per K | [0, 2] | From the surface to the deep ocean
  early_warming: 0.115  # K | [0, 0.5] | From 1750 to 1850-1900. It is taken off the reported warming
  highest_warming: 5.113  # K | [2, 100] | The program's safeguard on warming since 1750
  state_2015: [127.159, 93.313, 37.84, 7.721, 597.0, 1.243, 0.324]  # GtC, K | [-300, 10000] | R0-R3, G, and T and Z since 1750
