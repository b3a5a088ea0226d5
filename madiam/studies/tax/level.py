"""The cost-effective level: the least at which an instrument meets the targets."""

from collections.abc import Callable, Sequence
from functools import partial
from math import inf, log
from typing import Any

import numpy as np

from madiam.errors import InfeasibleError, SolveError
from madiam.record.formatting import listed
from madiam.studies.case import Case
from madiam.studies.response import Measure, Response, variant
from madiam.studies.tax.family import Family, instruments_named
from madiam.studies.tax.search import confirmed
from madiam.studies.tax.targets import MARGIN, Budget, Target, counting_emissions, excess, titles

MOST_STEPS, MOST_FAILURES, BISECTIONS = 80, 3, 4
NARROWEST = 1e-5  # relative width of a bracket, at which the response is taken to jump
SHIFT = 1 / 60  # of the highest level. Emissions fall about linearly in ln(level + shift)
LONGEST_STEP, STEP_WHILE_RISING, SHORTEST_FIRST_STEP = log(5), log(1.3), 0.01  # in that logarithm


def cost_effective(
    case: Case, targets: Sequence[Target], instrument: str | None = None, highest: float | None = None
) -> Response:
    """Find the least level of an instrument that meets all targets. Its shape over time stays as it is set.

    Args:
        case: From `madiam.prepare`.
        targets: Such as a `WarmingLimit`, a `Budget` and `NetZero`.
        instrument: Its name in `model.instruments`; by default the carbon price.
        highest: The highest level to try, in the instrument's unit; by default 2,000.

    Returns:
        The response to that level. Its `parameters` hold the level, and `response.case.result(response.solution)`
        is the result.

    Raises:
        InfeasibleError: No level meets the targets. Its `figures` give the nearest that can be met.

    Example:
        >>> from madiam.studies.tax.targets import WarmingLimit
        >>> case = madiam.prepare("model=dice2016r", "tax.usd_per_tco2=0", "tax.growth=0.03")
        >>> response = cost_effective(case, [WarmingLimit(3.0, last_year=2100)])
        >>> print(response.solution["warming_k"][17].round(3))
        3.0
    """
    if any(isinstance(target, Budget) for target in targets):
        case = variant(case, counting_emissions(case.model))
    family = Family(case, instruments_named(case, instrument)[0], highest)
    return confirmed(lambda start: least_level(family, start, targets), family.unused()).response


def least_level(
    family: Family,
    start: Response,
    targets: Sequence[Target],
    seen: Callable[[Response], Any] = lambda _: None,
    near: Response | None = None,
    guess: float | None = None,
) -> Response:
    """The least level, from that of `start` up, that meets the targets. `seen` gets each trial.

    The search takes Newton steps in ln(level + shift), bisects when they stall or leave the bracket, and halves its
    step after a trial that is not solved. The first trial is at `guess`, if there is one, and starts from `near`, a
    response of the same family.
    """
    key, shift, misses = family.key, SHIFT * family.highest, partial(excess, targets)

    def miss(response: Response) -> float:
        return float(misses(response.solution).max())

    if miss(start) <= 0:
        return start
    guess = min(guess, family.highest) if guess and guess > start[key] else None
    latest = closest = too_low = start
    enough: Response | None = None
    reach, history, has_failed = LONGEST_STEP, [inf, inf], False
    failed: list[float] = []
    unsolvable = inf  # the lowest level at which all of the solver's starts have failed
    for _ in range(MOST_STEPS):
        history.append(abs(miss(latest)))
        # A shorter step is quicker than all of the solver's starts. Those are for a guess, and before giving up.
        persists = bool(guess) or len(failed) >= MOST_FAILURES - 1
        level = guess or _next_level(latest, key, shift, misses, reach)
        level, origin, near, guess = min(level, family.highest), near or latest, None, None
        if enough and enough[key] - too_low[key] < NARROWEST * enough[key]:
            return enough
        if enough and (not too_low[key] < level < enough[key] or history[-1] > history[-3] / 2):
            level = too_low[key] + (enough[key] - too_low[key]) / (3 if has_failed else 2)
        persists &= level < unsolvable
        try:
            seen(latest := origin.moved(start.changes | {key: level}, persists=persists))
        except SolveError:
            failed.append(level)
            has_failed, unsolvable = True, level if persists else unsolvable
            family.case.progress.stage(f"  {family.words(level)} was not solved; stepping back")
            if sum(one >= unsolvable for one in failed) < MOST_FAILURES:
                reach = abs(log((level + shift) / (latest[key] + shift))) / 2
                continue
            if enough or too_low is start:
                raise
            why = f"at {family.words(level)} no solution was found"
            raise _out_of_reach(family, targets, too_low, closest, why, _hint_endless_growth(family)) from None
        has_failed = False
        if miss(latest) <= 0:
            if miss(latest) >= -2 * MARGIN:
                return latest
            enough = latest
            continue
        too_low, has_turned = latest, miss(latest) > miss(closest) + MARGIN and _is_rising(latest, key, misses)
        closest = latest if miss(latest) < miss(closest) + MARGIN / 100 else closest
        if has_turned and not enough:
            closest = _least_miss(closest, latest, key, misses, seen)
            if miss(closest) > 0:
                raise _out_of_reach(family, targets, latest, closest, "where more of it does worse")
            too_low, latest, enough = start, closest, closest
        elif level == family.highest:
            raise _out_of_reach(family, targets, latest, closest, "the highest that was tried")
    raise SolveError(f"The search for the cost-effective {family.name} did not settle in {MOST_STEPS} steps.")


