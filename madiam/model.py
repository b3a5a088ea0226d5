"""A model as its author writes it: a declaration for the engine, and how its results are shown."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from madiam import compat
from madiam.control.analysis.improvement import within_tolerance
from madiam.control.declaration import Declaration
from madiam.control.grid import Grid
from madiam.control.problem import Problem, Solution
from madiam.dollars import inflation
from madiam.errors import InputError, SolveError
from madiam.extensible import Extensible, Part
from madiam.instruments import policies, policy_title
from madiam.metrics.indicators import IndicatorInputs
from madiam.record.charts import MOST_DEFAULT_PANELS, Chart, Line, Panel
from madiam.record.formatting import listed
from madiam.record.record import Findings
from madiam.roles import Roles
from madiam.settings import Settings


class Model(Extensible, compat.ReleasedHooks):
    """An optimal-control model: its equations, and how its results are shown. Fill one in, or subclass it.

    Args:
        title: Its name in results and figures.
        settings: The run's. They give the time grid, and `model.p` gives each number in them as a parameter.
        first_year: The calendar year in which it starts.
        discrete: Whether it has difference equations, in place of differential ones.
        headline: The columns whose peaks are shown; by default the first few.
        peaks_until: The last calendar year in which a peak may lie. Later ones often feel the end of the horizon.
        ipopt: Options for the solver, by its own names.
        parts: Functions that change it, as those of `+part=NAME` do. They come before the run's own.

    Attributes:
        t, year: Time, in years since `first_year` and on the calendar.
        t_start, start_year, dt: The start of the current interval in the same two ways, and its length in years.
        instruments: Its policy instruments and limits, by name. See `Instrument`.
        roles: What the columns mean to studies. See `Roles`.
        price_year: The year of its dollars, which results then state.
        notes, warnings: Sentences that every result carries.
        unlisted: Outputs that a solution has, but paths.csv has not. `findings` may put them in another table.
        scc_years: The years whose social cost of carbon it reports. A run warns if its horizon cuts one of them.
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
        parts: Sequence[Part] = (),
    ) -> None:
        super().__init__(_grid(settings.get("time") or Settings({}), first_year, discrete), settings, parts, ipopt)
        self.title, self.headline, self.peaks_until = title, list(headline), peaks_until
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.unlisted: set[str] = set()
        # A tax path: its years, and for each a parameter's key and the factor that makes USD/tC of it.
        self.tax_knots: tuple[list[float], list[tuple[str, float]]] | None = None
        self.tax_path_start: float | None = None  # the first year of a tax that is given year by year
        self.warming_since = ""  # the year or period from which its warming is measured
        self.tolerance: float | None = None if discrete else settings.get("time.tolerance")
        self.roles = Roles()
        self.scc_years: tuple[int, ...] = (2025, 2030, 2050, 2100)
        self.price_year: int | None = None  # of the dollars in its columns and its tax, if that is known
        self.own_price_year: int | None = None  # of those in its other settings, if that is another year
        self.explains_dollars = False  # whether its own notes say that their year is unknown
        self.price_basis = ""  # "market" or "PPP", where exchange rates matter
        self.tax_basis = ""  # for a tax that is no plain price, such as "at the output of 2000"
        self.no_policy_note = ""  # what the baseline means here, if that is not plain
        self.other_policy = ""  # what else a run has that the baseline lacks, beside its instruments
        self.to_start_today = "model=netzero"  # advice for a policy that starts before today

    @property
    def indicator_inputs(self) -> IndicatorInputs:
        """The part of `roles` that the indicators read. Setting it leaves the other roles as they are."""
        return self.roles

    @indicator_inputs.setter
    def indicator_inputs(self, inputs: IndicatorInputs) -> None:
        self.roles = replace(self.roles, **vars(inputs))

    def _after_parts(self, new_outputs: set[str], has_new_costs: bool) -> None:
        """Parts count in the model's own dollars, and their costs enter its column of costs."""
        for name in new_outputs:
            if self.own_price_year and self.price_year and "USD" in self.outputs[name].unit:
                self.outputs[name].value *= inflation(self.own_price_year, self.price_year)
        if has_new_costs and (cost := roles_of(self).cost):
            self.outputs[cost.column].label += f", with that of {listed(self.part_titles)}"

    def subtitle(self, solution: Solution) -> str:
        """Override this to say what sets a run apart from the model's others.

        Args:
            solution: The run.

        Returns:
            Words to follow the title; by default the scenario's name, and the policies that are on.

        Example:
            >>> case.model.subtitle(solution)
            'optimal'
        """
        scenario = self.settings.get("scenario.name", "")
        if scenario and solution.status == "simulated":  # a bare "optimal" would be a claim about given controls
            scenario = f"scenario={scenario}"
        return ", ".join(filter(None, [scenario, policy_title(solution)]))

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
            'Warming since 1900'
        """
        return Findings()

    def baseline(self, solution: Solution) -> dict[str, Any] | None:
        """Override this to have the indicators count abatement against other emissions than the baseline's.

        Args:
            solution: The run.

        Returns:
            The columns of the run against which it is counted, or None. By default those of the baseline, if a
            policy is on.

        Example:
            >>> list(case.model.baseline(solution))
            ['emissions_gtco2']
        """
        is_compared = self.roles.emissions and solution.status == "optimal" and policies(solution)
        return baseline_of(solution).columns if is_compared else None

    def solve_baseline(self, solution: Solution) -> Solution:
        """The run with no policy, to compare one with. Override it if `neutral` values do not give that.

        Args:
            solution: The run under the policy.

        Returns:
            The optimum for the same settings and parts, with every instrument off. A sweep solves it once.

        Raises:
            SolveError: That run has no answer.

        Example:
            >>> print(case.model.solve_baseline(solution)["abatement"].max())
            0.0
        """
        return within_tolerance(solution.problem.baseline(solution.values), self.tolerance)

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

    def social_cost(self, solution: Solution) -> np.ndarray | None:
        """Override this if the social cost of carbon is no output, but is worked out after the solve.

        Args:
            solution: A run.

        Returns:
            Its path in USD/tCO2; by default that of the role `social_cost`, or None if the model lacks the role.

        Example:
            >>> print(case.model.social_cost(solution)[0].round(1))
            30.7
        """
        source = roles_of(self).social_cost
        return source.of(solution) if source else None

    def marginal_welfare(self, solution: Solution) -> np.ndarray | None:
        """For studies: the welfare gained per unit of each year's consumption, if the model has weights of its own."""
        source = roles_of(self).marginal_welfare
        return source.of(solution) if source else None

    def has_local_optima(self, solution: Solution) -> bool:
        """Override this if the answer may depend on where the search starts. Such a job of a sweep is solved cold.

        A model with equations of your own gets further starts anyway. Return False from an override to vouch for it.

        Args:
            solution: An optimum.

        Returns:
            Whether there may be others.

        Example:
            >>> case.model.has_local_optima(solution)
            False
        """
        return False

    def risk_premium(self, values: dict[str, float]) -> float:
        """For studies: the rate at which welfare is discounted beyond pure time preference."""
        return 0.0

    def advice(self, error: SolveError) -> str:
        """For studies: a sentence to add to the message of a failed solve."""
        return ""

    def baseline_doubts(self, solution: Solution, baseline: Solution) -> list[str]:
        """For studies: reasons why a comparison of these two would mislead."""
        return []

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


def baseline_of(solution: Solution) -> Solution:
    """The run with no policy that belongs to this one.

    Args:
        solution: A run.

    Returns:
        What its model's `solve_baseline` gives.

    Raises:
        SolveError: The baseline has no answer.

    Example:
        >>> print(baseline_of(solution)["warming_k"][17].round(1))
        4.2
    """
    return getattr(solution.problem.model, compat.BASELINE_HOOK)(solution)


def figures_of(model: Model, solution: Solution) -> Findings:
    """The named numbers of a model and of its parts."""
    return sum((report(solution) for report in model.reports), model.figures(solution))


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
