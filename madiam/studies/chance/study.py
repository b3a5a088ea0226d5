"""study.chance: a policy search whose warming target must hold with a probability, or with each of several."""

from collections.abc import Callable
from typing import Any

from madiam.errors import InfeasibleError, InputError
from madiam.record.record import Findings
from madiam.studies.case import Case
from madiam.studies.chance.answer import Answer, Price, answer_findings, frontier_findings
from madiam.studies.chance.margin import MarginSearch
from madiam.studies.chance.trials import Draws, WarmingTarget
from madiam.studies.checks import refuse_changed
from madiam.studies.ensemble.execution import discard_journal, execution_of
from madiam.studies.ensemble.inputs import Inputs

MOST_CHANCES = 12
OF_THE_DRAWS = (
    *("samples", "seed", "sampling", "distributions", "correlations", "draws", "draw_columns"),
    *("workers", "scheduler", "worker_wait"),
)


def refuse_without_chance(case: Case) -> None:
    if case.settings.study.get("chance") is None:
        refuse_changed(case, [f"study.{name}" for name in OF_THE_DRAWS], "has no effect without study.chance")


def with_chance(case: Case, target: WarmingTarget, find: Callable[[Any], Any], price: Price) -> tuple[Any, Findings]:
    """The policy for `study.chance`, and what a result opens with. For a list, the policy is that of its first item.

    `find` gives the policy that holds the central run to a target, and `price` a run's level of the instrument.
    """
    chances, answers, refusals = _chances(case), [], {}
    try:
        with execution_of(case) as execution:
            draws = Draws(case, Inputs.of(case), execution, target)
            execution.connect()
            search = MarginSearch(target, find, draws, case.progress)
            for chance in chances:
                try:
                    trial = search.meet(chance)
                except InfeasibleError as error:
                    refusals[chance] = error
                    continue
                answers.append(Answer(chance, trial, draws.outcomes(trial.policy, draws.fresh, "Fresh draws"), target))
            if not answers:
                raise refusals[min(refusals)]
    except InfeasibleError:
        discard_journal(case)
        raise
    findings = answer_findings(case, answers[0], search.trials, draws, price)
    if len(chances) > 1:
        findings = frontier_findings(answers, refusals, findings, price)
    return answers[0].trial.policy, findings


def _chances(case: Case) -> list[float]:
    given = case.settings.study.chance
    chances = given if isinstance(given, list) else [given]
    if len(chances) > MOST_CHANCES:
        raise InputError(f"study.chance has {len(chances)} items; the limit is {MOST_CHANCES}.")
    if len(set(chances)) < len(chances):
        raise InputError("study.chance has a value twice.")
    return chances
