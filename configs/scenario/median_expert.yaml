# @package _global_
# The optimum with the median answers in the survey of Drupp et al., as Hänsel et al. (2020) use them.
scenario:
  name: median_expert
  models: [dice, dice2016r, dice_hansel2020]
economy:
  discount_rate: 0.005
  risk_aversion: 1.0
