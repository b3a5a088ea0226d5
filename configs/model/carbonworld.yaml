# @package _global_
# CarbonWorld (Machanick, Liebman and Fritzson). "Listing" is the paper's model CarbonWorldXIIa; its units are inferred.
defaults:
  - /common/time
  - /common/indicators
  - _self_
  - /scenario: early
  - optional /family: carbonworld
model:
  name: carbonworld
  _target_: madiam.models.carbonworld.run
  lacks: [carbon_tax, climate_module]
time:
  start: 2000  # year | whole [1900, 2100] | First year. The paper states none; its text points to 2000
  horizon: 100  # yr | [1, 300] | Length of the run. The built-in plans add nothing after their last decade
  step: 1  # yr | (0, 50] | Length of an interval. Prices adjust within a year, so longer ones blur them
demand:
  initial: 411.0  # EJ/yr | [10, 10000] | U(0), demand before efficiency gains (listing)
  initial_emissions: 40.0  # GtCO2/yr | [1, 1000] | Of that demand if all of it emits; their ratio is kappa (listing)
  increase: 20.0  # EJ/yr per yr | [0, 500] | gL, linear growth of demand (listing). Set it to 0 for exponential demand
  growth: 0.0  # 1/yr | [-0.05, 0.05] | gE, exponential growth of demand, which adds to the linear (listing)
abatement:
  initial: 5.0  # GtCO2/yr | [0.1, 100] | A0, the first abatement, which has no cost (listing)
  initial_credit: 5.0  # GtCO2/yr | [0, 100] | B(0), its part credited to efficiency. The listing's 0 contradicts its other start values
  cost_scale: 31.06  # USD/tCO2 | [0.1, 10000] | V(0), the marginal cost of four times the first abatement (listing)
  cost_decline: 0.02  # 1/yr | [-0.05, 0.1] | lambda, the fall of that cost (listing)
prices:
  base_usd_per_mwh: 80.0  # USD/MWh | [1, 10000] | pL, the energy price with no carbon price (listing)
  pass_through: 1.0  # share | [0, 2] | phi, of the carbon price into the energy price (listing)
  carbon_adjustment: 1.0  # 1/yr | [0.01, 20] | rc, how fast the carbon price follows the marginal cost (listing)
  energy_adjustment: 1.0  # 1/yr | [0.01, 20] | re, how fast the energy price follows (listing)
carbon:
  initial_ppm: 384.0  # ppm | [200, 1000] | C(0) (listing)
  ppm_per_gtco2: 0.127365  # ppm/GtCO2 | [0.05, 0.3] | mu (listing)
  airborne_share: 0.5  # share | (0, 1] | psi, of emissions (listing)
  sink_rate: 0.006725  # 1/yr | [0, 0.1] | gamma, which acts on the whole concentration (listing)
economy:
  discount_rate: 0.03  # 1/yr | [0, 0.1] | Of the abatement cost. Ours: the paper does not discount
limits:
  co2_ppm: null  # ppm | [200, 5000] | The ceiling of scenario=optimal
  co2_from: null  # year | [1700, 4000] | The year from which that ceiling holds, so that CO2 may overshoot before; by default the model's first
  budget_gtco2: null  # GtCO2 | (0, 100000] | A ceiling on cumulative CO2 emissions in scenario=optimal
  budget_from: null  # year | [1700, 4000] | The year from which that budget counts; by default the model's first
  budget_until: null  # year | [1700, 4000] | The year at whose start that budget stops counting; by default the run's end
  abatement_rate: 2.0  # GtCO2/yr per yr | (0, 100] | The fastest that abatement may rise or fall in scenario=optimal. Ours: just above the plans' 1.84
plan:
  built_in: early  # - | one of early, late, none | The built-in plan. In scenario=optimal it gives efficiency, and is the benchmark
  file: null  # - | file | Your own plan. Columns: year, abatement_rate, efficiency_rate, credit_rate. Each row holds until the next
  select: null  # - | free | Picks rows of plan.file by the values in their columns, as in {Scenario:Fast,Region:World}. The key sheet picks a workbook's sheet
  column: null  # - | free | Picks its column of values for each rate, as in {abatement_rate:a}
  unit: null  # - | free | The unit, if that file states none, as in {efficiency_rate:EJ/yr2}
  first_row: 1  # - | whole [1, 10] | The row of a built-in plan that governs the first decade. 1 is chosen to fit the paper's results; the listing gives 3
  optimise: false  # - | flag | Whether least-cost abatement replaces the plan's, as in scenario=optimal
plans:
  early:
    abatement_rate: [0, 0.72, 1.01, 0.99, 1.52, 1.84, 1.69, 1.16, 1.07, 0.57]  # GtCO2/yr per yr | [-100, 100] | a, for each decade (listing; the first is illegible, and taken as 0)
    efficiency_rate: [0, 15.23, 17.76, 19.04, 25.11, 28.18, 23.47, 14.02, 10.64, 5.33]  # EJ/yr per yr | [-1000, 1000] | f, likewise
    credit_rate: [0, 1.11, 0.86, 0.83, 0.78, 0.76, 0.72, 0.65, 0.58, 0.56]  # GtCO2/yr per yr | [-100, 100] | b, likewise
  late:
    abatement_rate: [0, 0.57, 1.07, 1.16, 1.69, 1.84, 1.52, 0.99, 1.01, 0.72]  # GtCO2/yr per yr | [-100, 100] | a, for each decade (listing; the first is illegible, and taken as 0)
    efficiency_rate: [0, 5.33, 10.64, 14.02, 23.47, 28.18, 25.11, 19.04, 17.76, 15.23]  # EJ/yr per yr | [-1000, 1000] | f, likewise
    credit_rate: [0, 0.56, 0.58, 0.65, 0.72, 0.76, 0.78, 0.83, 0.86, 1.11]  # GtCO2/yr per yr | [-100, 100] | b, likewise
