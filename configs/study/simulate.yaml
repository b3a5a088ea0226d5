# @package _global_
study:
  name: simulate
  _target_: madiam.studies.simulate.simulate
  needs: [control_problem]
  file: null  # - | file | The controls year by year: a run's paths.csv, or your own CSV or xlsx
  select: null  # - | free | Picks rows of study.file by the values in their columns, as in {Scenario:Fast,Region:World}. The key sheet picks a workbook's sheet
  column: null  # - | free | Picks its column of values, or one for each control, as in {saving:s,abatement:mu}
  unit: null  # - | free | The unit, if that file states none, or one for each control, as in {saving:%}
  controls: null  # - | free | Constant controls, as in {saving:0.25,abatement:0.1}. They replace the file's
