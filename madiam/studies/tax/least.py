"""The goal least_tax: the cost-effective price, which is the least that meets the targets."""

from dataclasses import replace

from madiam.control.problem import Solution
from madiam.record.charts import Chart, Line
from madiam.record.record import Findings
from madiam.studies.response import Response
from madiam.studies.tax.answer import Answer, bound_warnings, levels_panel, levels_table, outcome, target_column
from madiam.studies.tax.family import Knots
from madiam.studies.tax.government import Government, price_path
from madiam.studies.tax.search import Confirmed, best_policy
from madiam.studies.tax.targets import aim_of, titles

PATH_SCALE = 0.2  # of the level: what a path may save
TRIED = "The levels that were tried"


def least_tax(government: Government) -> Answer:
    family, targets, tried = government.family, government.targets, [government.start]
    last = None if family.is_shaped else government.last
    found = government.cost_effective(tried=tried, near=last, guess=last[family.key] if last else None)
    best, findings = found.response, Findings()
    if family.level(best) == 0:
        further = "further " if government.kept else ""
        findings.answer.append(f"With no {further}{family.name} the run already meets {titles(targets)}.")
    elif family.is_shaped:
        found, findings = _least_path(government, best)
    elif not any(target.binds(best.solution) for target in targets):
        findings.warnings.append(f"At this {family.name} business jumps to another plan, and overshoots the target.")
    elif len(targets) > 1:
        binding = [target for target in targets if target.binds(best.solution)]
        findings.answer.append(f"It is set by {titles(binding)}.")
    if family.level(best) and family.instrument.growth and not family.is_shaped:
        findings.answer.append(
            "Only its level was chosen. To choose its growth too, add study.choose_growth=true. For the path with the "
            "least cost, add study.path=free."
        )
    findings.add_table("levels", levels_table(government, [outcome(government, one) for one in tried]), TRIED)
    target = max(targets, key=lambda target: target.binds(best.solution))
    line, y_label = Line(target_column(target), target.label, markers=True), f"{target.label} ({target.shown_unit})"
    panel = levels_panel(government, target.label, y_label, line, {"Target": target.limit})
    findings.charts.append(Chart(TRIED, (panel,)))
    return Answer(family, found, f"the cost-effective {family.name} {aim_of(targets)}", findings)


def _least_path(government: Government, start: Response) -> tuple[Confirmed, Findings]:
    """The knots, or the level and growth, with the lowest discounted mean."""
    family, findings = government.family, Findings()

    def mean(solution: Solution) -> float:
        if isinstance(family, Knots):
            return family.mean(solution)
        return float(government.society.weights @ price_path(family, solution))

    family.case.progress.stage("Shaping the path")
    scale = PATH_SCALE * mean(start.solution)
    goal = replace(government.goal(start), cost=lambda solution: mean(solution) / scale)
    found, findings.checks["policy_optimality"] = best_policy(goal, start)
    shape = "the same level at every knot" if isinstance(family, Knots) else "its growth as it was set"
    findings.notes.append(
        f"The least path is the one with the lowest discounted mean. With {shape}, it takes "
        f"{family.words(start[family.key])}. For the path that loses the least consumption, add study.goal=welfare."
    )
    findings.warnings += bound_warnings(government, found.response, "the mean may be lower beyond it")
    return found, findings
