# @package _global_
# Values marked "paper" are from the parameter table of Barth and Hasselmann, matched by their descriptions.
defaults:
  - /common/time
  - /common/policy
  - _self_
  - /climate: niccs
  - /damage: level_and_rate
  - /calibration: fitted
  - /scenario: cwb
  - optional /family: madiam
model:
  name: madiam
  _target_: madiam.models.madiam.model.Madiam
time:
  degree: 2
  horizon: 600  # yr | [150, 1500] | Length of the run from 1915
economy:
  discount_rate: 0.01  # 1/yr | [0, 0.1] | rho, the rate at which business discounts utility (paper). It moves growth; society's is welfare.discount_rate
  risk_aversion: 1.0  # 1 | [0.5, 3] | eta of the CIES utility; 1 is the paper's logarithm. It moves growth; society's is welfare.risk_aversion
  capital_productivity: 0.4  # 1/yr | [0.2, 1] | nu, output per unit of capital (paper)
  human_capital_efficiency: 0.1  # 1/yr | [0.02, 0.3] | mu, growth of productivity per share of output invested (paper)
  depreciation: 0.05  # 1/yr | [0.01, 0.15] | lam (paper)
  initial_labour_supply: 1.05  # 1 | [1, 2] | L0, with labour at 1 (paper)
  population_growth: 0.012  # 1/yr | [0, 0.03] | n (paper)
  initial_wage: 0.22  # 1/yr | (0, 1) | w(0) (paper)
  lowest_wage_fraction: 0.66  # 1 | [0.1, 0.95] | amin, which we read as a fraction of the highest wage share (paper)
  wage_pressure: 60.0  # 1 | [1, 200] | aq, the exponent of employment in wage demands (paper)
  wage_adjustment: 0.15  # 1/yr | [0.01, 1] | lamw (paper)
  adjustment_cost: 0.0  # yr^2 | [0, 10000] | kappa, the cost of changing the shares that are invested. Not in the paper
energy:
  fossil_resources: 10000.0  # GtC | [500, 50000] | c0 (paper)
  fossil_cost: 0.007  # 1/GtC | (0, 1] | wf, while resources are untouched (paper)
  nonfossil_cost: 0.1  # 1/GtC | (0, 1] | wn (paper)
  cost_scale: 1.0  # 1 | [0.1, 5] | es, which takes up the paper's unstated unit of energy. Not in the paper
  switching_cost: 0.0  # yr^2 | [0, 10000] | gam, the cost of changing the non-fossil share of investment. Not in the paper
  initial_emissions: 0.9  # GtC/yr | [0.1, 5] | e0 (paper)
  initial_capital: 0.1  # 1 | (0, 1) | ke0, the energy sector's part of capital (paper)
  initial_nonfossil_capital: 0.001  # 1 | [0, 1) | kn0 (paper)
  efficiency_midpoint: 25.0  # 1 | [0, 200] | h1 of the logistic energy efficiency (paper)
  efficiency_width: 27.5  # 1 | [5, 200] | h2 (paper)
tax:
  scenario_usd_per_tc: 0.0  # USD/tC | [0, 10000] | The scenario's tax, which holds unless you give one
  ramp_start: 2000  # year | [1915, 3000] | The tax rises from zero in this year ... (paper)
  ramp_end: 2020  # year | [1915, 3000] | ... to its level in this one (paper)
  reinvest: 0.0  # 1 | [0, 1] | sigma, the share of revenue put into non-fossil capacity
  leverage: 1.0  # 1 | [0.1, 20] | lev, the capacity that a unit of reinvested revenue brings about. Not in the paper
  conversion: 1.32e-5  # 1/GtC per USD/tC | (0, 0.001] | ctau, which makes the tax a price at the output of about 2000 (paper)
  announcement_year: null  # year | [1915, 3000] | Business learns of the tax and the limits in this year; by default it foresees them
