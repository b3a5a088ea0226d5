"""A user's model with a closed form: a firm abates the share (price + harm) / 400 of 40 Gt."""

import casadi as ca

import madiam
from madiam import policy
from madiam.units import CO2_PER_C


def declare(settings):
    model, toy = madiam.Model("Priced", settings, first_year=2020, discrete=True), settings.toy
    model.price_year, price = toy.price_year, ca.SX(0)
    if toy.tax != "none":
        path = None if toy.tax == "level" else policy.tax_path(model)
        price = (policy.tax_level(model) if path is None else path) / CO2_PER_C
    if toy.tax == "indexed":
        model.tax_basis, price = "at the output of 2020", price * 1.02**model.t
    abated = model.control("abated", 0.1)
    damage = 0.05 * (1 - abated)
    damage = model.define("damage", damage) if toy.names_damage else damage
    model.grow(model.state("stock", 0.0), 1 - abated)
    model.maximise(-(200 * abated**2 + price * (1 - abated)) / 400 - damage)
    model.output("emissions_gtco2", 40 * (1 - abated), "Emissions", "GtCO2/yr")
    model.output("carbon_price_usd_per_tco2", price, "Price", "USD/tCO2")
    model.output("damage_share", damage, "Damage", "share")
    return model
