# @package _global_
# The equations of FaIR 2.2.5 (Leach et al. 2021). "Median" is that of the 841 members of FaIR's calibration 1.4.1
# (Smith et al.), taken one parameter at a time. So this set of values is ours, and no published one.
climate:
  name: fair2
  _target_: madiam.climate.fair2.Fair2
  sensitivity: 3.012  # K | [0.5, 12] | Equilibrium warming for doubled CO2, as the medians give it
  start: auto  # - | one of auto, zero, spun_up | The initial state. auto is spun_up
  carbon_shares: [0.2173, 0.224, 0.2824, 0.2763]  # 1 | [0, 1] | a_i (FaIR)
  carbon_times: [1000000000.0, 394.4, 36.54, 4.304]  # yr | [0.5, 10000000000] | tau_i (FaIR)
  preindustrial_response: 31.61  # yr | [15, 60] | r0, the time that a pulse spends in the air within a century (median)
  response_per_gtc: 0.004496  # yr/GtC | [-0.02, 0.1] | rU, its rise with the carbon taken up (median)
  response_per_airborne_gtc: 0.01164  # yr/GtC | [-0.02, 0.1] | rA, its rise with the carbon added to the air (median)
  response_per_k: 2.018  # yr/K | [0, 20] | rT, its rise with warming (median)
  preindustrial_ppm: 278.04  # ppm | [250, 300] | P0 (median)
  forcing_scale: 1.0393  # 1 | [0.5, 1.5] | s, of the forcing of CO2: the median 0.9898, times FaIR's adjustment of 1.05
  warming_weights: [0.21, 0.212, 0.3484]  # K per W/m2 | (0, 5] | q_j of the median three-layer ocean, scaled together to give the sensitivity
  warming_times: [0.986, 7.685, 218.2]  # yr | [0.5, 5000] | d_j of that ocean
  state_1915: [25.4153, 15.3256, 3.752, 0.4593, 0.0833, 0.0747, 0.0257, 116.9597]  # GtC, K | [-300, 10000] | R0-R3, T1-T3, G, spun up from 1750 with CO2 alone, because MADIAM has no other forcing
  state_2015: [141.0285, 89.2746, 27.0538, 3.8482, 0.4854, 0.428, 0.1231, 649.0039]  # GtC, K | [-300, 10000] | Spun up with an outline of the other human-made forcing too
  state_2020: [153.035, 97.769, 29.8869, 4.085, 0.5391, 0.4773, 0.14, 704.2568]  # GtC, K | [-300, 10000] | The same in 2020
  state_2025: [165.103, 106.223, 32.4529, 4.4316, 0.6112, 0.5351, 0.159, 759.7931]  # GtC, K | [-300, 10000] | The same in 2025
  state_sensitivity: 3.012  # K | [0.5, 12] | The sensitivity to which the states belong
  forcing_2025: 2.8382  # W/m2 | [0, 10] | The forcing of 2025, with 0.5 from all but CO2. It holds that year's warming under another sensitivity
