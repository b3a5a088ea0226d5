# @package _global_
# The climate of DICE-2016R. Transfers are per period of five years.
climate:
  name: three_box
  _target_: madiam.climate.three_box.ThreeBox
  sensitivity: 3.1  # K | [0.5, 12] | Equilibrium warming for doubled CO2
  upper_transfer: 0.12  # 1/period | [0, 0.5] | phi1, from the air to the upper ocean
  deep_transfer: 0.007  # 1/period | [0, 0.5] | phi2, from the upper to the deep ocean
  preindustrial_carbon: 588.0  # GtC | [500, 700] | M*, in the air
  upper_carbon: 360.0  # GtC | [100, 5000] | U*, the upper ocean's equilibrium stock
  deep_carbon: 1720.0  # GtC | [1000, 50000] | V*, the deep ocean's
  doubling_forcing: 3.6813  # W/m2 | [2, 6] | F2
  surface_speed: 0.1005  # K per W/m2 and period | [0.01, 0.5] | xi
  ocean_heat_loss: 0.088  # W/m2 per K | [0, 2] | From the surface to the deep ocean
  deep_speed: 0.025  # 1/period | [0, 0.5] | Warming of the deep ocean
  co2_per_c: 3.666  # 1 | [3.6, 3.7] | DICE's own conversion
  gtc_per_ppm: 2.13  # GtC/ppm | [2, 2.2] | DICE's own conversion
  state_2015: [851.0, 460.0, 1740.0, 0.85, 0.0068]  # GtC, K | [-1, 50000] | M, U, V, T, Z
  state_2025: [932.9976, 487.2713, 1741.5203, 1.1467, 0.0551]  # GtC, K | [-1, 50000] | That of 2015, carried on with the observed emissions and DICE-2016R's other forcing
  state_sensitivity: 3.1  # K | [0.5, 12] | The sensitivity to which the states belong
  forcing_2025: 1.362  # W/m2 | [0, 10] | The forcing that the warming of 2025 balances, which holds that warming under another sensitivity
  since_2015: 1900  # year | whole [1700, 2025] | From which the warming in state_2015 is measured, as Nordhaus's DICE-2016R says
  since_2025: 1900  # year | whole [1700, 2025] | From which the warming in state_2025 is measured
