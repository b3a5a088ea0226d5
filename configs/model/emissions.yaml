# @package _global_
# The carbon emissions module of WITNESS (os-climate/witness-core, July 2024). Each source is the parameter's name there.
defaults:
  - /common/indicators
  - _self_
model:
  name: emissions
  _target_: madiam.models.emissions.run
  lacks: [control_problem, climate_module]
time:
  start: 2020  # year | [1500, 3000] | First year, which the calibration and the cumulative total describe (WITNESS year_start)
  horizon: 80  # yr | (0, 1000] | Length of the run (WITNESS ends in 2100)
  step: 1  # yr | [0.01, 1000] | Time step (WITNESS time_step)
emissions:
  file: null  # - | file | A table of gross output and of energy and land emissions by year, or the folder or paths.csv of a DICE run
  select: null  # - | free | Picks rows of emissions.file by the values in their columns, as in {Scenario:Fast,Region:World}. The key sheet picks a workbook's sheet
  column: null  # - | free | Picks its column of values for each of output, energy, land, industry and total, as in {output:GDP}
  unit: null  # - | free | The unit, if that file states none, as in {land:GtC/yr}
  intensity_growth: -0.0152  # 1/yr | [-0.5, 0.5] | First growth rate of carbon intensity (WITNESS init_gr_sigma)
  growth_change: -0.001  # 1/yr | [-0.5, 0.1] | Yearly relative change of that growth rate (WITNESS decline_rate_decarbo)
  calibration_emissions: 34.0  # GtCO2/yr | (0, 1000] | Emissions that calibrate the first intensity; not the first year's (WITNESS init_indus_emissions)
  calibration_output: 130.187  # trillion USD/yr | (0, 100000] | Output that calibrates the first intensity (WITNESS init_gross_output)
  energy_share: 0.9  # share | [0, 1] | Part of the intensity that is due to energy (WITNESS energy_emis_share)
  land_share: 0.0636  # share | [0, 1] | Part of the intensity that is due to land (WITNESS land_emis_share)
  initial_cumulative: 577.31  # GtC | [0, 100000] | Industrial emissions before the run (WITNESS init_cum_indus_emissions, which is labelled GtCO2)
  alpha: 0.5  # 1 | [0, 1] | The objective is weighted by 1 - alpha (WITNESS alpha)
  beta: 0.5  # 1 | [0, 1] | Weight of the objective (WITNESS beta)
  reference: 39.6  # GtCO2/yr | [0.001, 1000] | Emissions that the objective is relative to (WITNESS total_emissions_ref)
example:
  years: [2020, 2100]  # year | list [1500, 4000] | Years of the built-in example, which emissions.file replaces. Adapted from WITNESS's own test
  output: [121.0, 91.0]  # trillion USD/yr | list [0, 1000000] | Its gross output: one value, or one for each year
  energy: [23.18]  # GtCO2/yr | list [-1000, 1000] | Its net energy emissions: one value, or one for each year
  land: [0.04]  # GtCO2/yr | list [-1000, 1000] | Its land emissions: one value, or one for each year
