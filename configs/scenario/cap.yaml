# @package _global_
# Cap and trade: the permits fall in a line from the net emissions of 2025 to zero in 2070, and may be banked.
scenario:
  name: cap
  models: [netzero]
cap:
  years: [2025, 2070]
  gtco2: [42.2, 0.0]
