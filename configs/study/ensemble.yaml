# @package _global_
study:
  name: ensemble
  _target_: madiam.studies.ensemble.study.ensemble
  needs: [control_problem]
  samples: 2000  # - | whole [1, 1000000] | The number of draws
  seed: 0  # - | whole [0, 4294967295] | The same seed gives the same draws
  sampling: latin_hypercube  # - | one of latin_hypercube, sobol, random | How the draws are spread
  distributions: default  # - | free or list | A set in configs/uncertainty, a YAML file, a mapping such as {climate.sensitivity:{kind:uniform,min:2,max:4}}, or a list of these
  correlations: null  # - | free or list of lists | Rank correlations, as in [[climate.sensitivity,damage.coefficient,0.5]]
  policy: optimise  # - | one of optimise, fixed | Optimise again for each draw, or hold the controls fixed
  file: null  # - | file | The fixed controls year by year, such as a run's paths.csv; by default those of the central optimum
  select: null  # - | free | Picks rows of study.file by the values in their columns, as in {Scenario:Fast,Region:World}. The key sheet picks a workbook's sheet
  column: null  # - | free | Picks its column of values, or one for each control, as in {saving:s,abatement:mu}
  unit: null  # - | free | The unit, if that file states none, or one for each control, as in {saving:%}
  controls: null  # - | free | Constant fixed controls, as in {saving:0.25,abatement:0.1}. They replace the file's
  warming_levels: [1.5, 2.0, 3.0, 4.0]  # K | list (0, 20] | The chance of passing each is reported
  columns: null  # - | free | The columns of the paths that get a fan, as in [warming_k,saving]; by default the main ones
  sobol_indices: false  # - | flag | Whether to add Sobol indices, which take (parameters + 1) more runs for each draw
  workers: null  # - | whole [1, 1024] | Processes on this machine; by default one for each core
  scheduler: null  # - | text | The address of a dask scheduler, as in tcp://127.0.0.1:8786, in place of this machine
  worker_wait: 60  # s | (0, 1000000] | How long that scheduler may be silent, or without workers, before the run stops
