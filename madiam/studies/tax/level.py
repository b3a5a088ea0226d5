"""The cost-effective level: the least at which an instrument meets the targets."""

from collections.abc import Callable, Sequence
from functools import partial
from math import inf, log
from typing import Any

import numpy as np

from madiam.errors import InfeasibleError, SolveError
from madiam.record.formatting import listed
from madiam.studies.case import Case
from madiam.studies.response import Response, variant
from madiam.studies.tax.family import Family, instruments_named
from madiam.studies.tax.search import confirmed
from madiam.studies.tax.targets import MARGIN, Budget, Target, counting_emissions, excess, titles

MOST_STEPS, MOST_FAILURES = 80, 3
NARROWEST = 1e-5  # relative width of a bracket, at which the response is taken to jump
SHIFT = 1 / 60  # of the highest level. Emissions fall about linearly in ln(level + shift)
LONGEST_STEP, SHORTEST_FIRST_STEP = log(5), 0.01  # in that logarithm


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
) -> Response:
    """The least level, from that of `start` up, that meets the targets. `seen` gets each trial.

    It takes Newton steps in ln(level + shift), bisects when they stall or leave the bracket, and halves its step
    after a trial that has no solution. `near` is a response of the same family from which to take the first step.
    """
    key, shift, misses = family.key, SHIFT * family.highest, partial(excess, targets)

    def miss(response: Response) -> float:
        return float(misses(response.solution).max())

    if miss(start) <= 0:
        return start
    near = near if near and near[key] > start[key] else None
    latest = closest = too_low = start
    enough: Response | None = None
    reach, failed, history = LONGEST_STEP, [], [inf, inf]
    for _ in range(MOST_STEPS):
        history.append(abs(miss(latest)))
        step = 0.0 if near else _newton_step(latest, key, shift, misses)
        step = min(max(step, SHORTEST_FIRST_STEP) if not latest[key] else step, reach)
        level = near[key] if near else min((latest[key] + shift) * np.exp(max(step, -reach)) - shift, family.highest)
        if enough and enough[key] - too_low[key] < NARROWEST * enough[key]:
            return enough
        if enough and (not too_low[key] < level < enough[key] or history[-1] > history[-3] / 2):
            level = too_low[key] + (enough[key] - too_low[key]) / (2 + len(failed))
        origin, near = near or latest, None
        try:
            seen(latest := origin.moved(start.changes | {key: level}))
        except SolveError:
            failed.append(level)
            family.case.progress.stage(f"  {family.words(level)} has no solution; stepping back")
            if len(failed) == MOST_FAILURES and (enough or too_low is start):
                raise
            if len(failed) == MOST_FAILURES:
                break
            reach = abs(log((level + shift) / (latest[key] + shift))) / 2
            continue
        if miss(latest) > 0:
            too_low, closest = latest, latest if miss(latest) < miss(closest) + MARGIN / 100 else closest
            if level == family.highest:
                break
        elif miss(latest) >= -2 * MARGIN:
            return latest
        else:
            enough = latest
    else:
        raise SolveError(f"The search for the cost-effective {family.name} did not settle in {MOST_STEPS} steps.")
    raise _out_of_reach(family, targets, too_low, closest, None if too_low[key] == family.highest else failed[-1])


def mildest(misses: Sequence[InfeasibleError]) -> InfeasibleError:
    """Of several failures to meet the same targets, the one that came nearest."""
    return min(misses, key=lambda error: (len(error.figures), *error.figures.values()))


def _newton_step(response: Response, key: str, shift: float, misses: Callable[..., np.ndarray]) -> float:
    """The least step in ln(level + shift) after which, to first order, every value is within its limit."""
    aimed = misses(response.solution) + MARGIN
    try:
        slopes = response.slopes(misses, [key])[:, 0] * (response[key] + shift)
    except SolveError:  # with no derivative, the longest step or a bisection takes over
        slopes = np.zeros_like(aimed)
    falls = slopes < 0
    return float(np.where(falls, aimed / np.where(falls, -slopes, 1), np.copysign(inf, aimed)).max())


def _out_of_reach(
    family: Family, targets: Sequence[Target], highest: Response, closest: Response, failed: float | None
) -> InfeasibleError:
    nearest = [target.nearest(closest.solution) for target in targets if not target.is_met(closest.solution)]
    why = "the highest that was tried" if failed is None else f"at {family.words(failed)} the model has no solution"
    return InfeasibleError(
        f"No {family.name} up to {family.words(highest[family.key])} ({why}) meets {titles(targets)}. "
        f"With {family.describe(closest)}, {listed([clause for clause, _ in nearest])}.",
        {name: value for _, figures in nearest for name, value in figures.items()},
    )
