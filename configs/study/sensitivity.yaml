# @package _global_
study:
  name: sensitivity
  _target_: madiam.studies.sensitivity.sensitivity
  needs: [control_problem]
  tornado: null  # - | free | The results that the tornado chart shows, as in [objective,peak_warming_k]. By default peak warming and the price of carbon
