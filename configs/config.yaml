defaults:
  - _self_
  - model: madiam
  - study: solve
  - override hydra/job_logging: none
  - override hydra/hydra_logging: none

report: true  # - | flag | Whether to draw the figures and write the HTML report

hydra:
  run:
    dir: outputs/${now:%Y-%m-%d}/${now:%H-%M-%S-%f}
  sweep:
    dir: outputs/${now:%Y-%m-%d}/${now:%H-%M-%S-%f}
