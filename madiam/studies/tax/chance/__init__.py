"""study.chance: any goal's search, repeated with a tighter limit until the stated one holds with that probability."""

from collections.abc import Callable

from madiam.errors import InfeasibleError
from madiam.results.result import Result
from madiam.studies.checks import short_list
from madiam.studies.ensemble.execution import discard_journal, execution_of
from madiam.studies.tax.answer import Answer, result_of
from madiam.studies.tax.chance.answer import Checked, answer_findings, frontier_findings, percent
from madiam.studies.tax.chance.margin import MarginSearch
from madiam.studies.tax.chance.trials import Draws
from madiam.studies.tax.government import Government
from madiam.studies.tax.targets import WarmingLimit

MOST_CHANCES = 12


def with_a_chance(government: Government, goal: Callable[[Government], Answer]) -> Result:
    """For a list of chances, the result shows the policy of its first item."""
    case = government.study_case
    chances = short_list(case, "study.chance", MOST_CHANCES)
    target = next(target for target in government.targets if isinstance(target, WarmingLimit))
    found, refusals = [], {}
    with execution_of(case) as execution:
        draws = Draws(case, execution, target)
        execution.connect()
        search = MarginSearch(government, goal, target, draws)
        for chance in chances:
            try:
                trial = search.meet(chance)
            except InfeasibleError as error:
                refusals[chance] = error
                continue
            found.append(Checked(chance, trial, draws.outcomes(trial.policy, draws.fresh, "Fresh draws"), target))
    if not found:
        discard_journal(case)
        raise refusals[min(refusals)]

    findings, shown = answer_findings(case, found[0], search.trials, draws), found[0].trial
    aim = f"for a {percent(chances[0])} chance"
    if len(chances) > 1:
        findings, aim = frontier_findings(found, refusals, findings), "against the chance"
        findings.answer[0] = government.on_top(findings.answer[0])
    government.targets = shown.targets
    title = f"the {government.family.name} {aim} of staying within {target.title}"
    return result_of(government, shown.answer, findings, title)
