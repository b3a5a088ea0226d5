"""MADIAM net zero as the engine takes it: the economy of small firms, with its own energy sector and policies."""

from functools import partial
from typing import Any

import casadi as ca

from madiam.climate import other_forcing_rate
from madiam.control.problem import Solution
from madiam.errors import SolveError
from madiam.model import Model
from madiam.models.madiam.shared import add_outputs
from madiam.models.madiam2025.economy import Economy
from madiam.models.madiam2025.small_firms import LAST_SHOWN_YEAR, SmallFirms
from madiam.models.netzero import equations as eq
from madiam.models.netzero import numerics, presentation
from madiam.models.netzero.cap import add_cap
from madiam.models.netzero.cap_text import IS_ON, TOO_TIGHT
from madiam.models.netzero.subsidy import TOO_HIGH, add_subsidy
from madiam.parts.removal import removal
from madiam.record.charts import Chart
from madiam.record.record import Findings
from madiam.settings import Settings
from madiam.units import CO2_PER_C, USD_PER_T


class NetZero(SmallFirms):
    """What would a carbon price, a subsidy or a cap do from now on? Small firms respond to it, down to net zero.

    Args:
        settings: Those of `model=netzero`.

    Example:
        >>> list(madiam.prepare("model=netzero").model.instruments)
        ['tax', 'subsidy', 'cap']
    """

    SHORTEST_HORIZON, FOSSIL_COLUMN = 300, "fossil_emissions_gtco2"

    def __init__(self, settings: Settings) -> None:
        chosen_by_firms = partial(removal, neutral=None, guess=lambda: numerics.removal_guess(self, economy.tax_rate))
        super().__init__("MADIAM net zero", settings, LAST_SHOWN_YEAR, [chosen_by_firms])
        self.roles, self.ipopt = presentation.ROLES, numerics.IPOPT
        economy: Economy = Economy(
            self, has_removal=True, carbon_per_co2=1 / CO2_PER_C, least_emissions=numerics.LEAST_EMISSIONS
        )
        add_outputs(self, presentation.COLUMNS, _declare(self, economy))
        self.apply_parts()

    def cold_options(self, values: dict[str, float]) -> dict[str, Any]:
        return numerics.COLD

    def advice(self, error: SolveError) -> str:
        if self.settings.subsidy.usd_per_tco2 > self.settings.energy.fossil_cost:
            return TOO_HIGH
        return TOO_TIGHT if IS_ON in self.parameters else ""

    def doubts(self, solution: Solution) -> list[str]:
        return super().doubts(solution) + presentation.wasted_energy(solution)

    def charts(self) -> list[Chart]:
        return presentation.charts(self)

    def figures(self, solution: Solution) -> Findings:
        return super().figures(solution) + presentation.figures(solution)

    def findings(self, solution: Solution, changed: frozenset[str]) -> Findings:
        return super().findings(solution, changed) + presentation.remarks(solution)


def _declare(model: Model, economy: Economy) -> dict[str, Any]:
    p, pe = model.p.economy, model.p.energy
    economy.add_climate(lambda: _other_forcing(model, economy.e), model.p.climate.warming_today)
    e, a_relative, v = economy.e, economy.a / p.capital_productivity, model.state("ln energy saving", 0.0)
    E = eq.energy_use(economy.E0, economy.y, a_relative, v, pe)
    subsidy = add_subsidy(model)
    permit_price, permits = add_cap(model, economy)

    gk, ga = economy.growth.invest()
    z, u, x = numerics.energy_controls(model, economy.tax_rate + subsidy)
    model.rate(v, u)
    need = eq.investment_need(gk, ga, a_relative, u, p, pe)
    ie = economy.fund_capacity(need, E, permit_price)
    tech_factor = eq.technology_factor(model.t, economy.build(need, E, (1 - z) * ie * E - x * e), pe)

    stranded = eq.stranded_capital(x, e, economy.E0, p, pe)
    stranded_so_far = model.state("capital stranded so far", 0.0, scale=10)
    model.rate(stranded_so_far, stranded / USD_PER_T)
    bills = eq.supply_bill(E, e, economy.c, tech_factor, pe) + eq.saving_bill(E, v, u, pe)
    bills += eq.retirement_bill(stranded, x, E, pe)
    paid = eq.subsidy_bill(subsidy, E, e)
    z_now, z_before = model.held("non-fossil share of investment", z)
    economy.settle(bills, z_now - z_before, paid, permits)
    model.reward -= numerics.tie_break(model, x)

    return economy.columns | {
        "emissions_gtco2": economy.emissions,
        "fossil_emissions_gtco2": e,
        "z": z,
        "energy_saving_rate": u,
        "energy_saved_share": -ca.expm1(-v),
        "retirement_rate": x,
        "stranded_tn_usd": stranded / USD_PER_T,
        "cumulative_stranded_tn_usd": stranded_so_far,
        "subsidy_usd_per_tco2": subsidy,
        "subsidy_tn_usd": paid / USD_PER_T,
        "nonfossil_cost_usd_per_tco2": eq.marginal_nonfossil_cost(eq.remaining_fossil(e, E, pe), tech_factor, pe),
        "nonfossil_cost_index": tech_factor,
    }


def _other_forcing(model: Model, e: Any) -> Any:
    forcing = model.p.forcing
    Fx = model.state("other_forcing", forcing.initial, unit="W/m2", label="Forcing of all but CO2")
    model.rate(Fx, other_forcing_rate(Fx, e, model.p.energy.initial_emissions, forcing))
    return Fx
