# @package _global_
# A low ceiling on the carbon price.
abatement:
  has_price_ceiling: true
  first_rule: free
