# @package _global_
defaults:
  - /common/targets
  - _self_
study:
  name: compare
  needs: [control_problem]
  _target_: madiam.studies.tax.compare.compare
  until: 2100
  instruments: null  # - | free | The instruments to compare, as in [tax,cap]; by default all that the model has
  uses_of_revenue: true  # - | flag | Whether the tax is also tried with each other use of its revenue
  delays: [5, 10]  # yr | list [1, 50] or null | The tax is also tried so much later, and not foreseen. At most 8
