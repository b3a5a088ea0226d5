# @package _global_
# This needs capital to be scrapped.
economy:
  capital_disposal: true
