"""The economy of both MADIAMs that start in 2025: small firms, learning, a carbon price and the uses of its revenue.

A model makes an `Economy`, calls each of its methods once, and adds its own energy sector between them.
"""

from collections.abc import Callable
from math import inf
from typing import Any

import casadi as ca

from madiam.climate import add_climate, damage_share
from madiam.control.shapes import cies
from madiam.metrics.equations import social_cost_of_carbon
from madiam.model import Model
from madiam.models.madiam import equations as paper
from madiam.models.madiam import numerics
from madiam.models.madiam.shared import Growth, maximise_dividends, once_announced, phase_in
from madiam.models.madiam2025 import equations as eq
from madiam.policy import add_limits, tax_level, tax_path, tax_source
from madiam.units import CO2_PER_C, USD_PER_T
from madiam.welfare import preferences


class Economy:
    """Output y relative to 2025 and Y in trillion USD/yr, fossil emissions e, resources c and experience N.

    `columns` collects the values of the result's columns.
    """

    def __init__(
        self, model: Model, *, has_removal: bool, carbon_per_co2: float, least_emissions: float = -inf
    ) -> None:
        t, p, pe = model.t, model.p.economy, model.p.energy
        a0 = p.capital_productivity
        self.model, self._has_removal, self._carbon_per_co2 = model, has_removal, carbon_per_co2
        self.growth = Growth(model, eq.population_growth(t, p), p.initial_wage_share)
        self.e, self._extracted = numerics.fossil_states(model, least_emissions)
        self._log_N = model.state("ln experience", 0.0)

        log_labour, log_q, log_a = eq.log_labour_growth(t, p), self.growth.log_q, self.growth.log_a
        self.log_y = paper.log_output(log_q, log_a - ca.log(a0), ca.log(p.initial_labour_supply), log_labour)
        self.y, self.a, self.c = ca.exp(self.log_y), ca.exp(log_a), pe.fossil_resources - self._extracted
        self.Y = model.define("gross output", p.initial_output * self.y, fixed=True)
        self.E0 = eq.first_energy_use(pe)
        self.tax_rate, land = _tax_rate(model), eq.land_emissions(t, model.p.land)
        self.emissions = model.define("emissions", self.e + land)
        self.priced = self.e + model.added("emissions")  # land use pays nothing, and removal earns the price
        self.extra_tonne, self.extra_cost = model.probe("emissions"), model.probe("cost")
        self.columns: dict[str, Any] = {
            "land_emissions_gtco2": land,
            "gross_output_tn_usd": self.Y,
            "employment": ca.exp(log_q),
            "wage_share": self.growth.wage_share,
            "fossil_resources_gtc": self.c,
            "productivity_index": self.a / a0,
            "labour_index": ca.exp(log_labour),
        }

    def fund_capacity(self, need: Any, E: Any, permit_price: Any = 0.0) -> Any:
        """ie: the part of the energy sector's `need` that business funds, once reinvested revenue has paid its part."""
        model, lev = self.model, self.model.p.tax.leverage
        ke = paper.energy_capital(E, self.E0, model.p.energy) / model.p.economy.capital_productivity
        self._price = model.define("carbon price", self.tax_rate + permit_price)
        revenue = eq.tax_share(self._price, self.e, self.Y)
        x = paper.business_investment(need, lev, _use_of_revenue(model, "tax.reinvest"), revenue, self.y, ke)
        ie = paper.positive_part(x)
        self._reinvested = paper.reinvested_share(need, ie, lev, self.y, ke)
        self.columns |= {
            "carbon_price_usd_per_tco2": self._price + ca.fmax(-permit_price, 0),  # rounding leaves a trace below 0
            "business_energy_investment": x,
            "reinvested_share": self._reinvested,
            "energy_use_gtco2": E,
            "nonfossil_share": paper.nonfossil_share(self.e, E),
        }
        return ie

    def build(self, need: Any, E: Any, fossil_added: Any) -> Any:
        """Move emissions and experience by the fossil capacity added. Returns the cost factor that firms see."""
        model, pe = self.model, self.model.p.energy
        model.rate(self.e, paper.emissions_rate(self.e, fossil_added, model.p.economy))
        model.rate(self._extracted, self.e * self._carbon_per_co2)
        model.rate(self._log_N, eq.experience_rate(need, E, fossil_added, self.E0, pe) / ca.exp(self._log_N))
        self.own_factor = eq.cost_factor(self._log_N, pe)
        return self._as_firms_see("cost of technology", self.own_factor, model.p.economy.own_learning)

    def add_climate(self, other_forcing: Callable[[], Any], warming_today: Any = None) -> None:
        """The climate of the settings, its damage, and the limits on it."""
        model, phi = self.model, self.model.p.economy.own_damage
        climate = add_climate(
            model,
            model.settings,
            lambda: model.define("other forcing", other_forcing()),
            hold_start=True,
            warming_today=warming_today,
        )
        model.notes.append(climate.note)
        natural, T = model.define("natural emissions", 0.0), climate.warming
        climate.drive((self.emissions + natural + self.extra_tonne.flow) * self._carbon_per_co2)
        model.define("warming", T, as_read=lambda T: self._as_firms_see("warming", T, phi), fixed=True)
        own_damage = damage_share(model, model.settings, T, climate.warming_rate)
        self._damage = model.define("damage", self._as_firms_see("damage", own_damage, phi, scale=0.1))
        self.columns["damage_share"] = own_damage + model.added("damage")
        add_limits(model, T, self.emissions, has_removal=self._has_removal)

    def settle(self, bills: Any, z_change: Any, subsidy: Any = 0.0, permits: Any = 0.0) -> None:
        """Share out output, and set business's objective and society's. All flows here are in billion USD/yr.

        left = tax + permits - subsidy - reinvested        refund = to_business given(left)
        cost = energy + damage + tax + permits - subsidy - refund
        """
        model, Y, p = self.model, self.Y, self.model.p.economy
        energy = model.define("cost", bills / USD_PER_T) / Y
        tax = eq.tax_share(self.tax_rate + model.added("carbon price"), self.priced, Y) + permits / (USD_PER_T * Y)
        paid = subsidy / (USD_PER_T * Y)
        left = tax - paid - self._reinvested
        refund = _use_of_revenue(model, "tax.to_business") * model.take_as_given(
            "revenue to hand back", left, scale=0.01
        )
        d = self.growth.dividends(energy + self._damage + tax - paid - refund + self.extra_cost.flow / Y)

        extra_consumption = model.probe("consumption")
        own_consumption = (
            paper.consumption_share(self.growth.wage_share, d, tax - paid, self._reinvested) - refund
        ) * Y
        C = model.define("consumption", own_consumption) + extra_consumption.flow
        rho, eta = preferences(model)
        utility = cies(model.define("utility", ca.log(C / p.initial_output)), eta)
        maximise_dividends(model, self.growth, ca.log(d) + self.log_y, (model.t_start > 0) * z_change)
        self.columns |= {
            "welfare_to_date": model.measure_welfare(ca.exp(-rho * model.t) * utility),
            "scc_usd_per_tco2": social_cost_of_carbon(self.extra_tonne.social_price, extra_consumption.social_price),
            "consumption_tn_usd": C,
            "gdp_tn_usd": (1 - energy - self.columns["damage_share"]) * Y,
            "priced_emissions_gtco2": self.priced,
            "revenue_tn_usd": tax * Y,
            "tax_share": tax,
            "rebate_share": left - refund,
            "refund_share": refund,
            "dividend_share": d,
            "energy_cost_share": energy,
        }

    def _as_firms_see(self, name: str, own: Any, weight: Any, scale: float = 1.0) -> Any:
        return eq.as_firms_see(own, self.model.take_as_given(name, own, scale=scale), weight)


def _use_of_revenue(model: Model, key: str) -> Any:
    return model.parameter(key, model.settings[key], neutral=0.0)


def _tax_rate(model: Model) -> Any:
    """The carbon tax, in USD of 2025 per tCO2."""
    model.idle_without_policy |= {"tax.leverage", "tax.growth", "tax.growth_until"}
    if (path := tax_path(model)) is not None:
        return once_announced(model, path / CO2_PER_C)
    if tax_source(model):
        level = tax_level(model) / CO2_PER_C
    else:
        level = model.parameter("tax.usd_per_tco2", model.settings.tax.scenario_usd_per_tco2, neutral=0.0)
    return once_announced(model, level * phase_in(model) * eq.price_growth(model.year, model.p.tax))
