# @package _global_
# Our own model, and no published one. Money is in US dollars of 2025. The regions' tables are in dice/regional/.
# "Fitted" costs are fitted to the large assessment models' response to two growing prices; see docs/regions.md.
defaults:
  - /common/time
  - /common/policy
  - /common/today
  - _self_
  - /climate: fair2
  - /damage: by_region
  - optional /variant/regional: ${damage}
  - /scenario: optimal
  - optional /family: regional
model:
  name: regional
  _target_: dice.Regional
  fitted_to: [c30_growing, c80_growing]  # - | free or list | The prices of study=diagnostics to which it was fitted, and which that study marks
time:
  degree: 2
  horizon: 275  # yr | [175, 700] | Length of the run from 2025
regions:
  policy: cooperative  # - | one of cooperative, nash, none | Who chooses abatement: all regions together, each for itself, or nobody. A tax replaces it
  club: null  # - | free or names | With scenario=nash, the regions that cooperate, as in [US,EU,Canada]
  ssp: 2  # - | whole [1, 5] | The shared socioeconomic pathway of population, income and carbon intensity
  money: market  # - | one of market, ppp | Dollars at market exchange rates, or at purchasing power parity
  file: null  # - | file | Your own table of up to 150 regions, with the columns of dice/regional/regions.csv
drivers:
  file: null  # - | file | Your own population and income until 2100: a table like dice/regional/drivers.csv, or an IAMC file
  select: null  # - | free | Picks rows of an IAMC file by the values in their columns, as in {Scenario:SSP2}
permits:
  allocation: none  # - | one of none, grandfathering, per_head, convergence, ability_to_pay | How regions that cooperate share out tradable permits for the world's emissions
  convergence_year: 2050  # year | [2026, 2300] | By which convergence has gone from grandfathering to equal shares per head
inequality:
  damage_elasticity: 1.0  # 1 | [-1, 2] | xi, the income elasticity of damage within a region. At 1 all lose the same share, and at 0 the same sum (chosen)
  cost_elasticity: 0.8  # 1 | [-1, 2] | omega, that of abatement costs and carbon payments (chosen)
economy:
  discount_rate: 0.011  # 1/yr | [0, 0.05] | rho, pure time preference (from memory: the experts' mean in Drupp et al. 2018)
  risk_aversion: 1.35  # 1 | [0.5, 3] | eta, the elasticity of marginal utility (the same)
  initial_output: 117.0  # trillion USD/yr | [1, 1000] or null | World output in 2025 in market dollars, to which all incomes are scaled (observed); null scales none
  long_run_growth: 0.01  # 1/yr | [0, 0.03] | To which the growth of income per head slows after 2100 (chosen)
emissions:
  intensity_growth: null  # 1/yr | [-0.1, 0.02] | gamma, to which each region's growth of emissions per dollar tends until 2100; by default the SSP's
  late_intensity_growth: -0.0146  # 1/yr | [-0.1, 0] | That growth after 2100, which is SSP2's
  intensity_growth_by_ssp:
    ssp1: -0.0393  # 1/yr | [-0.1, 0.02] | gamma in SSP1 (fitted: emissions in 2100 stand to SSP2's as in the marker baselines of Riahi et al. 2017)
    ssp2: -0.0146  # 1/yr | [-0.1, 0.02] | gamma in SSP2 (fitted to the medians of IPCC AR6's pathways with current policies)
    ssp3: -0.0033  # 1/yr | [-0.1, 0.02] | gamma in SSP3 (fitted as SSP1's)
    ssp4: -0.0256  # 1/yr | [-0.1, 0.02] | gamma in SSP4 (fitted as SSP1's)
    ssp5: -0.0167  # 1/yr | [-0.1, 0.02] | gamma in SSP5 (fitted as SSP1's)
abatement:
  first_year: 2025  # year | whole [2025, 2100] | The first year in which regions can abate, and a tax acts
  cost: 140.0  # USD/tCO2 | [10, 2000] | h0, the price at which a region with a cost_factor of 1 makes half of the deepest cut (fitted)
  cost_decline: 0.003  # 1/yr | [0, 0.03] | b, the yearly fall in that price (chosen)
  deepest_cut: 1.21  # 1 | [1, 2] | M, the share of emissions that an unbounded price would cut. Above 1 is net removal (fitted)
  inertia: 6.2  # yr | [2, 50] | tau, the lag with which emissions follow the price (fitted)
land:
  emissions: 4.1  # GtCO2/yr | [0, 20] | From land use in 2025 (observed: the Global Carbon Project's projection)
  decline: 0.021  # 1/yr | [0, 0.2] | Their yearly fall (chosen, near DICE-2023's)
tax:
  by_region_usd_per_tco2: null  # USD/tCO2 | free | A tax for each region, as in {US:50,EU:80}. Those left out have none
  growth: 0.0  # 1/yr | [-0.1, 0.2] | Of a tax that is given by its level, which is that of abatement.first_year. It is compounded yearly ...
  growth_until: 2100  # year | [2025, 2700] or null | ... until this year, after which the tax stays
