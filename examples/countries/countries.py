"""Countries gain from their own emissions, and are harmed by the stock that all of them build up."""

import casadi as ca

import madiam


def declare(settings: madiam.Settings) -> madiam.Game:
    own = settings.countries
    game = madiam.Game("Countries", settings, 2025, own.names, club=own.club or (), peaks_until=2075)
    p = game.p.countries

    emissions = game.control("emissions", game.each(0.5), lower=0, unit="t/yr", label="Emissions")
    stock = game.common("stock", 0.0, unit="t")
    game.rate(stock, game.total("world emissions", emissions) - p.decay * stock)

    income = emissions - emissions**2 / 2 - ca.vertcat(*p.harm) * stock
    game.maximise(ca.exp(-p.discount_rate * game.t) * income)
    return game
