# The words of the explorer and of a sweep's page. Hydra does not read this file. One of the same name in your --config-dir adds to it.
#
# Under `settings`, a key may have * as a wildcard, and later entries add to earlier ones.
#   heading  puts the control among the main ones, in the order of this file
#   label, help, unit  are what the reader sees
#   title    stands for the label where no heading is above it, as on the axis of a sweep
#   options  names the choices of a list, or makes one of a number
#   empty    is what a box with no value says
#   percent  shows a fraction in percent
#   slider   is the slider's range, or false for none. Any allowed value can still be typed
#   carries  names a year that keeps its distance to this one
#   needs    names other settings, each with the values under which this one acts; [] means any but null
#   first    is what a path starts with when it is turned on
#   hidden   keeps a setting off the page
settings:
  "*growth": {percent: true}
  "*_share": {percent: true}
  "*decline": {percent: true}
  "*slowdown": {percent: true}
  "*convergence": {percent: true}
  "*depreciation": {percent: true}
  "*discount_rate": {percent: true}
  "*saving": {percent: true}
  "*premium": {percent: true}
  "*fraction": {percent: true}
  "*probability": {percent: true}
  "time.*": {slider: false}
  "solver.*": {slider: false}
  "tax.scenario_*": {hidden: true}
  "damage.variants.*": {hidden: true}
  tax.factor: {hidden: true}
  tax.exchange_rate: {hidden: true}

  tax.usd_per_tco2: {heading: Carbon price, label: Carbon price, slider: [0, 1000], help: What emitters pay for each tonne of CO2.}
  tax.usd_per_tc: {heading: Carbon price, label: Carbon price, slider: [0, 2000], help: "For each tonne of carbon, which is 3.66 tonnes of CO2."}
  tax.growth: {heading: Carbon price, label: Rise of the price, title: Price growth, slider: [-0.02, 0.1], help: Above inflation.}
  tax.growth_until: {heading: Carbon price, label: The price rises until, title: End of price growth, help: From then on it stays constant.}
  tax.ramp_start: {heading: Carbon price, label: The policy starts in, title: Start of the policy, slider: [1915, 2100], carries: tax.ramp_end, help: A price or a subsidy is phased in from zero.}
  tax.ramp_end: {heading: Carbon price, label: It is phased in by, title: End of the phase-in, slider: [1915, 2100], help: The year in which it reaches its level.}
  subsidy.usd_per_tco2: {heading: Subsidy and cap, label: Subsidy for non-fossil energy, slider: [0, 200], help: For each tonne of CO2 that fossil energy would have emitted in its place.}
  cap.gtco2: {heading: Subsidy and cap, label: Cap and trade, first: [[2025, 2070], [42.2, 0]], help: "Permits for net CO2 are auctioned. You give the cap for some years. It runs in a line between them, and then stays."}
  cap.banking: {heading: Subsidy and cap, label: Permits can be banked, needs: {cap.gtco2: []}, help: Firms may keep unused permits for later.}
  tax.reinvest: {heading: Use of the revenue, label: Invested in non-fossil energy, title: Revenue reinvested, percent: true, help: The share of the revenue that builds non-fossil capacity.}
  tax.to_business: {heading: Use of the revenue, label: "Of the rest, to business", title: Rebate to business, percent: true, help: It cuts taxes on business. Households get what is left.}
  regions.policy:
    heading: Cooperation
    label: Who chooses abatement
    options: {cooperative: All together, nash: Each for itself, none: Nobody}
    help: A carbon price takes the place of this choice.
  regions.weights:
    heading: Cooperation
    label: What counts equally
    options: {negishi: Each dollar, equal: Each person}
    needs: {regions.policy: [cooperative]}
    help: Negishi weights count a dollar the same in rich and poor regions. Equal weights favour the poor.
  permits.allocation:
    heading: Cooperation
    label: Permits are shared out
    options: {none: Not at all, grandfathering: By today's emissions, per_head: Equally per head, convergence: Towards equal per head, ability_to_pay: By ability to pay}
    needs: {regions.policy: [cooperative]}
    help: "Regions trade the permits, so the rule moves money between them."
  limits.warming: {heading: Limits, label: Warming limit, slider: [1.3, 4], help: "A ceiling that the model must obey, with no price to enforce it. Leave it empty for none."}
  limits.co2_ppm: {heading: Limits, label: CO2 limit, needs: {plan.optimise: [true]}, help: A ceiling on the concentration in the air.}
  regions.ssp:
    heading: Assumptions
    label: Population and growth
    options: {1: "SSP1, sustainable", 2: "SSP2, middle road", 3: "SSP3, rivalry", 4: "SSP4, inequality", 5: "SSP5, fossil-fuelled"}
    help: The shared socioeconomic pathways of the IPCC's scenarios.
  regions.money: {heading: Assumptions, label: Incomes are compared at, options: {market: Exchange rates, ppp: Purchasing power}, help: Poor regions weigh more at purchasing power.}
  climate.sensitivity: {heading: Assumptions, label: Climate sensitivity, slider: [1.5, 6], help: The warming that twice the CO2 brings in the end. The IPCC's best estimate is 3 °C.}
  damage.coefficient: {heading: Assumptions, label: Damage coefficient, percent: true, help: "The output that is lost at 1 °C. With a quadratic function, 3 °C costs nine times as much."}
  damage.factor: {heading: Assumptions, label: Damage multiplier, help: "2 doubles the damage in every region."}
  energy.nonfossil_cost_scale: {heading: Assumptions, label: Cost of non-fossil energy, percent: true, slider: [0.5, 2], help: "At 100%, more of it costs as much as fossil energy does in 2025."}
  energy.learning_rate: {heading: Assumptions, label: Learning rate, percent: true, help: The fall in non-fossil costs with each doubling of the capacity built.}
  removal.first_cost: {heading: Assumptions, label: Cost of carbon removal, slider: [10, 500], help: "Of the first tonnes, as by forests. More removal costs more."}
  welfare.discount_rate: {heading: Assumptions, label: Society's time preference, empty: as below, slider: [0, 0.04], help: "How much less next year's welfare counts when a policy is judged."}
  economy.discount_rate: {heading: Assumptions, label: Pure time preference, slider: [0, 0.04], help: How much less next year counts to those who invest. It moves saving and growth too.}
  economy.risk_aversion: {heading: Assumptions, label: Elasticity of marginal utility, slider: [0.5, 3], help: "The higher it is, the less a dollar counts to richer generations."}

  market.capped: {heading: Emission trading, label: Emissions are capped, help: Generators then need an allowance for each tonne of CO2.}
  market.cap_mt: {heading: Emission trading, label: Emission cap, slider: [250, 500], needs: {market.capped: [true], market.allowance_price: [null]}, help: For all power plants together.}
  market.allowance_price: {heading: Emission trading, label: Fixed allowance price, slider: [0, 150], help: It takes the place of the cap. Leave it empty to let the cap set the price.}
  market.industry_pricing:
    heading: Contracts
    label: Industry pays
    options: {marginal: The market price, regional: One average cost, zonal: Its zone's average cost}
    help: An average cost is that of the plants which are reserved for industry.
  market.selection:
    heading: Contracts
    label: Plants reserved for it
    title: Plants reserved for industry
    options: {pro_rata: A slice of all, cheapest: The cheapest, dearest: The dearest, published: As in the paper}
    needs: {market.industry_pricing: [regional, zonal]}
    help: "The market leaves this open, so each rule gives another equilibrium."
  market.industry_elasticity: {heading: Demand, label: Industry's price elasticity, slider: [-2, -0.1], help: "At -1, a price that is 1% higher lowers demand by 1%."}
  market.other_elasticity: {heading: Demand, label: Others' price elasticity, slider: [-1, -0.01], help: The same for households and all other consumers.}
  market.contract_prices: {needs: {market.selection: [published]}}

  welfare.risk_aversion: {label: Society's elasticity of marginal utility, empty: the same, help: "If empty, it is that of the investors."}
  limits.warming_from: {label: The warming limit holds from, needs: {limits.warming: []}, help: Before this year warming may overshoot it.}
  limits.co2_from: {label: The CO2 limit holds from, needs: {limits.co2_ppm: []}}
  limits.budget_gtco2: {label: Carbon budget, needs: {plan.optimise: [true]}, slider: [100, 5000]}
  limits.budget_from: {label: The budget counts from, needs: {limits.budget_gtco2: []}, help: "If empty, from the model's first year."}
  limits.budget_until: {label: The budget counts until, needs: {limits.budget_gtco2: []}, help: "If empty, until the end of the run."}
  limits.net_zero_year:
    label: Net zero from
    slider: [2040, 2150]
    needs: {model.family: [netzero, regional, dice, dice2013r, dice2016r, dice2023, dice_hansel2020]}
  study.until: {title: Last year of the limit}
  study.learn_year: {title: Year of learning}
  study.samples: {title: Number of draws}
  study.budget_gtco2: {title: Carbon budget}
  study.chance: {title: Chance of holding the limit, percent: true}
  indicators.budget_gtco2: {label: Budget that reports track}
  tax.announcement_year: {label: The policy is announced in, slider: [1915, 2100]}
  economy.own_damage: {label: Own damage that firms weigh, percent: true, help: "A small firm ignores the damage that its emissions do. At 100%, business weighs all of it."}
  economy.own_learning: {label: Own learning that firms weigh, percent: true, help: "A small firm ignores that its non-fossil capacity lowers everyone's costs. At 100%, business weighs all of that."}
  economy.population_growth: {help: In the model's first year.}
  economy.population_time: {label: Time in which population growth fades, help: ""}
  energy.cost_floor: {percent: true, help: The share of the non-fossil cost that no learning removes.}
  energy.demand_rise: {percent: true, help: By so much energy use per worker grows before it saturates (chosen).}
  energy.technical_progress: {percent: true, help: "The fall in non-fossil costs with time alone (chosen)."}
  energy.efficiency_midpoint: {help: "The level of productivity at which energy efficiency rises fastest."}
  energy.efficiency_width: {help: "The range of productivity over which energy efficiency rises."}
  forcing.initial: {label: Non-CO2 forcing in 2025, help: ""}
  forcing.with_fossil: {label: Non-CO2 forcing with fossil fuels, help: The level to which it tends at today's fossil emissions (fitted).}
  forcing.without_fossil: {label: Non-CO2 forcing without fossil fuels, help: The level to which it tends with no fossil emissions (fitted).}
  removal.flow_scale: {help: "So much more removal a year makes the next tonne 2.7 times as dear (fitted)."}
  removal.storage_scale: {help: "So much more CO2 in storage makes the next tonne 2.7 times as dear (chosen)."}
  climate.start: {label: Initial state, options: {auto: The usual one, zero: Pre-industrial, spun_up: After past emissions}, help: ""}
  climate.preindustrial_response: {title: Pre-industrial residence time of CO2, help: The years that a tonne of CO2 spends in the air within a century.}
  climate.response_per_gtc: {label: Weakening of sinks with uptake, help: CO2 stays longer in the air as land and ocean fill up.}
  climate.response_per_airborne_gtc: {label: Weakening of sinks with CO2, help: CO2 stays longer in the air the more there is.}
  climate.response_per_k: {label: Weakening of sinks with warming, help: CO2 stays longer in the air in a warmer world.}
  climate.response_cap: {label: Ceiling on the weakening of sinks, help: The most years that a tonne of CO2 spends in the air within a century.}
  damage.quadratic_coefficient: {percent: true, help: The weight of squared warming in the loss of output.}
  damage.bounded: {label: Damage stays below all of output, help: ""}
  steeper_damage.coefficient: {label: Damage at 1 °C, percent: true, help: "The output that is lost at 1 °C. At 3 °C the loss is 27 times as large."}
  adaptation.cost: {label: Cost of full adaptation, percent: true, slider: [0.01, 0.5]}
  adaptation.exponent: {label: Steepness of adaptation costs, help: ""}
  tipping.hazard: {label: Yearly chance of tipping, percent: true, slider: [0, 0.02], help: For each degree of warming above the threshold.}
  tipping.threshold: {slider: [0, 4]}
  tipping.loss: {label: Output lost for good, percent: true, slider: [0, 0.5]}
  tipping.years: {label: The loss builds up over, help: ""}
  permits.convergence_year: {needs: {permits.allocation: [convergence]}, help: The year from which permits are equal per head.}
  inequality.cost_elasticity: {help: "How abatement costs and carbon payments rise with income within a region. At 1 all lose the same share."}
  emissions.late_intensity_growth: {title: Growth of carbon intensity after 2100, help: The growth of emissions per dollar after 2100.}
  "emissions.intensity_growth_by_ssp.*": {hidden: true}
  abatement.cost: {label: Price of half the deepest cut, help: In a region with average costs (fitted).}
  abatement.deepest_cut: {percent: true, help: The share of emissions that an unbounded price would cut. Above 100% is net removal (fitted).}
  abatement.first: {label: Abatement in the first period, percent: true, help: ""}
  abatement.first_rule: {label: How the first abatement rate binds, options: {fixed: Exactly, at_most: As a ceiling, free: Not at all}, help: ""}
  abatement.lowest: {label: Lowest abatement rate, percent: true, help: ""}
  abatement.full_from: {label: Full abatement from, help: ""}
  abatement.cost_exponent: {help: "The higher it is, the more steeply costs rise with abatement."}
  abatement.has_price_ceiling: {label: The carbon price has a ceiling, help: As in the scenario with little or no policy.}
  abatement.price_ceiling: {label: Price ceiling at the start, help: ""}
  abatement.ceiling_before: {label: The price ceiling ends in, help: ""}
  abatement.backstop_decline: {title: Fall of the backstop price, help: The fall in the cost of full abatement.}
  abatement.early_backstop_decline: {title: Fall of the backstop price before 2050, help: The fall in the cost of full abatement before 2050.}
  abatement.gas_factor: {label: "Cost with other gases, in 2020", help: The cost of abating all gases over that of CO2 alone.}
  abatement.gas_factor_2100: {label: "Cost with other gases, from 2100", help: The cost of abating all gases over that of CO2 alone.}
  economy.final_population: {help: The level that population approaches.}
  economy.population_convergence: {help: How fast population approaches its final level.}
  economy.late_saving: {label: Saving rate in the last periods, help: ""}
  economy.late_saving_from: {label: The last saving rate holds from, help: ""}
  economy.welfare_scale: {help: It multiplies welfare and changes no path.}
  economy.welfare_offset: {help: It is added to welfare and changes no path.}
  economy.growth_deviation: {label: Uncertainty of consumption growth, percent: true, help: Its standard deviation. It lowers the discount rate.}
  economy.precaution_until: {label: Uncertainty of consumption grows until, help: ""}
  economy.constant_discounting: {help: "Discount by time preference alone, with no allowance for risk."}
  economy.lowest_wage_fraction: {help: "The lowest wage share, over the highest."}
  economy.wage_adjustment: {help: How fast wages follow what workers demand.}
  economy.initial_labour_supply: {help: "The labour supply, over the number employed."}
  emissions.calibration_output: {label: Output at the start, help: It only sets the first carbon intensity.}
  emissions.calibration_emissions: {label: Emissions at the start, help: They only set the first carbon intensity.}
  emissions.calibration_abatement: {label: Abatement at the start, percent: true, help: It only sets the first carbon intensity.}
  emissions.land: {label: Land-use emissions}
  emissions.land_decline: {label: Fall in land-use emissions}
  emissions.intensity_slowdown: {title: Slowdown of the fall in carbon intensity, help: How fast the fall in carbon intensity fades.}
  emissions.final_intensity_growth: {title: Final growth of carbon intensity, help: The rate to which the growth of carbon intensity tends.}
  land.emissions: {label: Land-use emissions}
  land.decline: {label: Fall in land-use emissions, help: ""}
  forcing.first: {label: Other forcing at the start, help: Of all but CO2 and the gases that can be abated.}
  forcing.from_2100: {label: Other forcing from 2100}
  forcing.abatable: {label: Forcing of the abatable gases, help: At the start.}
  forcing.adjustment_time: {help: The time that non-CO2 forcing takes to follow fossil emissions (chosen).}
  climate.first_carbon: {label: Carbon in the air at the start, help: ""}
  climate.first_warming: {label: Warming at the start, help: ""}
  climate.doubling_forcing: {label: Forcing of doubled CO2}
  climate.preindustrial_ppm: {label: Pre-industrial CO2}
  climate.forcing_scale: {title: Scale of CO2 forcing, help: It multiplies the forcing of CO2.}
  climate.state_sensitivity: {title: Sensitivity of the initial climate state, help: The climate sensitivity for which the initial state was worked out.}
  climate.forcing_2025: {label: Forcing in 2025, help: It keeps that year's warming the same under another sensitivity.}
  calibration.niccs_sensitivity: {title: Climate sensitivity of NICCS, hidden: true}
  damage.valid_to: {label: Warn if warming passes, help: The damage function says little beyond this.}
  solver.max_seconds: {label: Time limit, empty: "300", help: A solve that takes longer is stopped.}
  time.degree: {label: Collocation points in each step, help: ""}
  time.late_from: {label: Longer steps from, help: For an uneven time grid. Give the late step too.}
  time.late_step: {help: For an uneven time grid. Give its first year too.}

  # Those whose keys would make a poor title in the chart of a sensitivity study.
  climate.co2_per_c: {title: Tonnes of CO2 in a tonne of carbon}
  climate.gtc_per_ppm: {title: Carbon in a ppm of CO2}
  climate.preindustrial_carbon: {title: Pre-industrial carbon in the air}
  climate.upper_carbon: {title: Equilibrium carbon in the upper ocean}
  climate.deep_carbon: {title: Equilibrium carbon in the deep ocean}
  climate.upper_transfer: {title: Carbon transfer to the upper ocean}
  climate.deep_transfer: {title: Carbon transfer to the deep ocean}
  climate.surface_speed: {title: Speed of surface warming}
  climate.deep_speed: {title: Speed of deep-ocean warming}
  climate.ocean_heat_loss: {title: Heat loss to the deep ocean}
  climate.surface_capacity: {title: Heat capacity of the surface}
  climate.deep_capacity: {title: Heat capacity of the deep ocean}
  climate.early_warming: {title: Warming before 1850-1900}
  climate.warming_today: {title: Warming in 2025}
  climate.highest_warming: {title: Numerical safeguard on warming}
  climate.fertilisation: {title: CO2 fertilisation of land}
  climate.primary_production: {title: Primary production of land}
  climate.slow_share: {title: Slow share of warming}
  abatement.backstop_price: {title: Backstop price}
  abatement.ceiling_growth: {title: Growth of the price ceiling}
  emissions.initial_cumulative: {title: Fossil carbon burnt before the start}
  emissions.intensity_growth: {title: Initial growth of carbon intensity}
  emissions.long_run_intensity_growth: {title: Long-run growth of carbon intensity}
  emissions.other_gases: {title: Emissions of other gases in 2020}
  emissions.other_gases_2100: {title: Emissions of other gases from 2100}
  forcing.other: {title: Non-CO2 forcing}
  forcing.abatable_per_emission: {title: Forcing per emission of other gases}
  forcing.abatable_persistence: {title: Persistence of other gases' forcing}

# A title, or a title and what the page says below it. Otherwise that is the first sentence of the file.
model:
  netzero: [MADIAM net zero, "Small firms respond to a carbon price, a subsidy or a cap from 2025 on, and can remove carbon. It is our own model."]
  regional: [Regions from 2025, "RICE on today's data: regions that cooperate, or act each for itself. It is our own model."]
  dice2023: [DICE-2023, "Barrage and Nordhaus (2024). A planner weighs the cost of abatement against climate damage."]
  dice2016r: [DICE-2016R, "Nordhaus (2017). A planner weighs the cost of abatement against climate damage."]
  dice2013r: [DICE-2013R, "Nordhaus (2014). A planner weighs the cost of abatement against climate damage."]
  dice_hansel2020: [DICE as updated by Hänsel et al., "Hänsel et al. (2020): DICE-2016R with a newer climate and higher damage."]
  dice: [DICE in continuous time, "Our own form of DICE-2016R, which takes any climate module."]
  rice2010: [RICE-2010, "Nordhaus (2010): DICE for twelve regions."]
  madiam: [MADIAM as published, "Barth and Hasselmann's model from 1915 on, reconstructed from their paper."]
  madiam2025: [MADIAM from 2025 (superseded), "Our first extension of MADIAM. MADIAM net zero has taken its place."]
  carbonworld: [CarbonWorld, "Machanick, Liebman and Fritzson: plans for cutting emissions, and what they do to energy prices."]
  emissions: [WITNESS emissions module, "Emissions that follow from given paths of output and abatement."]
  power_market: [European power market, "Oggioni and Smeers (2009): emission trading, and contracts for electricity-intensive industry."]
scenario:
  today: [Your own policy, "The world of 2025, with no policy until you set one."]
  no_policy: No policy
  rising_price: [Rising carbon price, "100 USD/tCO2 by 2030, and then 2% more each year."]
  net_zero_2050: Net zero by 2050
  net_zero_2070: Net zero by 2070
  cap: Cap and trade
  subsidy: Subsidy for non-fossil energy
  to_business: Revenue to business
  to_households: Revenue to households
  reinvest: Revenue reinvested
  delay10: The price ten years late
  optimal: Optimal policy
  base: Little or no policy
  limit1_5: Warming held to 1.5 °C
  limit2: Warming held to 2 °C
  limit2_5: Warming held to 2.5 °C
  paris: The Paris pledges
  high_damage: High damage
  discount1: Discount rate of 1%
  discount2: Discount rate of 2%
  discount3: Discount rate of 3%
  discount4: Discount rate of 4%
  discount5: [Discount rate of 5%, A constant discount rate of 5% on goods.]
  nordhaus: Nordhaus's discounting
  stern: Stern's discounting
  stern_recalibrated: "Stern's discounting, recalibrated"
  median_expert: The median expert's discounting
  r2: Lower damage (DICE-2016R2)
  nash: Each region for itself
  utilitarian: "Cooperation, with equal weights"
  workbook: As in Nordhaus's workbook
  cwb: [No tax, "Business weighs climate damage by itself. This is the paper's baseline."]
  no_damage: No climate damage
  tax100: 100 USD/tC, paid to consumers
  tax10_reinvest: 10 USD/tC, reinvested
  none: No mitigation
  early: Saving energy first
  late: Saving energy last
  ets_r: Emission trading
  nets_r: No emission trading
  ets_rac: Trading, with one regional contract
  ets_zac: Trading, with contracts by zone
climate:
  fair2: FaIR 2
  fair: FaIR as in DICE-2023
  three_box: DICE-2016R's climate
  cdice: CDICE
  cdice_giss: CDICE, weak warming
  cdice_hadgem: CDICE, strong warming
  cdice_loveclim: CDICE, fast carbon uptake
  cdice_mesmo: CDICE, slow carbon uptake
  niccs: NICCS
  niccs_historical: NICCS, fitted to observed CO2
  linear: Linear response
damage:
  by_region: [By region, Each region has its own damage function.]
  quadratic: Quadratic, as in DICE
  bounded: Quadratic, bounded
  howard_sterner: [Howard and Sterner (2017), From a meta-analysis of damage estimates.]
  kalkuhl_wenz: [Kalkuhl and Wenz (2020), "From regional data. Warming lowers the level of output, not its growth."]
  weitzman: [Weitzman's catastrophic damage, Half of output is lost at 6 °C. It is fitted to no data.]
  level_and_rate: [Level and speed of warming, That of Barth and Hasselmann.]
only_for:  # the model families that take a file, where others would refuse it
  damage/by_region: [regional]
part:
  adaptation: Adaptation
  removal: [Carbon removal, "CO2 can be taken from the air, at a rising cost."]
  steeper_damage: Steeper damage
  tipping: Tipping points
