# The facts about each equation. Its formula is not here: it is printed from the function that computes it.
# An input's bounds are `least`, `above` and `most`. `example` holds inputs and the results that they must give.

EQ-CLM-001:
  title: Warming from CO2 concentration
  field: climate
  weight: critical
  derives_from: [EQ-EMI-001]
  sources: ["IPCC AR6 WG1, chapter 4", Matthews et al. 2009]
  assumptions:
    - One transient climate response, 1.8 K.
    - The ocean adds no lag.
    - CO2 is the only forcing, counted from 278 ppm.
  uncertainty: TCR from 1.2 to 2.4 K.
  notes:
    - The equation has no memory, so it misses the warming that continues at constant concentration.
    - No entry turns emissions into concentration. The climate modules do that.
    - From memory, 1.2 to 2.4 K is AR6's very likely range, so 0.6 K is not one standard deviation.
  inputs:
    C: {meaning: CO2 concentration, unit: ppm, above: 0}
    C0: {meaning: Pre-industrial concentration, unit: ppm, above: 0, default: 278}
    TCR: {meaning: Transient climate response, unit: K, above: 0, default: 1.8}
  results:
    T: {meaning: Warming, unit: K, function: madiam.metrics.formulas.warming}
  example: {inputs: {C: 420}, results: {T: 1.07155}}

EQ-CLM-002:
  title: Remaining carbon budget
  field: climate
  weight: critical
  derives_from: []
  sources: ["IPCC AR6 WG1, Table SPM.2", Friedlingstein et al. 2022]
  assumptions:
    - Budgets count from 2020.
    - Emissions are linear between the given years.
    - Permafrost feedback is partly included.
  uncertainty: ±220 GtCO2.
  notes:
    - The integral is the trapezoid rule, from the first given year to the last.
    - >-
      Subtract CO2 alone, not CO2 equivalents as the original entry suggests. From memory, AR6 budgets already allow
      for other gases, which would then count twice.
  inputs:
    B_total: {meaning: Budget in the first year, unit: GtCO2}
    E: {meaning: CO2 emissions in each year, unit: GtCO2/yr, series: true}
    t: {meaning: Years, unit: yr, series: true}
  results:
    B_rem:
      meaning: Budget left in the last year
      unit: GtCO2
      function: madiam.metrics.formulas.remaining_budget
      condition: emissions_path
  example: {inputs: {B_total: 500, E: [40, 30], t: [2020, 2030]}, results: {B_rem: 150}}

EQ-CLM-003:
  title: Abatement need
  field: climate
  weight: high
  derives_from: [EQ-CLM-002]
  sources: [UNEP Emissions Gap Report 2024, IEA World Energy Outlook 2024]
  assumptions:
    - The reference is current policies, 57.4 GtCO2e in 2025.
    - Emissions follow linear ramps.
    - Land use is counted apart.
  uncertainty: ±3 GtCO2e/yr.
  notes:
    - The need is negative where the target lies above the reference.
    - It is in CO2 equivalents, while the budget that it derives from is in CO2.
  inputs:
    E_ref: {meaning: Reference emissions, unit: GtCO2e/yr, default: 57.4}
    E_target: {meaning: Target emissions, unit: GtCO2e/yr}
  results:
    A: {meaning: Abatement, unit: GtCO2e/yr, function: madiam.metrics.formulas.abatement}
  example: {inputs: {E_target: 33}, results: {A: 24.4}}

EQ-DAM-001:
  title: Damage from warming
  field: damage
  weight: critical
  derives_from: [EQ-CLM-001]
  sources: ["Nordhaus, DICE", Howard and Sterner 2017]
  assumptions:
    - Damage depends on global mean warming alone.
    - There are no tipping points.
  uncertainty: The coefficient runs from 0.001 to 0.01.
  notes:
    - >-
      The original entry credits both the bounded form and the coefficient 0.00267 to DICE-2023, and neither is that
      model's. DICE-2023 is quadratic with 0.003467, which gives 0.031203 at 3 K, a third more. 0.00267 is DICE-2013R's,
      and DICE-2016R has 0.00236. From memory, the bounded form belongs to older versions.
    - Form and coefficient are separate choices, so both forms are given.
  inputs:
    T: {meaning: Warming, unit: K, least: 0}
    coefficient: {meaning: Damage coefficient, unit: 1/K², symbol: '\alpha', least: 0, default: 0.00267}
  results:
    D: {meaning: "Share of output lost, bounded form", unit: share, function: madiam.climate.damage.bounded_quadratic}
    D_quadratic:
      meaning: Share of output lost, as in DICE since 2013
      unit: share
      function: madiam.climate.damage.quadratic
  example: {inputs: {T: 3}, results: {D: 0.023466, D_quadratic: 0.02403}}

