"""The tax that maximises social welfare, with or without a limit on warming."""

from dataclasses import replace

import numpy as np
import pandas as pd

from madiam.record.charts import Line
from madiam.record.record import Check, Column, Findings
from madiam.results.result import Result
from madiam.studies.case import Case
from madiam.studies.response import Response
from madiam.studies.tax.answer import answer, levels_panel, levels_table, outcome
from madiam.studies.tax.goals import FLAT, Confirmed, best_policy, tax_goal, welfare_cost
from madiam.studies.tax.government import FIRST_LEVEL, GROWTH, MARGIN, Government
from madiam.studies.tax.search import Lever

# The scan's first step is this share of the tax that would halve warming. It takes at least FEWEST_STEPS.
FIRST_STEP, STEP_GROWTH, FEWEST_STEPS = 1 / 12, 1.3, 6
FILLED, MOST_RIPPLES = 14, 3


def best_welfare(case: Case, government: Government) -> Result:
    study, society = case.settings.study, government.society
    weight, limit = study.damage_weight or 0.0, study.warming_limit
    least = government.untaxed if limit is None else government.least_level(government.untaxed, limit)
    scan = _scan(case, government, least, weight)
    if not government.is_shaped:
        scan = _filled(case, government, scan, weight)
    found, check = _refined(case, government, scan, weight)
    best = found.response

    gain, findings = float(np.expm1(society.gain(best.solution, weight))), Findings()
    findings.add_figure("welfare_gain", gain, Column("Welfare gained, as consumption", "share"))
    findings.checks["policy_optimality"] = check
    points = scan if government.is_shaped else [best, *scan]
    rows = [
        outcome(government, p.solution) | {"welfare_gain": np.expm1(society.gain(p.solution, weight))} for p in points
    ]
    levels = findings.tables["levels"] = levels_table(rows)
    findings.table_titles["levels"] = "Welfare at each level"
    findings.notes.append(
        f"Welfare is the discounted utility of consumption, less {weight:g} times the damage share of output."
    )
    if government.level(best.solution) == 0:
        findings += _why_zero(government, scan, weight)
    elif limit is not None and society.peak(best.solution) >= limit - 2 * MARGIN:
        findings.notes.append("The limit on warming binds: welfare alone would choose a milder tax.")
    if GROWTH in best.solution.values and not government.is_shaped:
        findings.answer.append(
            "Only its level was chosen, so another path may do much better. study.choose_growth=true chooses its "
            "growth too."
        )
    findings.notes.append(_flatness(government, levels, gain))
    if found.has_rival:
        findings.notes.append("The other levels tried may rest on plans that business would not choose.")

    line = Line("welfare_gain", "By level alone", 100, markers=True)
    marks = {"The best path": 100 * gain} if government.is_shaped else {}
    panel = levels_panel(government, "Welfare by level", "Gain (% of consumption)", line, marks)
    title = "the tax that maximises welfare" + ("" if limit is None else f" within {limit:g} K")
    return answer(case, government, found, title, findings, panel)


def _scan(case: Case, government: Government, least: Response, weight: float) -> list[Response]:
    """Rising levels, until welfare is well past its best. A search from one point could stop at a lesser peak."""
    halving = government.halving_level(government.untaxed)
    step = FIRST_STEP * min(halving if halving < np.inf else FIRST_LEVEL, government.highest)
    scan, gains = [least], [government.society.gain(least.solution, weight)]
    while (level := scan[-1][government.keys[0]]) < government.highest:
        if len(scan) > FEWEST_STEPS and gains[-1] < gains[-2] < max(gains) - FLAT:
            break
        level, step = min(level + step, government.highest), STEP_GROWTH * step
        scan.append(government.at_level(scan[-1], level))
        gains.append(government.society.gain(scan[-1].solution, weight))
        case.progress.stage(
            f"  {government.words(level)}: welfare changes by {np.expm1(gains[-1]):+.3%} of consumption"
        )
    return scan


