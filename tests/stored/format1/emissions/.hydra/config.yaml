report: false
run_name: null
solver:
  max_seconds: null
  starts: 3
indicators:
  budget_gtco2: 500.0
  budget_year: 2020
model:
  name: emissions
  _target_: madiam.models.emissions.run
  studies:
  - solve
time:
  start: 2020
  horizon: 80
  step: 10
emissions:
  file: null
  select: null
  column: null
  unit: null
  intensity_growth: -0.0152
  growth_change: -0.001
  calibration_emissions: 34.0
  calibration_output: 130.187
  energy_share: 0.9
  land_share: 0.0636
  initial_cumulative: 577.31
  alpha: 0.5
  beta: 0.5
  reference: 39.6
example:
  years:
  - 2020
  - 2100
  output:
  - 121.0
  - 91.0
  energy:
  - 23.18
  land:
  - 0.04
study:
  name: solve
  _target_: madiam.studies.solve.solve
