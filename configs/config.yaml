defaults:
  - _self_
  - model: madiam
  - study: solve
  - override hydra/job_logging: none
  - override hydra/hydra_logging: none

report: true  # - | flag | Whether to draw the figures and write the HTML report
run_name: null  # - | text | The Scenario in iamc.csv. By default it is the scenario's name, with every setting that differs from it
solver:
  max_seconds: null  # s | (0, 10000000] | A run that takes longer is stopped, and counts as failed. In a sweep it holds for each job
  starts: 3  # - | whole [1, 20] | Where there may be several local optima, as in any model with equations of your own, the best from this many starts is kept
  diagnose: true  # - | flag | After a failed run, find the changed setting that causes it by solving again without each

hydra:
  run:
    dir: outputs/${now:%Y-%m-%d}/${now:%H-%M-%S-%f}
  sweep:
    dir: outputs/${now:%Y-%m-%d}/${now:%H-%M-%S-%f}
