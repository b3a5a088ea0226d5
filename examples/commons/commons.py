"""Many small herders share one pasture. Each sees that the grass is thin, but not that his own herd thins it."""

import casadi as ca

import madiam


def declare(settings: madiam.Settings) -> madiam.Model:
    model = madiam.Model("Commons", settings, first_year=2025, headline=["herd", "wear"], peaks_until=2075)
    p = model.p.commons
    tax = model.parameter("commons.tax", settings.commons.tax, neutral=0.0)

    herd = model.control("herd", guess=0.5, lower=0, unit="animals")
    wear = model.state("wear", 0.0, unit="1")
    model.rate(wear, herd - p.recovery * wear)

    felt_wear = model.take_as_given("wear as herders see it", wear)
    refund = model.take_as_given("refund", tax * herd)  # each gets the mean, whatever he pays
    income = herd - herd**2 / 2 - p.harm * felt_wear - tax * herd + refund
    model.maximise(ca.exp(-p.discount_rate * model.t) * income)
    return model
