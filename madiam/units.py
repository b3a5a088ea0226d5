"""Unit conversions, each defined once."""

CO2_PER_C = 3.664  # tonnes of CO2 in a tonne of carbon
C_PER_CO2 = 12 / 44  # by whole atomic masses, for models whose values were set so. It is 0.07% below 1 / CO2_PER_C
GTC_PER_PPM = 2.123
PREINDUSTRIAL_PPM = 278.0
USD_PER_T = 1000.0  # one trillion dollars per gigatonne, in dollars per tonne
HOURS_PER_YEAR = 8760.0
