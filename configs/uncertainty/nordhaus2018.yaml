# For DICE-2016R: Nordhaus (2018), "Projections and Uncertainties about Climate Change in an Era of Minimal Climate
# Policies", AEJ: Economic Policy 10(3). The numbers are as MimiDICE2016R2 quotes them from the paper's program.
# They are not cut off there; here each is cut to its setting's range.
climate.sensitivity: {kind: lognormal, median: 3.0222, sigma: 0.2646, source: Nordhaus (2018)}  # exp(1.106)
damage.coefficient: {kind: normal, mean: 0.00227, sd: 0.001135, min: 0, source: Nordhaus (2018)}
economy.productivity_growth: {kind: normal, mean: 0.076, sd: 0.056, source: Nordhaus (2018)}
emissions.intensity_growth: {kind: normal, mean: -0.0152, sd: 0.0032, source: Nordhaus (2018)}
climate.upper_carbon: {kind: lognormal, median: 347.58, sigma: 0.2649, source: Nordhaus (2018)}  # exp(5.851)
