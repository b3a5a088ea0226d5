# @package _global_
# Millar et al. (2017), with the values of DICE-2023.
climate:
  name: fair
  _target_: madiam.climate.fair.Fair
  sensitivity: 3.00252  # K | [0.5, 12] | Equilibrium warming for doubled CO2: 3.93 (0.324 + 0.44)
  start: auto  # - | one of auto, zero, spun_up | The initial state. auto is spun_up
  carbon_shares: [0.2173, 0.224, 0.2824, 0.2763]  # 1 | [0, 1] | a_i
  carbon_times: [1000000.0, 394.4, 36.53, 4.304]  # yr | [0.5, 10000000] | tau_i
  preindustrial_response: 32.4  # yr | [15, 60] | r0, the time that a pulse spends in the air within a century
  response_per_gtc: 0.019  # yr/GtC | [0, 0.1] | rC, its rise with the carbon taken up
  response_per_k: 4.165  # yr/K | [0, 20] | rT, its rise with warming
  response_cap: 97.0  # yr | [60, 99] | Its smooth ceiling (FaIR 1.6 has a hard one)
  preindustrial_carbon: 588.0  # GtC | [500, 700] | In the air
  doubling_forcing: 3.93  # W/m2 | [2, 6] | F2x
  warming_weights: [0.324, 0.44]  # K per W/m2 | (0, 5] | q_j, scaled together to give the sensitivity
  warming_times: [236.0, 4.07]  # yr | [0.5, 5000] | d_j
  state_1915: [25.407, 13.9808, 3.2422, 0.395, 0.022, 0.1637, 116.9597]  # GtC, K | [-300, 10000] | R0-R3, T1, T2, G, spun up from 1750 with CO2 alone
  state_2015: [140.994, 94.1838, 34.6801, 5.5538, 0.1365, 0.8955, 649.0039]  # GtC, K | [-300, 10000] | The same in 2015
  state_2020: [150.093, 102.698, 39.534, 6.1865, 0.1477, 1.099454, 633.5]  # GtC, K | [-300, 10000] | DICE-2023's own, which includes other forcing
  state_2025: [162.160, 112.286, 43.372, 6.514, 0.1643, 1.2314, 689.04]  # GtC, K | [-300, 10000] | That of 2020, carried on with the observed emissions and 0.5 W/m2 of other forcing
  state_sensitivity: 3.00252  # K | [0.5, 12] | The sensitivity to which the states belong
  forcing_2025: 2.991  # W/m2 | [0, 10] | The forcing behind the warming of 2025, which holds that warming under another sensitivity
  since_2020: 1765  # year | whole [1700, 2025] | From which the warming in state_2020 is measured, as Nordhaus's DICE-2023 says
  since_2025: 1765  # year | whole [1700, 2025] | From which the warming in state_2025 is measured
