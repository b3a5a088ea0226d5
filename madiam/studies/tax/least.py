"""The least tax that holds warming to a limit."""

from madiam.record.charts import Line
from madiam.record.record import Findings
from madiam.results.result import Result
from madiam.studies.case import Case
from madiam.studies.response import Response
from madiam.studies.tax.answer import answer, levels_panel, levels_table, outcome
from madiam.studies.tax.goals import best_policy, confirmed, tax_goal
from madiam.studies.tax.government import MARGIN, Government
from madiam.studies.wording import warming_since

PATH_SCALE = 0.2  # of the level: what a path may save


def least_tax(case: Case, government: Government) -> Result:
    limit, society = case.settings.study.warming_limit, government.society
    rows = [outcome(government, government.untaxed.solution)]

    def seen(response: Response) -> None:
        rows.append(outcome(government, response.solution))
        level, peak = rows[-1]["tax_usd_per_tc"], rows[-1]["peak_warming_k"]
        case.progress.stage(f"  {government.words(level)}: warming peaks at {peak:.4f} K")

    found = confirmed(lambda start: government.least_level(start, limit, seen), government.untaxed)
    best = found.response
    level, peak, findings = government.level(best.solution), society.peak(best.solution), Findings()
    if level == 0:
        findings.answer.append(f"Without one, warming peaks at {peak:.3g} K, within the limit of {limit:g} K.")
    elif government.is_shaped:
        case.progress.stage("Shaping the path")
        even = "the same tax at every knot" if government.knot_years else f"tax.growth={best['tax.growth']:g}"
        scale = PATH_SCALE * government.mean_level(best.solution)
        goal = tax_goal(government, best, lambda solution: government.mean_level(solution) / scale, limit)
        found, findings.checks["policy_optimality"] = best_policy(goal, best)
        findings.notes.append(
            f"The least path is the one with the lowest discounted mean. With {even}, it takes "
            f"{government.words(level)}. For the path that loses the least consumption, add study.goal=welfare."
        )
    elif peak < limit - 2 * MARGIN:
        findings.warnings.append(f"At this tax business jumps to another plan, and the peak falls to {peak:.4g} K.")
    findings.tables["levels"] = levels_table(rows)
    findings.table_titles["levels"] = "The levels that were tried"
    line = Line("peak_warming_k", "Peak warming", markers=True)
    panel = levels_panel(
        government, "The levels tried", f"Peak warming{warming_since(case.model)} (K)", line, {"Limit": limit}
    )
    return answer(case, government, found, f"the least tax for {limit:g} K", findings, panel)
