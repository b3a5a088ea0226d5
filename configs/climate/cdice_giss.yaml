# @package _global_
# CDICE as its authors fitted it to the weak warming of GISS-E2-R, and the states that belong to it.
defaults:
  - cdice
  - _self_
climate:
  name: cdice_giss
  sensitivity: 2.15
  doubling_forcing: 3.65
  surface_speed: 1.065
  ocean_heat_loss: 1.16
  deep_speed: 0.04605
  state_sensitivity: 2.15
  state_1915: [673.1327, 527.1493, 1293.6777, 0.2113, 0.066]
  state_2025: [916.2195, 662.3122, 1334.2576, 1.0616, 0.3349]
  forcing_2025: 1.802
