"""A user's model with instruments of its own, and closed forms: firms abate the share fee / BACKSTOP."""

import casadi as ca

import madiam

EMISSIONS, BACKSTOP, OUTPUT = 40.0, 500.0, 100.0
FIRST_WARMING, WARMING_PER_GT = 1.4, 0.0005


def declare(settings):
    model = madiam.Model("Abater", settings, 2025, discrete=True)
    p, fee = model.p.economy, settings.fee
    model.register(
        madiam.Instrument(
            "fee",
            ("fee.level", "fee.levels"),
            level="fee.level",
            unit="USD/tCO2",
            growth="fee.growth",
            path=("fee.years", "fee.levels"),
            sources=("fee.level", "fee.levels"),
        )
    )
    model.register(madiam.Instrument("grant", ("grant.level",), level="grant.level", unit="USD/tCO2"))
    if fee.levels is None:
        price = model.parameter("fee.level", fee.level or 0.0, neutral=0.0) * ca.exp(model.p.fee.growth * model.t)
    else:
        levels = [model.parameter(f"fee.levels.{i}", level, neutral=0.0) for i, level in enumerate(fee.levels)]
        price = madiam.shapes.through(model, fee.years, levels)
    grant = model.parameter("grant.level", settings.grant.level, neutral=0.0)

    abated = model.control("abated", 0.0, lower=-50, upper=50)
    emissions, cost = EMISSIONS * (1 - abated), EMISSIONS * BACKSTOP * abated**2 / 2000
    warming = model.state("warming_k", FIRST_WARMING, unit="K", label="Warming")
    model.grow(warming, WARMING_PER_GT * emissions)
    model.constraint("solvency", abated, lower=ca.if_else(price > p.ruin, 60, -60))
    model.maximise(-cost - (price + grant * (1 - grant / 200)) * emissions / 1000)

    windfall = p.windfall * ca.exp(-(((price - 400) / 100) ** 2))
    model.output("emissions_gtco2", emissions, "Emissions", "GtCO2/yr")
    model.output("fee_level", price, "Fee", "USD/tCO2")
    consumption = OUTPUT * ca.exp(-(cost + p.harm * emissions / 1000 - windfall) / OUTPUT)
    model.output("consumption_tn_usd", consumption, "Consumption", "trillion USD/yr")
    model.output("weight", ca.exp(-p.discount_rate * model.t), "Weight of utility", "1")
    return model
