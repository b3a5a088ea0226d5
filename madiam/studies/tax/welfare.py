"""The goal welfare: the policy with the highest social welfare, within any targets."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from madiam.errors import InfeasibleError, SolveError
from madiam.record.charts import Line
from madiam.record.record import Check, Column, Findings
from madiam.studies.response import Response
from madiam.studies.tax.answer import Answer, bound_warnings, ceiling_advice, levels_panel, levels_table, outcome
from madiam.studies.tax.family import Family
from madiam.studies.tax.government import Government
from madiam.studies.tax.level import least_level
from madiam.studies.tax.search import Confirmed, Lever, best_policy
from madiam.studies.tax.society import FLAT, WELFARE_SCALE
from madiam.studies.tax.targets import excess, titles

# The scan's first step is this share of the level that would halve warming. Steps are longer past the best.
FIRST_STEP, STEP_GROWTH, FEWEST_STEPS = 1 / 12, 1.3, 6
LATE_STEP = 0.5  # of the level
SHORTEST_STEP, STEP_WITHOUT_EFFECT = 1 / 400, 1 / 240  # of the highest level
FILLED, MOST_RIPPLES, MOST_FAILURES = 14, 3, 3
RIVAL = 0.02  # of consumption: a peak that is lower by more is not worth a warning
APART = 2.0  # the ratio of two levels beyond which their optima are no ripples of one


def best_welfare(government: Government) -> Answer:
    family, society, targets = government.family, government.society, government.targets
    weight = government.damage_weight
    scan, found, check, findings = highest_welfare(government)
    best = found.response

    gain = float(np.expm1(government.gain(best.solution)))
    label = f"Welfare gain, {society.period}, as a consumption equivalent"
    findings.add_figure("welfare_gain", gain, Column(f"{label}, with non-market harm" if weight else label, "share"))
    findings.checks["policy_optimality"] = check
    points = scan if family.is_shaped else [best, *scan]
    rows = [outcome(government, p) | {"welfare_gain": np.expm1(government.gain(p.solution))} for p in points]
    findings.add_table("levels", levels := levels_table(government, rows), "Welfare at each level")
    if weight:
        findings.notes.append(
            f"The search counts non-market harm of {weight:g} times the damage share of output. Of the figures, only "
            "welfare_gain includes it."
        )
    if family.level(best) == 0 and not family.others:
        findings += _why_zero(government, scan)
    findings.notes += binding_notes(government, best)
    if family.instrument.growth and not family.is_shaped:
        findings.answer.append(
            "Only its level was chosen, so another path may do much better. To choose its growth too, add "
            "study.choose_growth=true. For a whole path, add study.path=free."
        )
    findings.notes.append(_flatness(family, levels, gain))
    if found.has_rival:
        findings.notes.append("The other levels tried may rest on plans that business would not choose.")

    line = Line("welfare_gain", "By level alone", 100, markers=True)
    marks = {"The best policy": 100 * gain} if family.is_shaped else {}
    panel = levels_panel(government, f"Welfare by level, {society.period}", "Gain (% of consumption)", line, marks)
    title = f"the {family.name} that maximises welfare until {society.until:g}"
    return Answer(family, found, f"{title} within {titles(targets)}" if targets else title, findings, panel)


def highest_welfare(government: Government) -> tuple[list[Response], Confirmed, Check, Findings]:
    """The levels that were scanned, the best policy, its check, and warnings of where a better one may lie."""
    scan, warnings = _scan(government, within_targets(government, government.start))
    scan = _with_hidden_peaks(government, scan)
    if not government.family.is_shaped:
        scan = _filled(government, scan)
    found, check = _refined(government, scan)
    at_bound = bound_warnings(government, found.response, "welfare still rises there")
    warnings += at_bound + _other_optima(government, scan, found.response, bool(at_bound))
    return scan, found, check, Findings(warnings=warnings)


def within_targets(government: Government, start: Response) -> Response:
    """A first policy that meets the targets. If the leading instrument cannot do that alone, the others help."""
    family = government.family
    try:
        return least_level(family, start, government.targets)
    except InfeasibleError:
        if not family.others:
            raise
    helped = start.moved({lever.key: lever.upper / 10 for lever in family.levers(start)[-len(family.others) :]})
    return least_level(family, helped, government.targets)


def binding_notes(government: Government, best: Response) -> list[str]:
    return [
        f"The target {target.title} binds: welfare alone would choose a milder policy."
        if target.binds(best.solution)
        else f"The target {target.title} does not bind: this policy would be chosen without it."
        for target in government.targets
    ]


def _scan(government: Government, least: Response) -> tuple[list[Response], list[str]]:
    """Rising levels, up to the highest. A search from one point could stop at a lesser peak."""
    family, society, key = government.family, government.society, government.family.key
    gradient = government.start.slopes(society.peak, [key])[0]
    halving = society.peak(government.start.solution) / -gradient if gradient < 0 else None
    step = STEP_WITHOUT_EFFECT * family.highest if halving is None else FIRST_STEP * min(halving, family.highest)
    step = max(step, SHORTEST_STEP * family.highest)
    scan, gains = [least], [government.gain(least.solution)]
    failed: list[float] = []
    is_past = False  # the best level. A failure from all of the solver's starts is then not worth its time
    while scan[-1][key] < family.highest and len(failed) < MOST_FAILURES:
        level = min(scan[-1][key] + step, family.highest)
        try:
            point = scan[-1].moved({key: level}, persists=not is_past)
            if not np.isfinite(gain := government.gain(point.solution)):  # business does not mind that
                raise SolveError("Consumption falls to zero, where welfare is undefined.")
        except SolveError:
            family.case.progress.stage(f"  {family.words(level)} was not solved; stepping back")
            failed.append(level)
            is_past |= gains[-1] < max(gains) - FLAT
            step = (level - scan[-1][key]) / 2
            continue
        scan.append(point)
        gains.append(gain)
        change = f"{np.expm1(gains[-1]):+.3%}"
        family.case.progress.stage(f"  {family.words(level)}: welfare changes by {change} of consumption")
        is_past = (len(scan) > FEWEST_STEPS or bool(failed)) and gains[-1] < gains[-2] < max(gains) - FLAT
        step = max(STEP_GROWTH * step, LATE_STEP * level if is_past else 0)
    if scan[-1][key] < family.highest and (len(gains) < 2 or gains[-1] > gains[-2]):
        return scan, [
            f"Welfare still rises at {family.words(scan[-1][key])}, and at {family.words(failed[-1])} no solution was "
            "found. A better policy may lie beyond those that can be solved."
        ]
    return scan, []


def _with_hidden_peaks(government: Government, scan: list[Response]) -> list[Response]:
    """Where welfare falls from level to level, but its gradient points up, a peak lies between two of them."""
    key, cost, between = government.family.key, government.cost, []
    for before, point, after in zip(scan, scan[1:], scan[2:], strict=False):
        with suppress(SolveError):
            is_falling = cost(before.solution) < cost(point.solution) < cost(after.solution)
            if is_falling and point.slopes(cost, [key])[0] < 0:
                between.append(point.moved({key: (point[key] + after[key]) / 2}, persists=False))
    return sorted([*scan, *between], key=lambda point: point[key])


def _filled(government: Government, scan: list[Response]) -> list[Response]:
    """More levels where welfare is near its best. It ripples there, as the switch moves from one step to the next."""
    key, gains = government.family.key, np.array([government.gain(point.solution) for point in scan])
    good = np.flatnonzero(gains > gains.max() - FLAT)
    lowest, highest = scan[max(good[0] - 1, 0)][key], scan[min(good[-1] + 1, len(scan) - 1)][key]
    points = {point[key]: point for point in scan}
    count = FILLED if good[-1] else FILLED // 4  # few if welfare falls steeply from the first level on
    levels = np.linspace(lowest, highest, count + 2)[1:-1]
    for level in government.case.progress.track(levels, count, "Levels near the best"):
        try:
            points[level] = points[min(points, key=lambda known: abs(known - level))].moved({key: level})
        except SolveError:
            government.case.progress.stage(f"  {government.family.words(level)} was not solved; leaving it out")
    return [points[level] for level in sorted(points)]


def _peaks(government: Government, scan: list[Response]) -> list[int]:
    """The indices of the scan that meet the targets and beat their neighbours, the best first."""
    costs = [government.cost(p.solution) if excess(government.targets, p.solution).max() <= 0 else np.inf for p in scan]
    return [i for i in np.argsort(costs) if costs[i] == min(costs[max(i - 1, 0) : i + 2]) < np.inf]


def _refined(government: Government, scan: list[Response]) -> tuple[Confirmed, Check]:
    """Climb the highest ripples, each between its neighbours. A path is shaped from the highest alone."""
    family, key, found = government.family, government.family.key, []
    for i in _peaks(government, scan)[: 1 if family.is_shaped else MOST_RIPPLES]:
        family.case.progress.stage(f"Refining from {family.words(scan[i][key])}")
        goal = government.goal(scan[i])
        if not family.is_shaped and len(scan) > 1:
            lower, upper = scan[max(i - 1, 0)][key], scan[min(i + 1, len(scan) - 1)][key]
            goal = replace(goal, levers=[Lever(key, lower, upper, 2 * (upper - lower))])
        found.append(best_policy(goal, scan[i]))
    return min(found, key=lambda optimum: government.cost(optimum[0].response.solution))


def _other_optima(government: Government, scan: list[Response], best: Response, is_at_bound: bool) -> list[str]:
    """Warnings of peaks that are far from the scan's best, and of welfare that rises again at the highest level."""
    family, warnings = government.family, []
    first, *peaks = (scan[i] for i in _peaks(government, scan))

    def with_gain(point: Response) -> str:
        return f"{family.words(point[family.key])} ({np.expm1(government.gain(point.solution)):+z.2%})"

    cost, top = government.cost, first if family.is_shaped else best
    for peak in peaks:
        low, high = sorted((peak[family.key], first[family.key]))
        if peak[family.key] == family.highest:
            warnings.append(
                f"Welfare has two optima. After its peak at {with_gain(top)} it rises again, and still rises at the "
                f"bound of the search, {with_gain(peak)}. More may do better. {ceiling_advice(family)}"
            )
        elif high > APART * low and cost(peak.solution) < cost(first.solution) + RIVAL / WELFARE_SCALE:
            warnings.append(f"Welfare has two optima: near {with_gain(peak)}, and a higher one at {with_gain(top)}.")
    if first[family.key] == family.highest and not is_at_bound:
        warnings.append(f"Welfare still rises at the bound of the search, {with_gain(first)}. {ceiling_advice(family)}")
    return warnings[:2]


