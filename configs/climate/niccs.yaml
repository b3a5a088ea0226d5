# @package _global_
# Hooss et al. (2001), with values from the codes ACC2, SNEASY and MCE, which descend from it.
climate:
  name: niccs
  _target_: madiam.climate.niccs.Niccs
  sensitivity: ${oc.select:calibration.niccs_sensitivity,2.39}  # K | [0.5, 12] | Equilibrium warming for doubled CO2: the calibration's, or else 2.39, which is from memory (ACC2 implies 2.375)
  start: auto  # - | one of auto, zero, spun_up | The initial state. auto is zero in MADIAM, and otherwise spun_up
  fertilisation: 0.287  # 1 | [0, 1.5] | beta, the land's response to CO2. From memory
  primary_production: 60.0  # GtC/yr | [10, 120] | N0 (ACC2)
  land_amplitudes: [-0.71846, 0.70211, 0.013414, 0.0029323]  # 1/yr | [-2, 2] | A_i (ACC2)
  land_times: [2.18182, 2.8575532, 20.0, 100.0]  # yr | [0.5, 1000] | tauB_i (ACC2)
  layer_depths: [64.0, 419.0, 1136.0, 2382.0]  # m | [10, 10000] | Of the mixed layer and three deeper ones (SNEASY)
  exchange_speeds: [16.88, 9.04, 6.32]  # m/yr | [0, 100] | eta_i (SNEASY)
  slow_share: 0.29  # 1 | [0, 1] | The slow mode's share of warming. From memory
  warming_times: [448.0, 14.4]  # yr | [1, 5000] | Of the slow and the fast mode. From memory
  sea_level_rise: [1.1239, 0.047]  # m | [0, 10] | Of each mode, for doubled CO2 (ACC2)
  sea_level_times: [836.4, 30.51]  # yr | [1, 5000] | (ACC2)
  state_1915: [59.2722, 18.9106, 12.307, 2.5531, -4.951, 8.1987, 5.8478, 14.8212, 0.0086, 0.1679, 0.0077, 0.0037]  # GtC, K, m | [-300, 10000] | c0-c3, b1-b4, T1, T2, s1, s2, spun up from 1750
  state_2015: [338.5784, 93.8904, 69.885, 19.1611, -24.2452, 40.2271, 29.8526, 81.6544, 0.0503, 0.8492, 0.046, 0.0194]  # GtC, K, m | [-300, 10000] | The same in 2015
  state_2020: [368.3764, 101.1591, 75.7487, 20.92, -26.0928, 43.3246, 32.2798, 88.5409, 0.0546, 0.9176, 0.05, 0.021]  # GtC, K, m | [-300, 10000] | The same in 2020
  state_2025: [397.3932, 108.5511, 82.0185, 22.8234, -27.8247, 46.2465, 34.7701, 95.8149, 0.0592, 0.987, 0.0542, 0.0226]  # GtC, K, m | [-300, 10000] | The same in 2025
  state_sensitivity: 2.39  # K | [0.5, 12] | The sensitivity to which the states belong
  forcing_2025: 2.752  # W/m2 | [0, 10] | The forcing behind the warming of 2025, at 3.93 for doubled CO2. It holds that warming under another sensitivity
