# @package _global_
# The economy that all DICE models share, with the values of DICE-2016R (Nordhaus 2017).
defaults:
  - policy
  - _self_
price_year: null  # year | whole [2005, 2025] | Show money, and read the tax, in US dollars of this year, by the US GDP deflator. By default the model's own
economy:
  discount_rate: 0.015  # 1/yr | [0, 0.1] | rho, pure time preference
  risk_aversion: 1.45  # 1 | (0, 4] | eta, the elasticity of marginal utility
  capital_share: 0.3  # 1 | [0.1, 0.6] | In gross output
  depreciation: 0.1  # 1/yr | [0.01, 0.3] | Of capital
  initial_capital: 223.0  # trillion USD | [10, 2000] | K_0
  initial_productivity: 5.115  # 1 | [1, 20] | A_0
  productivity_growth: 0.076  # 1/period | [-0.05, 0.2] | gA
  productivity_slowdown: 0.005  # 1/yr | (0, 0.1] | dA
  initial_population: 7403.0  # million | [1000, 20000] | L_0
  final_population: 11500.0  # million | [1000, 30000] | Its limit
  population_convergence: 0.134  # 1/period | (0, 1) | l
  late_saving: null  # 1 | (0, 1) | The fixed saving rate of late periods; by default that of balanced growth
  capital_disposal: false  # - | flag | Whether capital may be scrapped
  welfare_scale: 0.0302455265681763  # 1 | (0, 10] | w1
  welfare_offset: -10993.704  # 1 | [-1000000, 1000000] | w2
emissions:
  calibration_output: 105.5  # trillion USD/yr | [10, 1000] | q0, only for the first carbon intensity
  calibration_emissions: 35.85  # GtCO2/yr | [1, 100] | e0
  calibration_abatement: 0.03  # 1 | [0, 0.9] | m0
  intensity_growth: -0.0152  # 1/yr | [-0.06, 0) | gamma0, the first growth of carbon intensity
  land: 2.6  # GtCO2/yr | [0, 20] | EL, first emissions from land use
  land_decline: 0.115  # 1/period | [0, 1) | dL
abatement:
  backstop_price: 550.0  # USD/tCO2 | [10, 5000] | B0, the marginal cost of full abatement
  cost_exponent: 2.6  # 1 | [2, 5] | b
  cap_years: [2160, 2160]  # year | list [1900, 4000] | The highest abatement rate is linear between these years; a repeated year is a step
  caps: [1.0, 1.2]  # 1 | list [0, 2] | Its values in them; above 1 is net removal
  lowest: 0.0  # 1 | [0, 1] | The lowest abatement rate
  first: 0.03  # 1 | [0, 1] | Abatement in the first five years ...
  first_rule: fixed  # - | one of fixed, at_most, free | ... and how it binds
  full_from: null  # year | [1900, 4000] | Abatement is 1 from this year on
  has_price_ceiling: false  # - | flag | Whether the carbon price has a ceiling, as in the base scenario
  price_ceiling: 2.0  # USD/tCO2 | [0, 100000] | p0, its first value
  ceiling_growth: 0.02  # 1/yr | [0, 0.1] | gp
  ceiling_before: 2240  # year | [1900, 4000] | It holds before this year
  scarcity_rent: true  # - | flag | Whether the ceiling is at least the scarcity rent of fossil carbon
forcing:
  first: 0.5  # W/m2 | [-2, 3] | f0, of all but CO2 and the abatable gases
  from_2100: 1.0  # W/m2 | [-2, 3] | f1
tax:
  growth: 0.0  # 1/yr | [-0.1, 0.2] | Of a tax that is given as one number, which is its level in the first year
  growth_until: null  # year | [2000, 3000] | The year after which that tax stays; by default it grows to the end
