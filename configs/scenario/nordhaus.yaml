# @package _global_
# The optimum with Nordhaus's discounting, which is the default of these models.
scenario:
  name: nordhaus
  models: [dice, dice2016r, dice_hansel2020]
economy:
  discount_rate: 0.015
  risk_aversion: 1.45
