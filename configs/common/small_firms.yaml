# @package _global_
# The economy that model=netzero and model=madiam2025 share. Money is in US dollars of 2025.
# Each value says its kind: from the paper of Barth and Hasselmann, observed, from memory, chosen or fitted.
economy:
  discount_rate: 0.01  # 1/yr | [0, 0.1] | rho, the rate at which business discounts utility (paper). It moves growth; society's is welfare.discount_rate
  risk_aversion: 1.0  # 1 | [0.5, 3] | eta of its CIES utility; 1 is the paper's logarithm. It moves growth; society's is welfare.risk_aversion
  own_damage: 0.0  # 1 | [0, 1] | phi, the share of the damage from its emissions that business weighs. 0 is a small firm, 1 the paper's
  own_learning: 0.0  # 1 | [0, 1] | psi, the same for the learning that its non-fossil capacity brings
  adjustment_cost: 100.0  # yr^2 | [0, 10000] | kappa, the cost of changing the shares that are invested (chosen)
  initial_output: 117.0  # trillion USD/yr | [50, 300] | Y0, world output at market exchange rates (observed)
  capital_productivity: 0.4  # 1/yr | [0.2, 1] | nu, output per unit of capital (paper)
  human_capital_efficiency: 0.1  # 1/yr | [0.02, 0.3] | mu, growth of productivity per share of output invested (paper)
  depreciation: 0.05  # 1/yr | [0.01, 0.15] | lam, also the rate at which fossil capacity wears out (paper)
  initial_labour_supply: 1.1  # 1 | [1, 2] | L0, with labour at 1 (chosen, near the balanced path)
  population_growth: 0.0085  # 1/yr | [0, 0.03] | n0, its growth in 2025 (chosen) ...
  population_time: 26.5  # yr | [5, 200] | ... and taun, the time in which that fades, so that it rises by a quarter (chosen)
  initial_wage_share: 0.495  # 1 | [0.2, 0.75] | ws0 (chosen, near the balanced path)
  lowest_wage_fraction: 0.66  # 1 | [0.1, 0.95] | amin, a fraction of the highest wage share (paper)
  wage_pressure: 60.0  # 1 | [1, 200] | aq, the exponent of employment in wage demands (paper)
  wage_adjustment: 0.15  # 1/yr | [0.01, 1] | lamw (paper)
energy:
  initial_emissions: 38.1  # GtCO2/yr | [10, 100] | e0, from fossil fuels (observed: the Global Carbon Project's projection for 2025)
  initial_nonfossil_share: 0.19  # 1 | [0.01, 0.9] | s0, of primary energy by the substitution method (from memory)
  fossil_cost: 100.0  # USD/tCO2 | (0, 500] | wf (chosen, so that energy costs 4% of output)
  fossil_resources: 9500.0  # GtC | [500, 50000] | c0 (chosen)
  learning_rate: 0.15  # 1 | [0, 0.5] | lr, the fall in the non-fossil cost above its floor for each doubling of all such capacity built (chosen)
  cost_floor: 0.2  # 1 | [0, 1] | floor, the share of that cost that no learning removes (chosen)
  initial_experience: 2.0  # 1 | [1, 20] | N0, all non-fossil capacity built by 2025 over that in use (chosen)
  switching_cost: 5.0  # yr^2 | [0, 10000] | gam, the cost of changing the non-fossil share of investment (chosen)
  initial_capital: 0.1  # 1 | (0, 1) | ke0, the energy sector's part of capital (paper)
land:
  emissions: 4.1  # GtCO2/yr | [0, 20] | From land use in 2025 (observed: the Global Carbon Project's projection)
  decline: 0.021  # 1/yr | [0, 0.2] | Their yearly fall (chosen, near DICE-2023's)
tax:
  scenario_usd_per_tco2: 0.0  # USD/tCO2 | [0, 3000] | The scenario's price, which holds unless you give one
  ramp_start: 2025  # year | [2025, 3000] | The price rises from zero in this year ...
  ramp_end: 2030  # year | [2025, 3000] | ... to its level in this one
  growth: 0.0  # 1/yr | [-0.1, 0.1] | Its real growth from then on, compounded continuously ...
  growth_until: 2100  # year | [2025, 2300] | ... until this year, after which it stays
  reinvest: 0.0  # 1 | [0, 1] | sigma, the share of revenue put into non-fossil capacity
  to_business: 0.0  # 1 | [0, 1] | The share of the remaining revenue that cuts taxes on business. Households get the rest
  leverage: 1.0  # 1 | [0.1, 20] | lev, the capacity that a unit of reinvested revenue brings about (chosen)
  announcement_year: null  # year | [2025, 3000] | Business learns of the price and the limits in this year; by default it foresees them
