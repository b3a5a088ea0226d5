# @package _global_
# The warming of 2025 and the other gases, as model=netzero and model=regional have them.
climate:
  warming_today: 1.39  # K | [0.5, 2.5] | T0, the warming of 2025 since 1850-1900, to which every climate is pinned (from memory: 1.36 in 2024, and its trend)
forcing:
  initial: 0.65  # W/m2 | [-1, 3] | F0, of all but CO2 in 2025 (that of climate=fair2)
  with_fossil: 1.15  # W/m2 | [-1, 3] | Fhi, to which it tends at the fossil emissions of 2025 ...
  without_fossil: 0.3  # W/m2 | [-1, 3] | ... and Flo, with none (both fitted by eye to IPCC AR6's warming against cumulative CO2)
  adjustment_time: 20.0  # yr | [5, 200] | tauF, the time that it takes (chosen)
