# @package _global_
study:
  name: simulate
  _target_: madiam.studies.simulate.simulate
  file: null  # - | file | The controls year by year: a run's paths.csv, or your own CSV or xlsx
  controls: null  # - | free | Constant controls, as in {saving:0.25,abatement:0.1}. They replace the file's