def mildest(misses: Sequence[InfeasibleError]) -> InfeasibleError:
    """The failure that came nearest, of several to meet the same targets."""
    return min(misses, key=lambda error: (len(error.figures), *error.figures.values()))


def _gradient(response: Response, key: str, misses: Measure) -> np.ndarray:
    """The misses' derivatives. Zero where there are none, so that the longest step or a bisection takes over."""
    try:
        return response.slopes(misses, [key])[:, 0]
    except SolveError:
        return np.zeros_like(misses(response.solution))


def _is_rising(response: Response, key: str, misses: Measure) -> bool:
    """Whether a stronger policy would miss by more, as a subsidy does once it mainly raises the use of energy."""
    return bool(_gradient(response, key, misses)[misses(response.solution).argmax()] * response[key] > MARGIN)


def _next_level(response: Response, key: str, shift: float, misses: Measure, reach: float) -> float:
    """The least level at which, to first order in ln(level + shift), every value is within its limit."""
    aimed, gradient = misses(response.solution) + MARGIN, _gradient(response, key, misses) * (response[key] + shift)
    falls = gradient < 0
    step = np.where(falls, aimed / np.where(falls, -gradient, 1), np.copysign(inf, aimed)).max()
    longest = min(reach, STEP_WHILE_RISING) if aimed.max() > MARGIN and _is_rising(response, key, misses) else reach
    step = np.clip(step, -reach if response[key] else SHORTEST_FIRST_STEP, longest)
    return float((response[key] + shift) * np.exp(step) - shift)


def _least_miss(best: Response, beyond: Response, key: str, misses: Measure, seen: Callable[..., Any]) -> Response:
    """A few bisections for the level at which the miss turns, or for one that meets the targets."""
    low, high = (0.0, best[key]) if _is_rising(best, key, misses) else (best[key], beyond[key])
    for _ in range(BISECTIONS):
        try:
            seen(middle := best.moved({key: (low + high) / 2}))
        except SolveError:
            break
        low, high = (low, middle[key]) if _is_rising(middle, key, misses) else (middle[key], high)
        best = min(best, middle, key=lambda response: misses(response.solution).max())
        if misses(best.solution).max() <= 0:
            break
    return best


def _hint_endless_growth(family: Family) -> str:
    """Centuries of growth turn a small price into one that the model cannot solve."""
    key = family.setting("growth_until")
    if key is None or family.value("growth_until") is not None or family.value("growth") <= 0:
        return ""
    return f" The {family.name} grows to the end of the run, which may be why higher ones fail. Try {key}=2100."


def _out_of_reach(
    family: Family, targets: Sequence[Target], highest: Response, closest: Response, why: str, hint: str = ""
) -> InfeasibleError:
    nearest = [target.nearest(closest.solution) for target in targets if not target.is_met(closest.solution)]
    return InfeasibleError(
        f"No {family.name} up to {family.words(highest[family.key])} ({why}) meets {titles(targets)}. "
        f"With {family.describe(closest)}, {listed([clause for clause, _ in nearest])}.{hint}",
        {name: value for _, figures in nearest for name, value in figures.items()},
    )
