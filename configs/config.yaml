defaults:
  - _self_
  - model: madiam
  - study: solve
  - override hydra/job_logging: none
  - override hydra/hydra_logging: none

report: true  # - | flag | Whether to draw the figures and write the HTML report
run_name: null  # - | text | The Scenario in iamc.csv. By default it is the scenario's name, with every setting that differs from it

hydra:
  run:
    dir: outputs/${now:%Y-%m-%d}/${now:%H-%M-%S-%f}
  sweep:
    dir: outputs/${now:%Y-%m-%d}/${now:%H-%M-%S-%f}
