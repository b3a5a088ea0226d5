# @package _global_
welfare:
  discount_rate: null  # 1/yr | [0, 0.1] | Society's pure rate of time preference; by default economy.discount_rate. Where firms invest it changes welfare and the SCC, and no path. A planner follows it
  risk_aversion: null  # 1 | (0, 4] | Society's elasticity of marginal utility; by default economy.risk_aversion
