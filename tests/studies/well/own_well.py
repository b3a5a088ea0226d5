"""A well of 10 units is drawn on for ten years. The run fails if the demands add up to more than 1 a year."""

import madiam


def declare(settings):
    model = madiam.Model("Well", settings, first_year=2020)
    p = model.p.well
    water, garden = model.state("water", 10.0, lower=0.0, safeguard=True), model.control("garden", 0.0, lower=0)
    model.rate(water, -model.define("demand", p.farm + p.town + garden) + p.rain)
    model.maximise(-p.weight * (garden - 1) ** 2)
    return model


def leak(model):
    model.add("demand", model.p.leak.size)
