# @package _global_
# The costs of carbon removal, in US dollars of 2025. A model with other dollars converts them.
removal:
  first_cost: 50.0  # USD_2025/tCO2 | [1, 2000] | r0, the cost of the first tonnes, which stand for forests (chosen)
  flow_scale: 2.65  # GtCO2/yr | [0.5, 100] | Rs: so much more removal raises the cost of the next tonne by a factor of e (fitted to the large models' response to two growing prices)
  storage_scale: 1000.0  # GtCO2 | [100, 100000] | Qs: so does so much more CO2 in storage (chosen)
  adjustment_cost: 2000.0  # USD_2025 yr^3/tCO2 per GtCO2 | [10, 100000] | chir, the cost of building capacity fast (chosen)
  depreciation: 0.05  # 1/yr | [0.01, 0.15] | The rate at which capacity wears out (chosen, like other capital's)
