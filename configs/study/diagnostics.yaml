# @package _global_
# A model that was fitted to some of the prices lists them as model.fitted_to in its own config.
study:
  name: diagnostics
  _target_: madiam.studies.diagnostics.study.diagnostics
  needs: [control_problem, carbon_tax]
  ar6: true  # - | flag | Whether to run the median prices of IPCC AR6's categories C1 and C3 too
  price_year: null  # year | whole [2005, 2025] | The year of the model's dollars, if it states none
