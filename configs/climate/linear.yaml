# @package _global_
climate:
  name: linear
  _target_: madiam.climate.linear.Linear
  sensitivity: 2.5  # K | [0.5, 12] | Equilibrium warming for doubled CO2. From memory
  start: auto  # - | one of auto, zero, spun_up | The initial state. auto is spun_up
  carbon_shares: [0.13, 0.2, 0.32, 0.25, 0.1]  # 1 | [0, 1] | a_i; the first stays for ever (R. Tol's five-box code)
  carbon_times: [363.0, 74.0, 17.0, 2.0]  # yr | [0.5, 10000] | tau_i of the others (the same code)
  warming_weights: [1.21, 0.759, 0.531]  # K | (0, 10] | S_j, scaled to add up to the sensitivity. From memory
  warming_times: [2.1, 12.0, 138.6]  # yr | [0.5, 5000] | theta_j. From memory
  state_1915: [15.2048, 20.7488, 22.6153, 7.3664, 0.4292, 0.131, 0.0693, 0.0157]  # GtC, K | [-300, 10000] | m0-m4, T1-T3, spun up from 1750
  state_2015: [84.3705, 112.457, 117.3955, 37.0994, 2.1908, 0.6992, 0.3765, 0.0929]  # GtC, K | [-300, 10000] | The same in 2015
  state_2020: [91.5534, 121.8935, 126.823, 39.6158, 2.2143, 0.7588, 0.4099, 0.1014]  # GtC, K | [-300, 10000] | The same in 2020
  state_2025: [98.7731, 131.2584, 135.7306, 41.5773, 2.255, 0.8155, 0.444, 0.1104]  # GtC, K | [-300, 10000] | The same in 2025
  state_sensitivity: 2.5  # K | [0.5, 12] | The sensitivity to which the states belong
  forcing_2025: 2.727  # W/m2 | [0, 10] | The forcing behind the warming of 2025, at 3.93 for doubled CO2. It holds that warming under another sensitivity
