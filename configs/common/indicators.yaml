# @package _global_
indicators:
  budget_gtco2: 500.0  # GtCO2 | (0, 100000] | The budget that the report tracks. It constrains nothing. IPCC AR6 for 1.5 K, from memory
  budget_year: 2020  # year | [1700, 4000] | The year from which that budget counts
