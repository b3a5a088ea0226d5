# @package _global_
# The world of 2025, with the price that you give, and otherwise with none.
scenario:
  name: today
  models: [netzero, madiam2025]
