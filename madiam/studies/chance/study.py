"""study.chance: a policy search whose warming target must hold with a probability, or with each of several."""

from collections.abc import Callable
from typing import Any

from madiam.errors import InfeasibleError
from madiam.record.record import Findings
from madiam.studies.case import Case
from madiam.studies.chance.answer import Answer, Price, answer_findings, frontier_findings
from madiam.studies.chance.margin import MarginSearch
from madiam.studies.chance.trials import Draws, WarmingTarget
from madiam.studies.checks import refuse_without_chance as refuse_without_chance
from madiam.studies.checks import short_list
from madiam.studies.ensemble.execution import discard_journal, execution_of
from madiam.studies.ensemble.inputs import Inputs

MOST_CHANCES = 12


def with_chance(case: Case, target: WarmingTarget, find: Callable[[Any], Any], price: Price) -> tuple[Any, Findings]:
    """The policy for `study.chance`, and what a result opens with. For a list, the policy is that of its first item.

    `find` gives the policy that holds the central run to a target, and `price` a run's level of the instrument.
    """
    chances, answers, refusals = short_list(case, "study.chance", MOST_CHANCES), [], {}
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
