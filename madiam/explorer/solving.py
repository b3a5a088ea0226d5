"""One question, solved by the study that its command would run. The page gets the lines as soon as there are any."""

from collections.abc import Callable, Mapping
from contextlib import suppress

from madiam.account import paths_of
from madiam.account.money import with_price_year
from madiam.api import run_study
from madiam.control.problem import Solution
from madiam.errors import InputError, SolveError
from madiam.record.record import Column, Findings
from madiam.results.result import Result
from madiam.studies.case import Case

LAST_SHOWN = "last solution in the explorer"
NOTICEABLE_SECONDS = 0.15
COMPARING = "Solving the same settings with no policy"
CONFIRMING = "These lines are a first optimum, and there may be several. Solving afresh, as the command does"


class ReportingCase(Case):
    """Such cases are the jobs of one sweep: each starts from the last, where that cannot change its answer."""

    early: Callable[[Result, str], None]

    def solve(self, changes: Mapping[str, float] | None = None, start: Solution | None = None) -> Solution:
        """While the study solves cold, the nearest optimum can be shown. It never becomes the answer."""
        last = self.problem.nlp.kept.get(LAST_SHOWN)
        if not start and last and self.model.may_have_other_optima(last):
            with suppress(SolveError):
                self._tell_lines(super().solve(changes, last), CONFIRMING)
        return super().solve(changes, start)

    def result(self, solution: Solution, findings: Findings | None = None, title: str = "") -> Result:
        kept, neutral = self.problem.nlp.kept, self.model.neutral_values
        last, kept[LAST_SHOWN] = kept.get(LAST_SHOWN), solution
        if not last or last.values | neutral != solution.values | neutral:
            self._tell_lines(solution, COMPARING)
        return super().result(solution, findings, title)

    def _tell_lines(self, solution: Solution, doing: str) -> None:
        if solution.statistics["seconds"] > NOTICEABLE_SECONDS:
            model = self.model
            labels = {name: Column(output.label, output.unit, output.iamc) for name, output in model.outputs.items()}
            findings = with_price_year(model, Findings(labels=labels, charts=model.charts()[:1]))
            with suppress(InputError):  # the chart needs a column that only the whole result has
                lines = Result.build(model.title, solution.status, solution.objective, paths_of(solution), findings)
                self.early(lines, doing)


def solve(asked: Case, early: Callable[[Result, str], None]) -> Result:
    """If more solves must follow the first, `early` gets its lines meanwhile, and the reason."""
    case = ReportingCase(asked.settings, asked.schema, in_sweep=True, sweep=ReportingCase)
    case.early, case.declared = early, asked.declared
    return run_study(case)
