# @package _global_
# The cooperative optimum in which each person's welfare counts the same, so that the rich abate most.
scenario:
  name: utilitarian
  models: [rice2010]
regions:
  weights: equal
