# @package _global_
# Our own extension of MADIAM, and no published model. Money is in US dollars of 2025.
# "Fitted" values are fitted to the large assessment models' response to two growing prices; see docs/netzero.md.
defaults:
  - /common/time
  - /common/policy
  - /common/small_firms
  - /common/removal
  - /common/today
  - _self_
  - /climate: fair2
  - /damage: quadratic
  - optional /variant/madiam2025: ${damage}
  - /scenario: today
  - optional /family: netzero
model:
  name: netzero
  _target_: madiam.models.netzero.NetZero
  fitted_to: [c30_growing, c80_growing]  # - | free or list | The prices of study=diagnostics to which it was fitted, and which that study marks
time:
  degree: 2
  horizon: 400  # yr | [150, 600] | Length of the run from 2025. In later centuries energy weighs too little to be solved
energy:
  demand_rise: 0.35  # 1 | [0, 2] | rise, by which energy use per worker grows before it saturates (chosen, near the large models' baselines)
  demand_elasticity: 0.3  # 1 | [0.05, 0.9] | el, the long-run price elasticity of energy use (fitted)
  saving_adjustment_cost: 50000.0  # USD yr^2/tCO2 | [1000, 10000000] | chiv, the cost of saving energy fast (chosen)
  cost_exponent: 1.4  # 1 | [1.05, 3] | k, how steeply the cost of non-fossil energy rises as fossil use vanishes (fitted)
  nonfossil_cost_scale: 1.0  # 1 | [0.2, 5] | Multiplies the cost of non-fossil energy. At 1 its next unit costs as much as fossil energy in 2025
  technical_progress: 0.003  # 1/yr | [0, 0.02] | tech, the fall in that cost with time alone (chosen, so that emissions fall slowly with no policy)
  retirement_adjustment_cost: 40000.0  # USD yr^2/tCO2 | [1000, 10000000] | chix, the cost of retiring fossil capacity fast (chosen)
tax:
  to_business: 1.0
subsidy:
  usd_per_tco2: 0.0  # USD/tCO2 | [0, 3000] | Paid on all non-fossil energy, per tonne that fossil energy would emit. It is phased in like the tax, and paid for by those who would get a tax's revenue
cap:
  years: null  # year | list [2025, 3000] | Cap and trade: the years of the cap ...
  gtco2: null  # GtCO2/yr | list [-20, 200] | ... and the permits for net CO2 that are auctioned in each. It is linear between them, and constant beyond
  file: null  # - | file | The cap year by year, in CSV or xlsx
  select: null  # - | free | Picks rows of cap.file by the values in their columns, as in {Scenario:Fast,Region:World}. The key sheet picks a workbook's sheet
  column: null  # - | free | Picks its column of values
  unit: null  # - | free | The unit, if that file states none, as in MtCO2/yr
  banking: true  # - | flag | Whether unused permits can be kept for later; none can be borrowed. If false, net CO2 is within the cap in each year of the grid after the first
