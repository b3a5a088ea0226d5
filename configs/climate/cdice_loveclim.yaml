# @package _global_
# CDICE as its authors fitted it to the fast carbon uptake of LOVECLIM, and the states that belong to it.
defaults:
  - cdice
  - _self_
climate:
  name: cdice_loveclim
  upper_transfer: 0.335
  deep_transfer: 0.0475
  upper_carbon: 600.0
  deep_carbon: 1385.0
  state_2015: [850.0, 770.0, 1444.0, 1.1, 0.27]
  state_1915: [666.4394, 641.8738, 1400.6465, 0.2671, 0.0672]
  state_2025: [906.6102, 808.97, 1459.209, 1.4573, 0.3388]
  forcing_2025: 1.547
