# @package _global_
# The optimum with warming held to 1.5 K, which needs capital to be scrapped.
scenario:
  name: limit1_5
  models: [dice2023]
limits:
  warming: 1.5
economy:
  capital_disposal: true
