# @package _global_
study:
  name: calibrate
  _target_: madiam.studies.calibration.calibrate.calibrate
  needs: [control_problem, single_region]
  parameters: null  # - | free | The settings to fit, at most 20: [damage.coefficient], or with bounds {damage.coefficient:[0,0.02]}. For MADIAM by default the three that its baseline was fitted with
  targets: null  # - | free | Figures to meet, as in {peak_warming_k:3,peak_warming_k_year:2120}. [value,tolerance] gives one its own tolerance
  file: null  # - | file | Series to meet, in CSV or xlsx, named like the columns of paths.csv
  select: null  # - | free | Picks rows of study.file by the values in their columns, as in {Scenario:Fast,Region:World}. The key sheet picks a workbook's sheet
  column: null  # - | free | Picks its column of values, which study.columns names; or one for each series, as in {co2_ppm:mean}
  unit: null  # - | free | The unit, if that file states none, or one for each series, as in {co2_ppm:ppm}
  columns: null  # - | free | The model's columns that the file gives, as in [emissions_gtc]; by default all that it names
  tolerance: 0.1  # 1 | (0, 10] | The relative miss of a target that counts as one unit of misfit
  year_tolerance: 10.0  # yr | (0, 1000] | The same for a target that is a year
  most_solves: 60  # - | whole [2, 1000] | The fit fails if it has not settled after this many solves
