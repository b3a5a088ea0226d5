# @package _global_
# CDICE (Folini, Friedl, Kübler and Scheidegger): DICE's equations, refitted to the mean of CMIP5 and the pulse of Joos
# et al. (2013). The values are from the authors' code, which gives rates per year; here they are per five years.
climate:
  name: cdice
  _target_: madiam.climate.three_box.ThreeBox
  sensitivity: 3.25  # K | [0.5, 12] | Equilibrium warming for doubled CO2
  upper_transfer: 0.27  # 1/period | [0, 0.5] | 5 b12, from the air to the upper ocean
  deep_transfer: 0.041  # 1/period | [0, 0.5] | 5 b23, from the upper to the deep ocean
  preindustrial_carbon: 607.0  # GtC | [500, 700] | M*, in the air
  upper_carbon: 489.0  # GtC | [100, 5000] | U*, the upper ocean's equilibrium stock
  deep_carbon: 1281.0  # GtC | [500, 50000] | V*, the deep ocean's
  doubling_forcing: 3.45  # W/m2 | [2, 6] | F2x
  surface_speed: 0.685  # K per W/m2 and period | [0.01, 2] | 5 c1
  ocean_heat_loss: 0.73  # W/m2 per K | [0, 2] | c3, from the surface to the deep ocean
  deep_speed: 0.03445  # 1/period | [0, 0.5] | 5 c4, warming of the deep ocean
  co2_per_c: 3.666  # 1 | [3.6, 3.7] | DICE's own conversion
  gtc_per_ppm: 2.13  # GtC/ppm | [2, 2.2] | DICE's own conversion
  state_1915: [673.1327, 527.1493, 1293.6777, 0.2956, 0.0742]  # GtC, K | [-1, 50000] | M, U, V, T, Z, spun up by us from 1750 with CO2 alone
  state_2015: [851.0, 628.0, 1323.0, 1.1, 0.27]  # GtC, K | [-1, 50000] | The authors' own
  state_2025: [916.2195, 662.3122, 1334.2576, 1.4772, 0.3394]  # GtC, K | [-1, 50000] | That of 2015, carried on with the observed emissions and DICE-2016R's other forcing
  state_sensitivity: 3.25  # K | [0.5, 12] | The sensitivity to which the states belong
  forcing_2025: 1.568  # W/m2 | [0, 10] | The forcing that the warming of 2025 balances, which holds that warming under another sensitivity
  since_2015: 1850  # year | whole [1700, 2025] | From which the warming in state_2015 is measured, where its authors' code starts
  since_2025: 1850  # year | whole [1700, 2025] | From which the warming in state_2025 is measured
