"""One question solved, as warm as it can be, to the result that its command would give."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from madiam.account.answer import TABLE
from madiam.api import run_study
from madiam.control.problem import Problem, Solution
from madiam.errors import InputError, SolveError
from madiam.model import Model
from madiam.results.result import Result
from madiam.studies.case import Case
from madiam.studies.solve import LAST_IN_SWEEP

LAST_WITHOUT_POLICY = "last solution with no policy"


class WarmProblem(Problem):
    """Its run with no policy starts from the last such run. Cold, that would take longer than the answer itself."""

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
        last = kept.get(LAST_WITHOUT_POLICY)
        is_safe = last and isinstance(self.model, Model) and not self.model.has_local_optima(last)
        found = super()._optimise(values, probabilities, last if is_safe else None, past)
        kept[LAST_WITHOUT_POLICY] = found[0]
        return found


def solve(case: Case) -> tuple[Result, Result]:
    """The result, and the same as it is shown."""
    if not isinstance(case.declared, Model):
        return (result := run_study(case)), result
    case.problem = WarmProblem.shared(case.model)
    result = run_study(case)
    return result, _beside_no_policy(result, case.model, case.problem.nlp.kept[LAST_IN_SWEEP])


def _beside_no_policy(result: Result, model: Model, solution: Solution) -> Result:
    """A planner's optimum has no tax and no limit, yet is a policy. Its model then says what none would be."""
    if result.summary.get("answer") or type(model).without_policy is Model.without_policy:
        return result
    with suppress(SolveError, InputError):
        twin = model.without_policy(solution)
        if not np.isclose(twin.objective, solution.objective, rtol=1e-9, atol=0):
            charts = [
                chart | {"panels": [p | {"baseline": TABLE} if p["table"] == "paths" else p for p in chart["panels"]]}
                for chart in result.summary["charts"]
            ]
            notes = [*result.summary["notes"], *filter(None, [model.no_policy_note])]
            tables = result.tables | {TABLE: pd.DataFrame({"year": twin.years} | twin.columns)}
            return replace(result, summary=result.summary | {"charts": charts, "notes": notes}, tables=tables)
    return result
