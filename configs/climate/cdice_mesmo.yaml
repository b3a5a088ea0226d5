# @package _global_
# CDICE as its authors fitted it to the slow carbon uptake of MESMO, and the states that belong to it.
defaults:
  - cdice
  - _self_
climate:
  name: cdice_mesmo
  upper_transfer: 0.295
  deep_transfer: 0.04
  upper_carbon: 305.0
  deep_carbon: 865.0
  state_2015: [851.0, 403.0, 894.0, 1.1, 0.27]
  state_1915: [682.7212, 336.0573, 875.1812, 0.3358, 0.0839]
  state_2025: [925.9528, 430.8654, 901.971, 1.4958, 0.3399]
  forcing_2025: 1.588
