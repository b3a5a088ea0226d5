# @package _global_
# The optimum with warming held to 2.5 K.
scenario:
  name: limit2_5
  models: [dice, dice2016r, rice2010, regional]
limits:
  warming: 2.5
