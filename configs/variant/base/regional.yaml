# @package _global_
regions:
  policy: none
