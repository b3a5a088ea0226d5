# @package _global_
# CDICE as its authors fitted it to the strong warming of HadGEM2-ES, and the states that belong to it.
defaults:
  - cdice
  - _self_
climate:
  name: cdice_hadgem
  sensitivity: 4.55
  doubling_forcing: 2.95
  surface_speed: 0.77
  ocean_heat_loss: 0.55
  deep_speed: 0.03355
  state_sensitivity: 4.55
  state_1915: [673.1327, 527.1493, 1293.6777, 0.372, 0.0912]
  state_2025: [916.2195, 662.3122, 1334.2576, 1.8313, 0.3515]
  forcing_2025: 1.187
