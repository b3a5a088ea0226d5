"""A town loads a shallow lake with phosphorus. It gains from the farming that does it, and loses from murky water."""

import casadi as ca

import madiam


def declare(settings: madiam.Settings) -> madiam.Model:
    model = madiam.Model(
        "Shallow lake", settings, first_year=2025, headline=["phosphorus", "loading"], peaks_until=2125
    )
    p = model.p.lake

    x = model.state("phosphorus", p.initial_phosphorus, unit="relative")
    u = model.control("loading", guess=0.05, lower=1e-6, scale=0.1, unit="relative/yr")
    spill = model.probe("spill")

    recycling = x**2 / (1 + x**2)  # from the mud, once the water is rich
    model.rate(x, u + spill.flow - p.outflow * x + recycling)
    discount = ca.exp(-p.discount_rate * model.t)
    model.maximise(discount * (ca.log(u) - p.harm * x**2))

    if settings.lake.limit is not None:
        model.constraint("phosphorus limit", x, upper=p.limit, unit="relative", setting="lake.limit")
    model.output("loading_price", -spill.price / discount, "Shadow price of loading", "utility per unit")
    return model
