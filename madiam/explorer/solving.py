"""One question solved, as warm as it can be, to the result that its command would give."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd

from madiam.account import paths_of
from madiam.account.answer import TABLE
from madiam.account.money import with_price_year
from madiam.api import run_study
from madiam.control.problem import Problem, Solution
from madiam.errors import InputError, SolveError
from madiam.model import Model
from madiam.record.record import Column, Findings
from madiam.results.result import Result
from madiam.studies.case import Case
from madiam.studies.solve import LAST_IN_SWEEP

LAST_NEUTRAL = "last solution with every policy turned off"
LAST_TWIN = "last run with no policy that a solution was compared with"
NOTICEABLE_SECONDS = 0.15
COMPARING = "Solving the same settings with no policy"
CONFIRMING = "These lines are a first optimum, and there may be several. Solving afresh, as the command does"


class WarmProblem(Problem):
    """Its `neutral` run starts from the last one. Cold, that would take longer than the answer itself."""

    before_neutral: Callable[[], None] | None = None  # called if that run is not at hand, and has to be solved

    def _optimise(
        self,
        values: Sequence[Mapping[str, float]],
        probabilities: np.ndarray,
        start: Solution | None,
        past: Solution | None,
    ) -> list[Solution]:
        neutral, kept = self.model.neutral_values, self.nlp.kept
        if start or past or not neutral or any(values[0].get(key) != value for key, value in neutral.items()):
            return super()._optimise(values, probabilities, start, past)
        if tell := self.before_neutral:
            self.before_neutral = None
            tell()
        last = kept.get(LAST_NEUTRAL)
        is_safe = last and isinstance(self.model, Model) and not self.model.has_local_optima(last)
        found = super()._optimise(values, probabilities, last if is_safe else None, past)
        kept[LAST_NEUTRAL] = found[0]
        return found


class WarmCase(Case):
    """Like the jobs of a sweep, such cases start from each other's solutions. So do their runs with no policy."""

    early: Callable[[Result, str], None]

    @cached_property
    def problem(self) -> Problem:
        return WarmProblem.shared(self.model)

    def solve(self, changes: Mapping[str, float] | None = None, start: Solution | None = None) -> Solution:
        """Where there may be several optima, the study solves cold. Meanwhile the nearest one can be shown."""
        last = self.problem.nlp.kept.get(LAST_IN_SWEEP)
        if not start and last and self.model.has_local_optima(last):
            with suppress(SolveError):
                self._tell_lines(super().solve(changes, last), CONFIRMING)
        solution = super().solve(changes, start)
        if start and self.model.has_local_optima(solution):
            self._tell_lines(solution, CONFIRMING)
        return solution

    def result(self, solution: Solution, findings: Findings | None = None, title: str = "") -> Result:
        """A model may find its run with no policy in a problem of its own. It is there already if we go first."""
        if last := self.problem.nlp.kept.get(LAST_TWIN):
            ahead = WarmProblem(last.problem.model, nlp=last.problem.nlp)
            ahead.nlp.kept[LAST_NEUTRAL], ahead.before_neutral = last, lambda: self._tell_lines(solution, COMPARING)
            with suppress(SolveError, InputError):  # the result will say so
                ahead.neutral({key: solution.values[key] for key in last.values if key in solution.values})
        return super().result(solution, findings, title)

    def _tell_lines(self, solution: Solution, doing: str) -> None:
        if solution.statistics["seconds"] > NOTICEABLE_SECONDS:
            model = self.model
            labels = {name: Column(output.label, output.unit, output.iamc) for name, output in model.outputs.items()}
            findings = with_price_year(model, Findings(labels=labels, charts=model.charts()[:1]))
            with suppress(InputError):  # the chart needs a column that only the whole result has
                lines = Result.build(model.title, solution.status, solution.objective, paths_of(solution), findings)
                self.early(_beside(lines, pd.DataFrame()), doing)


def solve(asked: Case, early: Callable[[Result, str], None]) -> tuple[Result, Result]:
    """The result, and the same as it is shown. If more solves must follow, `early` first gets the lines, and why."""
    case = WarmCase(asked.settings, asked.schema, in_sweep=True)
    case.early = early
    result = run_study(case)
    if not isinstance(model := case.declared, Model):
        return result, result
    # A planner's optimum has no tax and no limit, yet is a policy. Its model then says what none would be.
    is_planned = not result.summary.get("answer") and type(model).without_policy is not Model.without_policy
    kept = case.problem.nlp.kept
    if is_planned or TABLE in result.tables:
        with suppress(SolveError, InputError):
            twin = kept[LAST_TWIN] = model.without_policy(kept[LAST_IN_SWEEP])
            if is_planned and not np.isclose(twin.objective, result.summary["objective"], rtol=1e-9, atol=0):
                return result, _beside(result, paths_of(twin), model.no_policy_note)
    return result, result


def _beside(result: Result, twin: pd.DataFrame, note: str = "") -> Result:
    charts = [
        chart | {"panels": [one | {"baseline": TABLE} if one["table"] == "paths" else one for one in chart["panels"]]}
        for chart in result.summary["charts"]
    ]
    summary = result.summary | {"charts": charts, "notes": [*result.summary["notes"], *filter(None, [note])]}
    return replace(result, summary=summary, tables=result.tables | {TABLE: twin})
