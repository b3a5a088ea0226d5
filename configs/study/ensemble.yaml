# @package _global_
defaults:
  - /common/draws
  - _self_
study:
  name: ensemble
  _target_: madiam.studies.ensemble.study.ensemble
  needs: [control_problem]
  samples: 2000  # - | whole [1, 1000000] | The number of draws. Of a table with more rows, this many are picked at random
  policy: optimise  # - | one of optimise, fixed | Optimise again for each draw, or hold the controls fixed
  baselines: null  # - | flag | Whether each draw is compared with its own baseline, which doubles the work; by default if the policy is given, and not optimised for each draw
  file: null  # - | file | The fixed controls year by year, such as a run's paths.csv; by default those of the central optimum
  select: null  # - | free | Picks rows of study.file by the values in their columns, as in {Scenario:Fast,Region:World}. The key sheet picks a workbook's sheet
  column: null  # - | free | Picks its column of values, or one for each control, as in {saving:s,abatement:mu}
  unit: null  # - | free | The unit, if that file states none, or one for each control, as in {saving:%}
  controls: null  # - | free | Constant fixed controls, as in {saving:0.25,abatement:0.1}. They replace the file's
  warming_levels: [1.5, 2.0, 3.0, 4.0]  # K | list (0, 20] | The chance of passing each is reported, by 2100 and by the last year that counts for peaks
  columns: null  # - | free | The columns of the paths that get a fan, as in [warming_k,saving]; by default the main ones
  sobol_indices: false  # - | flag | Whether to add Sobol indices, which take (parameters + 1) more runs for each draw
