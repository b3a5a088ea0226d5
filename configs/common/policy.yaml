# @package _global_
defaults:
  - indicators
  - welfare
  - _self_
tax:
  usd_per_tc: null  # USD/tC | [0, 10000] | A carbon tax, per tonne of carbon. It replaces the scenario's
  usd_per_tco2: null  # USD/tCO2 | [0, 3000] | The same, per tonne of CO2
  file: null  # - | file | The tax year by year, in CSV or xlsx
  select: null  # - | free | Picks rows of tax.file by the values in their columns, as in {Scenario:Fast,Region:World}. The key sheet picks a workbook's sheet
  column: null  # - | free | Picks its column of values
  unit: null  # - | free | The unit, if that file states none, as in USD/tCO2
  exchange_rate: null  # USD | (0, 1000] | USD per unit of that file's currency, if it is another
  factor: 1.0  # 1 | [0, 100] | Multiplies the tax in tax.file
  knot_years: null  # year | list [1700, 4000] | A tax path: its years ...
  knots_usd_per_tc: null  # USD/tC | list [0, 10000] | ... and its values in them, per tonne of carbon ...
  knots_usd_per_tco2: null  # USD/tCO2 | list [0, 3000] | ... or per tonne of CO2
limits:
  warming: null  # K | (0, 20] | A ceiling on warming, as the run measures it
  warming_from: null  # year | [1700, 4000] | The year from which that ceiling holds, so that warming may overshoot before; by default the model's first
  budget_gtco2: null  # GtCO2 | (0, 100000] | A ceiling on cumulative CO2 emissions
  budget_from: null  # year | [1700, 4000] | The year from which that budget counts; by default the model's first
  budget_until: null  # year | [1700, 4000] | The year at whose start that budget stops counting; by default the run's end
  net_zero_year: null  # year | [1700, 4000] | From this year on, net CO2 emissions are at most zero, to within 0.001 Gt
