"""A model as its author writes it: a declaration for the engine, and how its results are shown."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from madiam.control.analysis.improvement import within_tolerance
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
    """An optimal-control model: its equations, and how its results are shown. Fill one in, or subclass it.

    Args:
        title: Its name in results and figures.
        settings: The run's. They give the time grid, and `model.p` gives each number in them as a parameter.
        first_year: The calendar year in which it starts.
        discrete: Whether it has difference equations, in place of differential ones.
        headline: The columns whose peaks are shown; by default the first few.
        peaks_until: The last calendar year in which a peak may lie. Later ones often feel the end of the horizon.
        ipopt: Options for the solver, by its own names.

    Attributes:
        t, year: Time, in years since `first_year` and on the calendar.
        t_start, start_year, dt: The start of the current interval in the same two ways, and its length in years.
        roles: What the columns mean to studies. See `Roles`.
        price_year: The year of its dollars, which results then state.
        notes, warnings: Sentences that every result carries.
        unlisted: Outputs that a solution has, but paths.csv has not. `findings` may put them in another table.
        discount: A year's weight in the objective. Set it if late years weigh under a millionth.

    Raises:
        InputError: The settings have no usable time grid.

    Example:
        >>> settings = madiam.Settings({"time": {"step": 1, "horizon": 10, "degree": 2}})
        >>> cake = madiam.Model("Cake", settings, first_year=2025)
        >>> left, eaten = cake.state("left", 1.0, lower=0), cake.control("eaten", 0.05, lower=1e-6)
        >>> cake.rate(left, -eaten)
        >>> cake.maximise(ca.log(eaten))
        >>> print(madiam.Problem(cake).solve()["eaten"][0].round(6))
        0.1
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
        self.warnings: list[str] = []
        self.unlisted: set[str] = set()
        self.tax_path_start: float | None = None  # the first year of a tax that is given year by year
        self.tolerance: float | None = None if discrete else settings.get("time.tolerance")
        self.roles = Roles()
        self.price_year: int | None = None  # of the dollars in its columns and its tax, if that is known
        self.own_price_year: int | None = None  # of those in its other settings, if that is another year
        self.tax_basis = ""  # for a tax that is no plain price, such as "at the output of 2000"
        self.no_policy_note = ""  # what `without_policy` means here, if that is not plain
        self.other_policy = ""  # what else a run has that `without_policy` lacks, beside a tax and limits
        self.to_start_today = "model=madiam2025"  # advice for a policy that changes the past

    @property
    def indicator_inputs(self) -> IndicatorInputs:
        """The part of `roles` that the indicators read. Setting it leaves the other roles as they are."""
        return self.roles

    @indicator_inputs.setter
    def indicator_inputs(self, inputs: IndicatorInputs) -> None:
        self.roles = replace(self.roles, **vars(inputs))

    def subtitle(self, solution: Solution) -> str:
        """Override this to say what sets a run apart from the model's others.

        Args:
            solution: The run.

        Returns:
            Words to follow the title; by default the scenario's name.

        Example:
            >>> case.model.subtitle(solution)
            'optimal'
        """
        if "scenario" not in self.settings:
            return ""
        # A bare "optimal" would be a claim about controls that were only followed.
        return "scenario=" * (solution.status == "simulated") + self.settings.scenario.name

    def charts(self) -> list[Chart]:
        """Override this to choose the figures.

        Returns:
            The charts, of which the first becomes figure.png. By default a panel for each of the first outputs.

        Example:
            >>> [panel.title for panel in model.charts()[0].panels]
            ['X', 'U']
        """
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
        """Override this to give a run named numbers. Keep it quick: ensembles ask it of every draw.

        Args:
            solution: The run.

        Returns:
            Findings with `figures` and their `labels`. Studies differentiate, sample and fit these.

        Example:
            >>> round(case.model.figures(solution).figures["scc_2025_usd_per_tco2"], 1)
            43.5
        """
        return Findings()

    def findings(self, solution: Solution, changed: frozenset[str]) -> Findings:
        """Override this for whatever else there is to say of a run: notes, warnings, tables, published figures.

        Args:
            solution: The run.
            changed: The keys of the settings that differ from the shipped configs.

        Returns:
            Findings, which are added to the result.

        Example:
            >>> case.model.findings(solution, frozenset()).published[0].label
            'Warming since 1750'
        """
        return Findings()

    def baseline(self, solution: Solution) -> dict[str, Any] | None:
        """Override this to have the indicators count abatement.

        Args:
            solution: The run.

        Returns:
            The columns of the run against which it is counted, or None.

        Example:
            >>> list(case.model.baseline(solution))
            ['emissions_gtco2']
        """
        return None

    def describe_tax(self, solution: Solution) -> tuple[str, float] | None:
        """Override this to put a run's tax into the sentence with which its result opens.

        Args:
            solution: The run.

        Returns:
            Words to follow "The policy is", and the calendar year in which the tax starts. None if there is no tax.

        Example:
            >>> taxed = madiam.prepare("model=dice2016r", "tax.usd_per_tco2=50")
            >>> taxed.model.describe_tax(taxed.solve())
            ('a tax of 50 USD/tCO2 in dollars of 2010, from 2015 on', 2015)
        """
        has_tax = any(solution.values[key] for key in self.neutral_values if key.startswith("tax."))
        return ("a carbon tax", self.grid.first_year) if has_tax else None

    def without_policy(self, solution: Solution) -> Solution:
        """The run with which one under a tax or a limit is compared. Override it if `neutral` values do not give that.

        Args:
            solution: The run under the policy.

        Returns:
            The optimum for the same settings with no policy. A sweep solves it once.

        Raises:
            SolveError: That run has no answer.

        Example:
            >>> print(case.model.without_policy(solution)["abatement"].max())
            0.0
        """
        return within_tolerance(solution.problem.neutral(solution.values), self.tolerance)

    def derived_values(self, problem: Problem, values: dict[str, float]) -> dict[str, float]:
        """Override this for parameters that are no settings, but follow from them by a first solve.

        Args:
            problem: This model's, for that solve.
            values: All other parameters.

        Returns:
            Their values, by key; by default those of `values_from`.

        Example:
            >>> case.model.derived_values(case.problem, case.model.values)
            {}
        """
        first = self.first_solve(values)
        return {} if first is None else self.values_from(first)

    def has_local_optima(self, solution: Solution) -> bool:
        """Override this if the answer may depend on where the search starts. Such a job of a sweep is solved cold.

        Args:
            solution: An optimum.

        Returns:
            Whether there may be others.

        Example:
            >>> case.model.has_local_optima(solution)
            False
        """
        return False

    def doubts(self, solution: Solution) -> list[str]:
        """For studies: reasons to distrust a solution that are quick to find, since every draw is asked."""
        return []

    def default_unknowns(self) -> list[str]:
        """Override this to say what `study=calibrate` fits if the user names nothing.

        Returns:
            The keys of settings.

        Example:
            >>> madiam.prepare().model.default_unknowns()[0]
            'climate.sensitivity'
        """
        return []

    def default_targets(self, solution: Solution) -> tuple[dict[str, float], str]:
        """Override this to say what `study=calibrate` aims at if the user gives nothing.

        Args:
            solution: The run at the starting values.

        Returns:
            Targets as `study.targets` takes them, and a sentence on where they are from, or on why there are none.

        Example:
            >>> case.model.default_targets(solution)
            ({}, '')
        """
        return {}, ""

    def smooth_figures(self, solution: Solution) -> dict[str, float]:
        """Override this for figures that move in steps, such as a year of the grid, so that they can be fitted.

        Args:
            solution: The run.

        Returns:
            For each such figure a value that moves smoothly with the parameters.

        Example:
            >>> case.model.smooth_figures(solution)
            {}
        """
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
