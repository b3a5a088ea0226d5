# @package _global_
# Nordhaus (2010), PNAS 107(26). The twelve regions are in dice/rice/regions.csv.
defaults:
  - /common/policy
  - _self_
  - /scenario: optimal
  - optional /family: rice2010
model:
  name: rice2010
  _target_: dice.Rice2010
  lacks: [single_region, climate_module]
price_year: null  # year | whole [2005, 2025] | Show money, and read the tax, in US dollars of this year, by the US GDP deflator. By default 2005
time:
  step: 10  # yr | [10, 10] | The published equations hold for this period only
  horizon: 600  # yr | [200, 800] | Length of the run
regions:
  file: null  # - | file | Your own table of up to 150 regions, with the columns of dice/rice/regions.csv
  policy: cooperative  # - | one of cooperative, nash, none | Who chooses abatement: all regions together, each for itself, or nobody. A tax replaces it
  club: null  # - | free or names | With scenario=nash, the regions that cooperate, as in [US,EU,Japan]
  weights: negishi  # - | one of negishi, equal | Among regions that cooperate: a dollar counts the same everywhere, or each person's welfare does
economy:
  discount_rate: 0.015  # 1/yr | [0, 0.05] | rho, pure time preference
  risk_aversion: 1.5  # 1 | [0.5, 3] | eta, the elasticity of marginal utility
  capital_share: 0.3  # 1 | [0.1, 0.6] | In gross output
  depreciation: 0.1  # 1/yr | [0.01, 0.3] | Of capital
  long_run_growth: 0.0033  # 1/yr | [0, 0.02] | To which the growth of output per head slows
  convergence: 0.1  # 1/period | [0, 0.5] | The share of its gap to its long-run income that a region closes in a decade
  saving: chosen  # - | one of chosen, base | Whether saving is chosen with abatement, or held as in scenario=base
  saving_file: null  # - | file | Fixed saving rates for this run and its baseline, with the columns year, region and saving
emissions:
  long_run_intensity_growth: -0.0025  # 1/yr | [-0.05, 0.005] | To which each region's growth of carbon intensity tends
  land: 1.6  # GtC/yr | [0, 5] | The world's emissions from land use in 2005. They fall by a fifth each decade
abatement:
  first_year: 2015  # year | one of 2015, 2025, 2035, 2045, 2055 | The first decade in which regions can abate, and a tax acts
  backstop_price: 343.699  # USD/tCO2 | [10, 1500] | The marginal cost of full abatement in 2005 (1260 USD/tC), which each region's backstop_factor multiplies
  backstop_decline: 0.05  # 1/period | [0, 0.5] | Of nine tenths of that price
  cost_exponent: 2.8  # 1 | [2, 5] | Of the abatement rate in its cost
climate:
  sensitivity: 3.2  # K | [1, 10] | Equilibrium warming for twice the CO2
sea:
  threshold_width: 0.25  # K | [0, 1] | Antarctic melt jumps at 3 K. We spread the jump over about this width; 0 is the workbook's step
damage:
  factor: 1.0  # 1 | [0, 5] | Multiplies every region's damage, that from the sea too
tax:
  by_region_usd_per_tco2: null  # USD/tCO2 | free | A tax for each region, as in {US:50,EU:80}. Those left out have none
  growth: 0.0  # 1/yr | [-0.1, 0.2] | Of a tax that is given by its level, which is that of abatement.first_year
  growth_until: null  # year | [2015, 2800] | The year after which that tax stays; by default it grows to the end
