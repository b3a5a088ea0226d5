"""MADIAM from 2025 as the engine takes it: the economy of small firms, with the paper's energy efficiency."""

from typing import Any

import casadi as ca

from madiam.control.problem import Solution
from madiam.model import Model
from madiam.models.madiam import equations as paper
from madiam.models.madiam import numerics
from madiam.models.madiam.shared import add_outputs
from madiam.models.madiam2025 import equations as eq
from madiam.models.madiam2025 import presentation
from madiam.models.madiam2025.economy import Economy
from madiam.models.madiam2025.numerics import FULL_STEPS, nonfossil_guess, tie_break
from madiam.models.madiam2025.small_firms import SmallFirms
from madiam.record.charts import Chart
from madiam.record.record import Findings
from madiam.settings import Settings
from madiam.units import C_PER_CO2


class Madiam2025(SmallFirms):
    """The first MADIAM of small firms from 2025. `model=netzero` succeeds it.

    Args:
        settings: Those of `model=madiam2025`.

    Example:
        >>> madiam.prepare("model=madiam2025").model.title
        'MADIAM from 2025'
    """

    SHORTEST_HORIZON, FOSSIL_COLUMN = 500, "emissions_gtco2"

    def __init__(self, settings: Settings) -> None:
        super().__init__("MADIAM from 2025", settings, presentation.LAST_PEAK_YEAR)
        self.roles = presentation.ROLES
        self.warnings.append(presentation.SUCCESSOR)
        add_outputs(self, presentation.COLUMNS, _declare(self))
        self.apply_parts()

    def cold_options(self, values: dict[str, float]) -> dict[str, Any]:
        return numerics.cold_options(self, values) | ({} if values["tax.reinvest"] else FULL_STEPS)

    def charts(self) -> list[Chart]:
        return presentation.charts(self)

    def findings(self, solution: Solution, changed: frozenset[str]) -> Findings:
        return presentation.remarks(solution) + super().findings(solution, changed)


def _declare(model: Model) -> dict[str, Any]:
    p, pe = model.p.economy, model.p.energy
    economy = Economy(model, has_removal=bool(model.part_names), carbon_per_co2=C_PER_CO2)
    economy.add_climate(lambda: model.p.forcing.other)
    e, a, E0 = economy.e, economy.a, economy.E0

    gap = paper.efficiency_gap(a, p, pe)
    log_E = paper.log_energy_use(E0, economy.log_y, gap, paper.efficiency_gap(p.capital_productivity, p, pe))
    E = ca.exp(log_E)
    s = paper.nonfossil_share(e, E)

    gk, ga = economy.growth.invest()
    z_guess = nonfossil_guess(model, economy.tax_rate)
    fossil_build, E_relative, z, z_before = numerics.fossil_control(model, log_E, z_guess, ca.log(E0))
    need = paper.investment_need(gk, a * ga, gap, p, pe)
    ie = economy.fund_capacity(need, E)
    factor = economy.build(need, E, fossil_build * ie * E_relative)
    economy.settle(eq.energy_bill(E, e, economy.c, eq.premium(s, factor, pe), pe), z - z_before)
    model.reward -= tie_break(model, fossil_build * ie, E)

    return economy.columns | {
        "emissions_gtco2": e,
        "total_emissions_gtco2": economy.emissions,
        "z": z,
        "nonfossil_premium_usd_per_tco2": eq.marginal_premium(s, economy.own_factor, pe),
        "nonfossil_cost_index": economy.own_factor,
    }
