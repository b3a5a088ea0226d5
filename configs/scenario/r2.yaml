# @package _global_
# DICE-2016R2: the optimum with a lower damage coefficient.
scenario:
  name: r2
  models: [dice2016r]
damage:
  coefficient: 0.00227
