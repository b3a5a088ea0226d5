"""The least-cost path of abatement under a CO2 ceiling, which goes beyond the paper."""

import pandas as pd

from madiam.control.analysis.evidence import examine
from madiam.control.declaration import Expression
from madiam.control.problem import Problem, Solution
from madiam.errors import InfeasibleError
from madiam.models.carbonworld import presentation
from madiam.models.carbonworld.model import CarbonWorld
from madiam.policy import add_budget, add_ceiling, policies
from madiam.record.charts import Chart, Line, Panel
from madiam.record.formatting import shown_unit
from madiam.record.record import Check, Column, Findings
from madiam.settings import Settings

TABLE = "against_plan"
COMPARED = ("total_abatement_gtco2", "co2_ppm", "abatement_cost_tn_usd", "relative_price")
COST_TOLERANCE = 1e-6  # trillion USD
ROUNDING = 1e-6  # EJ/yr
IMPOSSIBLE = {
    "energy_use_ej": "the plan saves more energy than is demanded. Raise demand, or choose another plan.",
    "zero_co2_energy_ej": (
        "the plan credits more to efficiency than can be abated by then, so zero-CO2 energy is negative. "
        "Raise limits.abatement_rate, or lower abatement.initial_credit."
    ),
}


class LeastCost(CarbonWorld):
    """CarbonWorld with the `limits` that its least-cost abatement must meet.

    Args:
        settings: Those of configs/model/carbonworld.yaml, as with scenario=optimal.

    Example:
        >>> world = LeastCost(madiam.prepare("model=carbonworld", "scenario=optimal", "time.step=5").settings)
        >>> round(madiam.Problem(world).solve()["co2_ppm"].max())
        450
    """

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.marks: dict[str, float] = {}
        if settings.limits.co2_ppm is not None:
            co2, start = self.outputs["co2_ppm"].value, settings.limits.co2_from
            add_ceiling(self, "CO2 ceiling", co2, "co2_ppm", "co2_from", unit="ppm", scale=100)
            self.marks["Ceiling" if start is None else f"Ceiling from {start:g}"] = settings.limits.co2_ppm
        if settings.limits.budget_gtco2 is not None:
            add_budget(self, self.outputs["emissions_gtco2"].value, has_removal=False)
        self.notes.append(
            f"The objective is minus the discounted cost of abatement. Efficiency follows {self.plan.title}. "
            "The paper has no optimisation: the cost, its discount rate and the limits are ours."
        )

    def fastest_rate(self) -> Expression:
        return self.p.limits.abatement_rate

    def derived_values(self, problem: Problem, values: dict[str, float]) -> dict[str, float]:
        """Nothing is derived. But the fastest abatement shows what no path can meet, which IPOPT cannot explain."""
        if self.settings.study.name == "simulate":
            return {}
        fastest = problem.simulate({"abatement_rate": values["limits.abatement_rate"]}, values)
        for column, cause in IMPOSSIBLE.items():
            if (negative := fastest[column] < -ROUNDING).any():
                raise InfeasibleError(f"No abatement path is feasible: in {fastest.years[negative][0]:g} {cause}")
        return {}

    def subtitle(self, solution: Solution) -> str:
        return "least-cost abatement" if solution.status == "optimal" else "given abatement"

    def describe_abatement(self, solution: Solution) -> str:
        if solution.status != "optimal":
            return "The given abatement"
        limits = [limit.in_words(solution, "brief") for limit in policies(solution)]
        subject = "The cheapest abatement" if solution.problem.layout.branches == 1 else "The hedge"
        return f"{subject} that meets {' and '.join(limits)}" if limits else subject

    def charts(self) -> list[Chart]:
        panels = []
        for name in COMPARED:
            column, marks = presentation.COLUMNS[name], self.marks if name == "co2_ppm" else {}
            lines = Line(name, "This run"), Line(f"plan_{name}", self.plan.title.capitalize(), dashed=True)
            panels.append(Panel(column.label, shown_unit(column.unit), lines, table=TABLE, marks=marks))
        against = Chart(f"Against {self.plan.title}", tuple(panels), columns=2)
        return [*presentation.charts(self.title, self.marks), against]

    def findings(self, solution: Solution, changed: frozenset[str]) -> Findings:
        """The plan's own abatement beside ours. If it meets the constraints, it cannot be cheaper."""
        plan, title = Problem.shared(self).simulate(self.planned_controls, solution.values), self.plan.title
        table = {prefix + name: run[name] for name in COMPARED for prefix, run in (("", solution), ("plan_", plan))}
        findings = Findings(
            tables={TABLE: pd.DataFrame({"year": solution.years} | table)}, table_titles={TABLE: f"Against {title}"}
        )
        cost = self.figures(plan).figures["discounted_cost_tn_usd"]
        findings.add_figure("plan_cost_tn_usd", cost, Column(f"Discounted cost of {title}", "trillion USD"))
        if broken := examine(plan).broken:
            faults = "; ".join(f"{contact.name} in {contact.years}" for contact in broken)
            findings.notes.append(f"The cost of {title} is no benchmark, as it breaks these limits: {faults}.")
        elif solution.status == "optimal" and solution.problem.layout.branches == 1:  # a hedge may lose in one state
            label = f"The cost above that of {title}, which meets the same limits,"
            findings.checks["no_dearer_than_plan"] = Check(label, plan.objective - solution.objective, COST_TOLERANCE)
        return findings + super().findings(solution, changed)