def _filled(case: Case, government: Government, scan: list[Response], weight: float) -> list[Response]:
    """More levels where welfare is near its best. It ripples there, as the switch moves from one step to the next."""
    key, gains = government.keys[0], np.array([government.society.gain(point.solution, weight) for point in scan])
    good = np.flatnonzero(gains > gains.max() - FLAT)
    lowest, highest = scan[max(good[0] - 1, 0)][key], scan[min(good[-1] + 1, len(scan) - 1)][key]
    points = {point[key]: point for point in scan}
    count = FILLED if good[-1] else FILLED // 4  # few if welfare falls steeply from the first level on
    for level in case.progress.track(np.linspace(lowest, highest, count + 2)[1:-1], count, "Levels near the best"):
        points[level] = government.at_level(points[min(points, key=lambda known: abs(known - level))], level)
    return [points[level] for level in sorted(points)]


def _refined(case: Case, government: Government, scan: list[Response], weight: float) -> tuple[Confirmed, Check]:
    """Climb the highest ripples, each between its neighbours. A path is shaped from the highest alone."""
    limit, cost, key = case.settings.study.warming_limit, welfare_cost(government, weight), government.keys[0]
    costs = [cost(p.solution) if government.society.peak(p.solution) <= (limit or np.inf) else np.inf for p in scan]
    tops = [i for i in np.argsort(costs) if costs[i] == min(costs[max(i - 1, 0) : i + 2]) < np.inf]
    found = []
    for i in tops[: 1 if government.is_shaped else MOST_RIPPLES]:
        case.progress.stage(f"Refining from {government.words(scan[i][key])}")
        goal = tax_goal(government, scan[i], cost, limit)
        if not government.is_shaped and len(scan) > 1:
            lower, upper = scan[max(i - 1, 0)][key], scan[min(i + 1, len(scan) - 1)][key]
            goal = replace(goal, levers=[Lever(key, lower, upper, 2 * (upper - lower))])
        found.append(best_policy(goal, scan[i]))
    return min(found, key=lambda optimum: cost(optimum[0].response.solution))


def _why_zero(government: Government, scan: list[Response], weight: float) -> Findings:
    """The weight at which the first dollar, or one of the levels tried, would break even."""
    lost, avoided = (
        np.r_[government.untaxed.slopes(measure, government.keys), [measure(point.solution) for point in scan]]
        for measure in (lambda solution: -government.society.gain(solution), government.society.damage_avoided)
    )
    if not (helps := avoided > 1e-12).any():
        return Findings(answer=["A tax avoids no damage here, so no study.damage_weight makes it pay."])
    threshold, name = float((lost[helps] / avoided[helps]).min()), "break_even_damage_weight"
    why = (
        f"Up to {government.society.until:g} it costs more consumption than it saves"
        if government.case.model.givens
        else "Business already weighs the market damage of warming"
    )
    reason = (
        f"{why}, so this tax pays only if society "
        f"minds damage more than that. That takes a study.damage_weight of about {threshold:.2g}; "
        f"here it is {weight:g}."
    )
    return Findings({name: threshold}, {name: Column("Damage weight from which a tax pays", "1")}, answer=[reason])


def _flatness(government: Government, levels: pd.DataFrame, best_gain: float) -> str:
    if government.is_shaped:
        extra = best_gain - levels["welfare_gain"].max()
        even = "even tax" if government.knot_years else f"level at tax.growth={government.untaxed[GROWTH]:g}"
        flat = " So the optimum is flat in the path's shape." if extra < FLAT else ""
        return f"The path gains {extra:.3%} of consumption over the best {even} that was tried.{flat}"
    from scipy.interpolate import PchipInterpolator

    taxes, gains = levels[government.column], levels["welfare_gain"]
    ends = PchipInterpolator(taxes, gains).solve(best_gain - FLAT, extrapolate=False).tolist() if len(taxes) > 1 else []
    ends += taxes[gains > best_gain - FLAT].tolist()
    has_dips = (np.diff(np.sign(np.diff(gains))) > 0).any()
    ripples = " Welfare ripples, as the switch moves from one step of the time grid to the next." if has_dips else ""
    return (
        f"How flat the optimum is: taxes from about {min(ends):.0f} to {max(ends):.0f} {government.unit} come within "
        f"{FLAT:.1%} of consumption of the best.{ripples}"
    )
