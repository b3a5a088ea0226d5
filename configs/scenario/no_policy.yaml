# @package _global_
# No price on carbon.
scenario:
  name: no_policy
  models: [netzero, madiam2025]
