"""study.chance: any goal's search, repeated with a tighter limit until the stated one holds with that probability."""

from collections.abc import Callable
from dataclasses import replace

from madiam.control.problem import Solution
from madiam.record.record import Column
from madiam.results.result import Result
from madiam.studies.chance.study import with_chance
from madiam.studies.response import Response
from madiam.studies.tax.answer import Answer, result_of
from madiam.studies.tax.government import Government
from madiam.studies.tax.targets import Target, WarmingLimit


def with_a_chance(government: Government, goal: Callable[[Government], Answer]) -> Result:
    case, stated = government.study_case, list(government.targets)
    answers: list[tuple[Answer, list[Target]]] = []
    limit = next(target for target in stated if isinstance(target, WarmingLimit))

    def find(tightened: WarmingLimit) -> Response:
        government.targets = [tightened if target is limit else target for target in stated]
        answer = goal(government)
        family, response = answer.family or government.family, answer.found.response
        government.last = response
        # The draws need the same keys of every policy, also of those that the search left as they were.
        keys = [*(lever.key for lever in family.levers(response)), family.setting("reinvest")]
        known = {key: response[key] for key in keys if key and key in response.case.parameters}
        answers.append((answer, government.targets))
        return replace(response, changes=response.changes | known)

    def answer_for(solution: Solution) -> tuple[Answer, list[Target]]:
        return next(pair for pair in answers if pair[0].found.response.solution is solution)

    def price(solution: Solution) -> tuple[float, Column]:
        answer = answer_for(solution)[0]
        family = answer.family or government.family
        return family.level(answer.found.response), Column(family.level_label, family.unit)

    response, findings = with_chance(case, limit, find, price)
    answer, government.targets = answer_for(response.solution)
    chance = case.settings.study.chance
    aim = "against the chance of" if isinstance(chance, list) else f"for a {100 * chance:.3g}% chance of"
    return result_of(government, answer, findings, f"the {government.family.name} {aim} {limit.title}")