EQ-DAM-002:
  title: Average annual loss
  field: damage
  weight: high
  derives_from: []
  sources: [Catastrophe-model practice, Guy Carpenter 2023]
  assumptions:
    - Events are independent.
    - The hazard is stationary.
    - Each sector has one vulnerability.
  uncertainty: 30 to 50% between models.
  notes:
    - The points are sorted by probability first, since the wrong order would flip the sign of the trapezoids.
    - A probability ends at 1, not at infinity as the original integral has it.
    - The sum leaves out both tails of the curve. A lower bound on the rare one is given beside it.
  inputs:
    p: {meaning: Yearly probability that each loss is exceeded, unit: "1", series: true, least: 0, most: 1}
    L: {meaning: Losses, unit: money, series: true, least: 0}
  results:
    AAL:
      meaning: Average annual loss
      unit: money/yr
      function: madiam.metrics.formulas.average_annual_loss
      condition: exceedance_curve
    AAL_tail:
      meaning: The least that rarer events add
      unit: money/yr
      function: madiam.metrics.formulas.rare_tail_loss
  example: {inputs: {p: [0.1, 0.02, 0.01, 0.002], L: [10, 50, 80, 200]}, results: {AAL: 4.17, AAL_tail: 0.4}}

EQ-DAM-003:
  title: Labour lost to heat stress
  field: damage
  weight: medium
  derives_from: [EQ-CLM-001]
  sources: [Kjellstrom et al. 2016, Burke et al. 2015]
  assumptions:
    - The threshold is 27 °C for heavy outdoor work, and 32 °C for light indoor work.
    - Nobody adapts.
  uncertainty: ±40% on the coefficients.
  notes:
    - >-
      The original clamps the sum, not the excess heat, so its square makes the example's loss at 20 °C as large as at
      30 °C. Here the excess is clamped first, and the loss is capped at 1.
    - The smooth form rounds both kinks, for an optimiser.
    - The original gives no coefficients. Those of the example only illustrate.
  inputs:
    WBGT: {meaning: Wet-bulb globe temperature, unit: °C}
    threshold: {meaning: Temperature at which work slows, unit: °C, symbol: 'T_{0}', default: 27}
    beta1: {meaning: Linear coefficient, unit: 1/K, least: 0}
    beta2: {meaning: Quadratic coefficient, unit: 1/K², least: 0}
    epsilon: {meaning: Width of the rounded kinks, unit: K at the threshold; share at the cap, above: 0}
  results:
    H: {meaning: Share of labour lost, unit: share, function: madiam.metrics.formulas.heat_stress}
    H_smooth: {meaning: The same without kinks, unit: share, function: madiam.metrics.formulas.smooth_heat_stress}
  example: {inputs: {WBGT: 30, beta1: 0.02, beta2: 0.005, epsilon: 0.001}, results: {H: 0.105, H_smooth: 0.105}}

EQ-ECO-001:
  title: Carbon price as marginal abatement cost
  field: economics
  weight: critical
  derives_from: [EQ-CLM-003]
  sources: ["IPCC AR6 WG3, chapter 3", IEA Net Zero by 2050]
  assumptions:
    - The cost curve is smooth and convex.
    - The carbon market is competitive.
  uncertainty: 50 to 250 USD/t in 2030, for 1.5 K.
  notes:
    - The bare derivative is in trillion dollars per gigatonne, and needs the factor 1000.
    - The cost must be a yearly one. In Python, formulas.carbon_price differentiates any cost curve.
  inputs:
    A: {meaning: Abatement, unit: GtCO2/yr, least: 0}
    c: {meaning: Yearly cost of abating 1 GtCO2/yr, unit: trillion USD/yr, least: 0}
    theta: {meaning: Exponent of the cost curve, unit: "1", least: 1}
  results:
    C_star:
      meaning: Carbon price
      unit: USD/tCO2
      symbol: 'C^{*}'
      function: madiam.metrics.formulas.power_curve_price
  example: {inputs: {A: 20, c: 0.0025, theta: 2}, results: {C_star: 100}}

