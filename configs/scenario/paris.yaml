# @package _global_
# The Paris pledges, extended: abatement may rise by 4 points a period, and by 3 after 2040.
scenario:
  name: paris
  policy: abatement up to the extended Paris pledges  # - | text | What results call this policy
  models: [dice2023]
abatement:
  cap_years: [2020, 2040, 2170, 2175]
  caps: [0.05, 0.21, 0.99, 1.0]
