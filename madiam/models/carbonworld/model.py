"""CarbonWorld as the engine takes it: the `equations`, joined with a plan."""

from dataclasses import replace
from math import inf
from typing import Any

import casadi as ca
import numpy as np

from madiam.control.declaration import Expression
from madiam.control.problem import Solution
from madiam.control.shapes import through
from madiam.errors import InputError
from madiam.model import Model
from madiam.models.carbonworld import equations as eq
from madiam.models.carbonworld import presentation
from madiam.models.carbonworld.plans import RATES, read_plan
from madiam.record.charts import Chart
from madiam.record.record import Findings
from madiam.settings import Settings


class CarbonWorld(Model):
    """CarbonWorld's equations, with the growth of abatement as the control.

    Efficiency has no cost in this model, so it always follows the plan. `planned_controls` has the plan's own
    abatement, in GtCO2/yr per year.

    Args:
        settings: Those of configs/model/carbonworld.yaml.

    Raises:
        InputError: The plan cannot be read, or takes abatement below `abatement.initial`.

    Example:
        >>> world = CarbonWorld(madiam.prepare("model=carbonworld", "time.step=5").settings)
        >>> round(madiam.Problem(world).simulate(world.planned_controls)["co2_ppm"].max())
        445
    """

    def __init__(self, settings: Settings) -> None:
        super().__init__("CarbonWorld", settings, settings.time.start, headline=presentation.HEADLINE)
        self.plan = read_plan(settings)
        # The plan changes only at nodes of the grid, whatever the step.
        changes = np.clip(self.plan.years - self.grid.first_year, 0, self.grid.times[-1])
        self.grid = replace(self.grid, times=tuple(np.unique(np.r_[self.grid.times, changes].round(6)).tolist()))
        added = np.cumsum(self.planned_controls["abatement_rate"] * self.grid.steps)
        if added.min() < -1e-9:
            raise InputError(
                f"By {self.grid.years[1:][added < -1e-9][0]:g} the plan takes abatement below abatement.initial, "
                "where its cost is not defined."
            )
        self.roles, self.explains_dollars = presentation.ROLES, True
        self.notes += [presentation.SINK_NOTE, *presentation.MONEY_NOTES, *self.plan.reading.notes]
        self._declare()
        self.apply_parts()

    def _declare(self) -> None:
        demand, abatement, prices, carbon = self.p.demand, self.p.abatement, self.p.prices, self.p.carbon
        U0, A0, B0 = demand.initial, abatement.initial, abatement.initial_credit
        kappa, pL = eq.emission_factor(demand), eq.base_price(prices)

        U = self.state("demand", U0, scale=1000)
        F = self.state("energy saved", 0.0, scale=1000)
        A = self.state("abatement", A0, lower=A0, scale=5)
        B = self.state("credit", B0, scale=100)
        V = self.state("cost scale", abatement.cost_scale, scale=10)
        pc = self.state("carbon price", 0.0, scale=100)
        pe = self.state("energy price", pL, scale=10)
        C = self.state("concentration", carbon.initial_ppm, scale=100)
        label, unit = RATES["abatement_rate"]
        fastest, b = self.fastest_rate(), self._planned("credit_rate")
        guess = b + 0.5  # clear of the floor of zero-CO2 energy, and with a cost that shows the objective's size
        a = self.control("abatement_rate", guess, lower=-fastest, upper=fastest, unit=unit, label=label)

        Z = eq.zero_co2_energy(A, B, kappa)
        E = eq.emissions(U, F, Z, kappa)
        m, cost = eq.marginal_cost(A, V, abatement), eq.abatement_cost(A, V, abatement)

        self.rate(U, eq.demand_rate(U, demand))
        self.rate(F, self._planned("efficiency_rate"))
        self.rate(A, a)
        self.rate(B, b)
        self.rate(V, eq.cost_scale_rate(V, abatement))
        self.rate(pc, eq.carbon_price_rate(pc, m, prices))
        self.rate(pe, eq.energy_price_rate(pe, pc, kappa, prices))
        self.rate(C, eq.concentration_rate(C, E, carbon))

        self.constraint("floor of zero-CO2 energy", Z, lower=0.0, unit="EJ/yr", scale=100)
        self.constraint("floor of emitting energy", U - F - Z, lower=0.0, unit="EJ/yr", scale=100)
        self.maximise(-ca.exp(-self.p.economy.discount_rate * self.t) * cost)

        values = {
            "co2_ppm": C,
            "emissions_gtco2": E,
            "unabated_emissions_gtco2": kappa * U - (A0 - B0),
            "energy_demand_ej": U,
            "energy_use_ej": U - F,
            "emitting_energy_ej": U - F - Z,
            "zero_co2_energy_ej": Z,
            "saved_energy_ej": F,
            "total_abatement_gtco2": A,
            "efficiency_credit_gtco2": B,
            "marginal_cost_usd_per_tco2": m,
            "abatement_cost_tn_usd": cost,
            "carbon_price_usd_per_tco2": pc,
            "energy_price_usd_per_gj": pe,
            "relative_price": pe / pL,
            "scaled_price": pe / pL * (U - F) / U,
            "cost_trend": pe / pL * U / U0,
            "carbon_intensity_tco2_per_gj": E / U,
        }
        for name, column in presentation.COLUMNS.items():
            self.output(name, values[name], column.label, column.unit, column.iamc)

    def _planned(self, rate: str) -> Expression:
        """One of the plan's rates, which also becomes a column."""
        values = self.plan.rates[rate]
        levels = np.c_[np.r_[0.0, values[:-1]], values].ravel()
        path = through(self, self.plan.years.repeat(2).tolist(), levels.tolist())
        self.output(rate, path, *RATES[rate])
        return path

    def fastest_rate(self) -> Expression:
        return inf

    @property
    def planned_controls(self) -> dict[str, np.ndarray]:
        return {"abatement_rate": self.plan.at("abatement_rate", self.grid.years[:-1])}

    def subtitle(self, solution: Solution) -> str:
        return self.plan.title

    def charts(self) -> list[Chart]:
        return presentation.charts(self.title, {})

    def figures(self, solution: Solution) -> Findings:
        return presentation.figures(solution)

    def findings(self, solution: Solution, changed: frozenset[str]) -> Findings:
        opening = presentation.opening(solution, self.describe_abatement(solution))
        return opening + Findings(warnings=self.plan.reading.warnings())

    def describe_abatement(self, solution: Solution) -> str:
        return self.plan.title[0].upper() + self.plan.title[1:]

    def baseline(self, solution: Solution) -> dict[str, Any]:
        return {"emissions_gtco2": solution["unabated_emissions_gtco2"]}
