# @package _global_
# Oggioni and Smeers (2009), CEJOR 17, 181-217. The built-in tables are in configs/power_market/.
defaults:
  - _self_
  - /scenario: ets_r
  - optional /family: power_market
model:
  name: power_market
  _target_: madiam.models.power.run
  lacks: [control_problem, climate_module]
market:
  industry_pricing: marginal  # - | one of marginal, regional, zonal | What industry pays: its zone's marginal price, or the average cost of plant reserved in the whole region or in its own zone
  selection: pro_rata  # - | one of pro_rata, cheapest, dearest, published | Which of the many average-cost equilibria is reported. pro_rata is our rule, not the paper's
  contract_prices: null  # EUR/MWh | [0, 10000] or list | Prices that selection=published imposes and verifies in place of the paper's: one, or a list with one for each zone that has industry
  capped: true  # - | flag | Whether emissions are capped
  cap_mt: 397.382225  # Mt CO2/yr | (0, 100000] | Emission cap (Oggioni and Smeers 2009)
  allowance_price: null  # EUR/t | [0, 1000] | A given allowance price in place of the cap; the paper tries 20 and 70
  industry_elasticity: -1.0  # 1 | [-20, -0.001] | Price elasticity of industry's demand at the reference price (Oggioni and Smeers 2009, who also try -0.8)
  other_elasticity: -0.1  # 1 | [-20, -0.001] | Price elasticity of everyone else's demand at the reference price (Oggioni and Smeers 2009)
  reference_price: 40.0  # EUR/MWh | [1, 1000] | The price at which the demand table holds (Oggioni and Smeers 2009)
  season_weights: equal  # - | one of equal, hours | How industry averages marginal prices over seasons: equal gives the paper's tables, hours is its equations 16-19
  plants: null  # - | file | Replaces the built-in plants. Columns: zone, technology, capacity_mw, fuel_cost_eur_per_mwh, emissions_t_per_mwh and, for contracts, fixed_cost_eur_per_mwh
  demand: null  # - | file | Replaces the built-in demand. Columns: zone, industry_mw, and <season>_mw for everyone else in each season
  lines: null  # - | file | Replaces the built-in network, which is a reconstruction. Columns: from_node, to_node, reactance, limit_mw and, optionally, line
  seasons: null  # - | file | Replaces the built-in summer and winter. Columns: season, hours
  nodes: null  # - | file | Where the figure draws each node. Columns: node, x, y
  select: null  # - | free | Picks rows of your tables by the values in their columns, as in {Scenario:High}. A table without that column is read whole
  year: 2005  # year | whole [1900, 2200] | Labels the results and changes no figure. The year of the paper's data, from memory
  passes: 300  # - | whole [1, 10000] | Most dispatch solves in each attempt to find an equilibrium
