# @package _global_
abatement:
  first_rule: free