def _why_zero(government: Government, scan: list[Response]) -> Findings:
    """The weight at which the first dollar, or one of the levels tried, would break even."""
    society, family = government.society, government.family
    keys = [lever.key for lever in family.levers(government.start) if lever.key != family.instrument.growth]
    lost, avoided = (
        np.r_[government.start.slopes(measure, keys), [measure(point.solution) for point in scan]]
        for measure in (lambda solution: -society.gain(solution), society.damage_avoided)
    )
    if not (helps := avoided > 1e-12).any():
        return Findings(answer=[f"A {family.name} avoids no damage here, so no weight on damage makes it pay."])
    threshold, name = float((lost[helps] / avoided[helps]).min()), "break_even_damage_weight"
    why = (
        f"Up to {society.until:g} it costs more consumption than it saves"
        if government.case.model.givens
        else "Business already weighs the market damage of warming"
    )
    reason = (
        f"{why}, so it pays only if society minds damage more than that. That takes a weight on damage of about "
        f"{threshold:.2g}, where study.damage_weight is now {government.damage_weight:g}."
    )
    return Findings({name: threshold}, {name: Column("Damage weight from which the policy pays", "1")}, answer=[reason])


def _flatness(family: Family, levels: pd.DataFrame, best_gain: float) -> str:
    if family.is_shaped:
        extra = best_gain - levels["welfare_gain"].max()
        flat = " So the optimum is flat in all but its level." if extra < FLAT else ""
        return f"The policy gains {extra:.3%} of consumption over the best that was tried by level alone.{flat}"
    from scipy.interpolate import PchipInterpolator

    taxes, gains = levels[family.column], levels["welfare_gain"]
    ends = PchipInterpolator(taxes, gains).solve(best_gain - FLAT, extrapolate=False).tolist() if len(taxes) > 1 else []
    ends += taxes[gains > best_gain - FLAT].tolist()
    near = gains[taxes.between(min(ends), max(ends))]
    has_dips = (np.diff(np.sign(np.diff(near))) > 0).any()
    ripples = " Welfare ripples there, as the time grid is coarse." if has_dips else ""
    return (
        f"How flat the optimum is: levels from about {min(ends):.0f} to {family.words(round(max(ends)))} come within "
        f"{FLAT:.1%} of consumption of the best.{ripples}"
    )