EQ-ECO-002:
  title: Output net of damage
  field: economics
  weight: high
  derives_from: [EQ-DAM-001]
  sources: [Solow 1956, Dietz and Stern 2015, Burke et al. 2015]
  assumptions:
    - Returns to scale are constant.
    - Capital's share is 0.35.
    - Damage multiplies output.
  uncertainty: ±0.05 on capital's share.
  notes:
    - The original never defines Omega. It is the share of output that is left, not the damage D.
    - A and alpha mean other things in other entries.
    - DICE-2023 has a share of 0.30. A must be calibrated again whenever the share or the units change.
  inputs:
    A: {meaning: Total factor productivity, unit: as the other units imply, above: 0}
    K: {meaning: Capital, unit: trillion USD, above: 0}
    L: {meaning: Labour, unit: billion people, above: 0}
    alpha: {meaning: Capital's share, unit: share, least: 0, most: 1, default: 0.35}
    D: {meaning: Share of output lost to damage, unit: share, least: 0, most: 1}
  results:
    Y: {meaning: Net output, unit: trillion USD/yr, function: madiam.metrics.formulas.net_output}
  example: {inputs: {A: 5, K: 300, L: 8, D: 0.023466}, results: {Y: 138.886}}

EQ-ECO-003:
  title: Social cost of carbon
  field: economics
  weight: critical
  derives_from: [EQ-DAM-001, EQ-ECO-002]
  sources: [Nordhaus 2017, Stern 2006, US EPA 2023]
  assumptions:
    - Utility has constant relative risk aversion.
    - Pure time preference runs from 0.1% (Stern) to 1.5% (Nordhaus).
  uncertainty: 15 to 400 USD/tCO2.
  notes:
    - >-
      The original discounts money at pure time preference alone, which is not Ramsey discounting. Here damage is
      weighted by marginal utility too. Setting eta to 0 gives the original: 66.67 in the example, and no finite value
      if damage grows with consumption, where the mended form gives 41.67.
    - Damage is in money here, while EQ-DAM-001 gives a share.
    - The optimiser takes the ratio of shadow prices, with the factor 1000 from trillion dollars per gigatonne.
    - The 1.5% is not DICE-2023's rate, which is 0.1% plus a risk term.
  inputs:
    D0: {meaning: Yearly damage from one tonne at the start, unit: USD/tCO2 per yr}
    g_D: {meaning: Growth of that damage, unit: 1/yr, least: -0.5, most: 0.5, default: 0}
    D: {meaning: Yearly damage from one tonne at each time, unit: USD/tCO2 per yr, series: true}
    t: {meaning: Time since the emission, unit: yr, series: true, least: 0, most: 1000}
    rho: {meaning: Pure time preference, unit: 1/yr, least: 0, most: 0.5}
    eta: {meaning: Elasticity of marginal utility, unit: "1", least: 0}
    g: {meaning: Growth of consumption per person, unit: 1/yr, least: -0.5, most: 0.5}
    emissions_price: {meaning: Shadow price of emissions, unit: welfare per GtCO2, symbol: '\lambda_{E}'}
    consumption_price:
      {meaning: Shadow price of consumption, unit: welfare per trillion USD, symbol: '\lambda_{C}', above: 0}
  results:
    SCC:
      meaning: For damage that grows steadily for ever
      unit: USD/tCO2
      function: madiam.metrics.formulas.steady_social_cost
      condition: convergence
    SCC_path:
      meaning: For a given path of damage
      unit: USD/tCO2
      function: madiam.metrics.formulas.path_social_cost
      condition: damage_path
    SCC_shadow:
      meaning: From an optimum's shadow prices
      unit: USD/tCO2
      function: madiam.metrics.equations.social_cost_of_carbon
  example: {inputs: {D0: 1, rho: 0.015, eta: 1.45, g: 0.02}, results: {SCC: 22.7273}}

EQ-FIS-001:
  title: Carbon revenue
  field: fiscal
  weight: medium
  derives_from: [EQ-ECO-001]
  sources: [IMF Fiscal Monitor 2023, World Bank carbon pricing dashboard]
  assumptions:
    - The price is passed through in full.
    - It covers 40% of emissions now, and 75% under ambitious policy.
    - It has no effect on growth.
  uncertainty: ±20 points of coverage, and ±30% of pass-through.
  notes:
    - The original's bare ratio is 10 in the example. It needs the factor 0.1 for percent, or 0.001 for a fraction.
  inputs:
    tau: {meaning: Carbon price, unit: USD/tCO2, least: 0}
    E_covered: {meaning: Emissions that pay it, unit: GtCO2/yr}
    GDP: {meaning: Output, unit: trillion USD/yr, above: 0}
  results:
    R: {meaning: Revenue against output, unit: "% of GDP", function: madiam.metrics.formulas.revenue_percent}
    R_total: {meaning: Revenue, unit: trillion USD/yr, function: madiam.metrics.formulas.carbon_revenue}
  example: {inputs: {tau: 50, E_covered: 20, GDP: 100}, results: {R: 1.0, R_total: 1.0}}

EQ-FIN-001:
  title: Cost of capital with a climate premium
  field: finance
  weight: high
  derives_from: [EQ-ECO-002, EQ-DAM-001]
  sources: [Modigliani and Miller 1958, "IPCC AR6 WG3, chapter 15", GFANZ 2023]
  assumptions:
    - The climate premium is additive.
  uncertainty: The premium runs from 0 to 300 basis points.
  notes:
    - The premium is quoted in basis points and the rest in percent, so it is divided by 100.
    - The original gives its range as both 0 to 200 and 0 to 300.
    - It counts twice if the costs of equity and debt already price climate risk.
  inputs:
    E: {meaning: Equity, unit: money or share, least: 0}
    D: {meaning: Debt, unit: as equity, least: 0}
    R_e: {meaning: Cost of equity, unit: "%/yr"}
    R_d: {meaning: Cost of debt, unit: "%/yr"}
    T_c: {meaning: Corporate tax rate, unit: "%", least: 0, most: 100}
    Delta: {meaning: Climate premium, unit: basis points}
  results:
    WACC:
      meaning: Weighted average cost of capital
      unit: "%/yr"
      function: madiam.metrics.formulas.cost_of_capital
      condition: some_capital
  example: {inputs: {E: 0.6, D: 0.4, R_e: 10, R_d: 5, T_c: 25, Delta: 100}, results: {WACC: 8.5}}

EQ-UNC-001:
  title: Monte Carlo summary
  field: uncertainty
  weight: medium
  derives_from: []
  sources: [Metropolis and Ulam 1949]
  assumptions:
    - There are 2000 draws.
    - Parameters are independent, and normal, triangular or uniform.
  uncertainty: About 2% on the 5th and 95th percentiles.
  notes:
    - The band between percentiles is the spread of outcomes, not a confidence interval for the mean.
    - >-
      Sampling errors are computed from the draws. For 2000 normal ones, the 5th and 95th percentiles have a standard
      error of 0.047 standard deviations.
    - Q(x, q) is linear between the sorted draws, s is their standard deviation, and N their number.
    - This entry takes parameters as independent, while the original of EQ-UNC-002 lists correlations.
  inputs:
    x: {meaning: The outcome of each draw, unit: any, series: true}
    q: {meaning: Levels of the percentiles, unit: "%", series: true, least: 0, most: 100, default: [5, 95]}
  results:
    mean: {meaning: Mean, unit: as x, function: madiam.metrics.equations.mean, condition: several_draws}
    SE_mean: {meaning: Its standard error, unit: as x, function: madiam.metrics.equations.mean_error}
    P: {meaning: Percentiles, unit: as x, function: madiam.metrics.equations.percentile}
    SE_P: {meaning: Their standard errors, unit: as x, function: madiam.metrics.equations.percentile_error}
  example: {inputs: {x: 1..2000}, results: {mean: 1000.5, P: [100.95, 1900.05]}}

EQ-UNC-002:
  title: Abatement net of overlap
  field: uncertainty
  weight: high
  derives_from: []
  sources: [IEA NZE 2023, Luderer et al. 2019]
  assumptions:
    - Measures overlap by 0.22.
    - The overlap is linear in the size of the portfolio.
  uncertainty: The overlap runs from 0.10 to 0.35.
  notes:
    - The result is in GtCO2e/yr, not a fraction as the original says.
    - That range of overlap gives 27 to 19.5 in the example, which is under ±4 and not the stated ±5 to 7.
    - Do not apply it to a model's aggregate abatement rate, which has no overlap.
  inputs:
    A_gross: {meaning: Sum of the measures' abatement, unit: GtCO2e/yr, least: 0}
    delta: {meaning: Overlap, unit: share, least: 0, most: 1, default: 0.22}
  results:
    A_net: {meaning: Net abatement, unit: GtCO2e/yr, function: madiam.metrics.formulas.net_abatement}
  example: {inputs: {A_gross: 30}, results: {A_net: 23.4}}

EQ-EMI-001:
  title: Kaya identity
  field: emissions
  weight: medium
  derives_from: []
  sources: [Kaya 1990, "IPCC AR6 WG3, Figure SPM.4"]
  assumptions:
    - Land use is counted apart.
  uncertainty: None, as it is an identity.
  notes:
    - Billions of people times dollars are billions of dollars, so the bare product is divided by 1000.
    - The drivers multiply. Only their logarithms, and so their growth rates, add.
  inputs:
    P: {meaning: Population, unit: billion people, least: 0}
    g: {meaning: Output per person, unit: USD/yr, least: 0}
    e: {meaning: Energy intensity of output, unit: EJ per trillion USD, least: 0}
    f: {meaning: Carbon intensity of energy, unit: GtCO2/EJ}
  results:
    F: {meaning: Emissions, unit: GtCO2/yr, function: madiam.metrics.formulas.kaya_emissions}
  example: {inputs: {P: 8, g: 12500, e: 6, f: 0.06}, results: {F: 36}}

EQ-EMI-002:
  title: Transition pressure
  field: emissions
  weight: medium
  derives_from: []
  sources: ["The original registry's own weights, set against NGFS Phase IV"]
  assumptions:
    - Scores for pathway, policy, sector emissions and shocks add linearly.
    - Pressure is low below 0.4, and high above 0.7.
  uncertainty: ±0.1 on each weight.
  notes:
    - Scores must lie between 0 and 1, and changed weights are rescaled to sum to 1.
    - The scenarios that the original names should read SSP1-1.9 and SSP5-8.5.
    - It is a reporting index with stepped tiers, so keep it out of an optimisation.
  inputs:
    s1: {meaning: Score for the pathway, unit: "1", least: 0, most: 1}
    s2: {meaning: Score for policy, unit: "1", least: 0, most: 1}
    s3: {meaning: Score for the sector's emissions, unit: "1", least: 0, most: 1}
    s4: {meaning: Score for shocks, unit: "1", least: 0, most: 1}
    w1: {meaning: Weight of the pathway, unit: "1", least: 0, default: 0.4}
    w2: {meaning: Weight of policy, unit: "1", least: 0, default: 0.3}
    w3: {meaning: Weight of the sector's emissions, unit: "1", least: 0, default: 0.2}
    w4: {meaning: Weight of shocks, unit: "1", least: 0, default: 0.1}
  results:
    I: {meaning: Index, unit: "1", function: madiam.metrics.formulas.transition_pressure, condition: some_weight}
    tier: {meaning: Its tier, unit: "-", function: madiam.metrics.formulas.pressure_tier}
  example: {inputs: {s1: 1, s2: 0.5, s3: 0.6, s4: 0}, results: {I: 0.67, tier: medium}}
