"""A model as its author writes it: a declaration for the engine, and how its results are shown."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from madiam.control.declaration import Declaration
from madiam.control.grid import Grid
from madiam.control.parameters import Parameters
from madiam.control.problem import Problem, Solution
from madiam.errors import InputError
from madiam.metrics.indicators import IndicatorInputs
from madiam.record.charts import MOST_DEFAULT_PANELS, Chart, Line, Panel
from madiam.record.record import Findings
from madiam.roles import Roles
from madiam.settings import Settings


class Model(Declaration):
    """`p` gives the run's settings as parameters. `discrete` declares difference equations.

    `headline` names the columns whose peaks are shown, which are taken up to the year `peaks_until`.
    Subclasses may override the methods below.
    """

    def __init__(
        self,
        title: str,
        settings: Settings,
        first_year: float,
        *,
        discrete: bool = False,
        headline: Sequence[str] = (),
        peaks_until: float | None = None,
        ipopt: dict[str, Any] | None = None,
    ) -> None:
        super().__init__(_grid(settings.get("time") or Settings({}), first_year, discrete), ipopt)
        self.title, self.settings, self.headline, self.peaks_until = title, settings, list(headline), peaks_until
        self.p = Parameters(self, settings)
        self.notes: list[str] = []
        self.tax_path_start: float | None = None  # the first year of a tax that is given year by year
        self.roles = Roles()
        self.price_year: int | None = None  # of the dollars in its columns and its tax, if that is known
        self.own_price_year: int | None = None  # of those in its other settings, if that is another year
        self.to_start_today = "model=madiam2025"  # advice for a policy that changes the past

    @property
    def indicator_inputs(self) -> IndicatorInputs:
        """The part of `roles` that the indicators read. Setting it leaves the other roles as they are."""
        return self.roles

    @indicator_inputs.setter
    def indicator_inputs(self, inputs: IndicatorInputs) -> None:
        self.roles = replace(self.roles, **vars(inputs))

    def subtitle(self, solution: Solution) -> str:
        """What sets this run apart from the model's others."""
        return self.settings.scenario.name if "scenario" in self.settings else ""

    def charts(self) -> list[Chart]:
        """By default a panel for each of the first outputs."""
        given = {control.column for control in self.controls}
        panels = tuple(
            Panel(
                output.label,
                "%" if output.unit == "share" else output.unit,
                (Line(name, output.label, 100 if output.unit == "share" else 1, steps=name in given),),
                x_max=self.peaks_until,
            )
            for name, output in list(self.outputs.items())[:MOST_DEFAULT_PANELS]
        )
        return [Chart(self.title, panels, columns=2 if len(panels) > 1 else 1)]

    def figures(self, solution: Solution) -> Findings:
        """Named numbers of a run, with their labels. It must be quick: ensembles ask it of every draw."""
        return Findings()

    def findings(self, solution: Solution, changed: frozenset[str]) -> Findings:
        """Whatever else there is to say. `changed` holds the keys that differ from the shipped configs."""
        return Findings()

    def baseline(self, solution: Solution) -> dict[str, Any] | None:
        """The columns of the run against which abatement is counted."""
        return None

    def describe_tax(self, solution: Solution) -> tuple[str, float] | None:
        has_tax = any(solution.values[key] for key in self.neutral_values if key.startswith("tax."))
        return ("a carbon tax", self.grid.first_year) if has_tax else None

    def without_policy(self, solution: Solution) -> Solution:
        return solution.problem.neutral(solution.values)

    def derived_values(self, problem: Problem, values: dict[str, float]) -> dict[str, float]:
        """Parameters that are no settings, but follow from them by a first solve."""
        return {}

    def has_local_optima(self, solution: Solution) -> bool:
        """If so, the answer may depend on the first guess, and a sweep solves this job cold."""
        return False

    def default_unknowns(self) -> list[str]:
        return []

    def default_targets(self, solution: Solution) -> tuple[dict[str, float], str]:
        return {}, ""

    def smooth_figures(self, solution: Solution) -> dict[str, float]:
        return {}


def roles_of(model: Declaration) -> Roles:
    """The model's roles as studies use them, with the usual columns in those that it leaves unset."""
    return getattr(model, "roles", Roles()).completed(model.outputs)


def _grid(time: Settings, first_year: float, discrete: bool) -> Grid:
    if missing := [name for name in ("step", "horizon", "degree")[: 2 if discrete else 3] if name not in time]:
        raise InputError(f"The model's config has no time.{missing[0]}. Put /common/time in its defaults list.")
    if time.step > time.horizon:
        raise InputError(f"time.step is {time.step:g}; the allowed range ends at time.horizon, {time.horizon:g}.")
    if discrete:
        if abs(time.horizon / time.step - round(time.horizon / time.step)) > 1e-9:
            raise InputError(f"time.horizon must be a multiple of this model's period of {time.step:g} years.")
        return Grid.regular(first_year, time.horizon, time.step, None)
    late: Any = time.get("late_from"), time.get("late_step")
    if (late[0] is None) != (late[1] is None):
        raise InputError("An uneven grid needs both time.late_from and time.late_step.")
    return Grid.regular(first_year, time.horizon, time.step, time.degree, None if late[0] is None else late)


def path_of(solution: Solution, role: str) -> np.ndarray:
    """A solution's path in one of its roles, in that role's unit. Raises InputError if the model lacks the role."""
    return roles_of(solution.problem.model)[role].of(solution)


def first_taxed_year(years: np.ndarray, tax: np.ndarray) -> float:
    """The year from which a tax rises above zero."""
    return float(years[max(int((tax > 0).argmax()) - 1, 0)])
