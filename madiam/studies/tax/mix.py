"""The tax and the reinvested share that meet a limit with the least loss of consumption."""

from dataclasses import dataclass

import pandas as pd

from madiam.errors import InfeasibleError, SolveError
from madiam.record.charts import Chart, Line, Panel
from madiam.record.record import Check, Findings
from madiam.report.progress import Progress
from madiam.results.result import Result
from madiam.studies.case import Case
from madiam.studies.response import Response
from madiam.studies.tax.answer import answer, outcome
from madiam.studies.tax.goals import FLAT, Confirmed, best_policy, tax_goal, welfare_cost
from madiam.studies.tax.government import Government, short_list
from madiam.studies.tax.search import Lever

SHARES = (0.0, 0.25, 0.5, 0.75, 1.0)  # the search starts from the best of these, so that it misses no better valley
REINVEST = Lever("tax.reinvest", 0.0, 1.0, 0.25)


@dataclass(frozen=True)
class Mix:
    """The answer for one leverage. `profile` has the least even tax for each share that can meet the limit."""

    profile: list[Response]
    best: Confirmed
    check: Check


def best_mix(case: Case, government: Government) -> Result:
    limit, own = case.settings.study.warming_limit, case.settings.tax.leverage
    mixes, findings = {own: _search(government, own, limit, case.progress)}, Findings()
    for leverage in sorted(set(short_list(case, "study.leverages")) - {own}):
        try:
            mixes[leverage] = _search(government, leverage, limit, case.progress)
        except SolveError as error:
            findings.warnings.append(f"There is no answer for a leverage of {leverage:g}. {error}")

    def row(leverage: float, response: Response) -> dict[str, float]:
        return {"leverage": leverage} | outcome(government, response.solution)

    ordered = sorted(mixes.items())
    profiles = pd.DataFrame([row(leverage, point) for leverage, mix in ordered for point in mix.profile])
    findings.tables["leverage"] = pd.DataFrame(
        [row(leverage, mix.best.response) | {"has_local_optima": mix.best.has_rival} for leverage, mix in ordered]
    )
    findings.tables["mixes"] = profiles.assign(curve=[f"Leverage {value:g}" for value in profiles["leverage"]])
    findings.table_titles = {"leverage": "The best mix for each leverage", "mixes": "The least tax for each share"}
    findings.checks["policy_optimality"] = mixes[own].check
    findings.notes += _explanation(government, mixes[own], findings.tables["leverage"])
    findings.charts.append(_leverage_chart(government))
    line = Line("consumption_loss", "Consumption lost", 100, markers=True)
    panel = Panel(
        f"Ways to hold {limit:g} K",
        "Consumption lost (%)",
        (line,),
        "lines",
        "mixes",
        "reinvest",
        "Share reinvested",
        group="curve",
    )
    return answer(case, government, mixes[own].best, f"the best mix for {limit:g} K", findings, panel)


def _search(government: Government, leverage: float, limit: float, progress: Progress) -> Mix:
    untaxed = government.untaxed.moved({"tax.leverage": leverage})
    profile: list[Response] = []
    misses = []
    for share in progress.track(SHARES, len(SHARES), f"Leverage {leverage:g}, the least tax for each share"):
        try:
            start = untaxed.moved({"tax.reinvest": share})
            profile.append(government.least_level(start, limit, near=profile[-1] if profile else None))
        except InfeasibleError as error:
            misses.append(error)
    if not profile:
        raise min(misses, key=lambda error: error.figures["lowest_limit"])
    cost = welfare_cost(government)
    # Without a tax all shares tie, and the one whose first dollar does best goes on.
    start = min(profile, key=lambda point: (round(cost(point.solution), 6), point.slopes(cost, government.keys).min()))
    goal = tax_goal(government, start, cost, limit, [REINVEST])
    best, check = best_policy(goal, start)
    if government.level(best.response.solution) == 0:
        best = Confirmed(profile[0])
    return Mix(profile, best, check)


def _explanation(government: Government, mix: Mix, table: pd.DataFrame) -> list[str]:
    society, best = government.society, mix.best.response.solution
    share = best.values["tax.reinvest"]
    if government.level(best) == 0:
        return ["The best tax is zero: warming stays within the limit without one, so there is nothing to reinvest."]
    losses = [society.loss(point.solution) for point in mix.profile]
    notes = []
    if max(losses) - society.loss(best) < FLAT:
        notes.append(
            f"The optimum is flat: no share that was tried loses {FLAT:.1%} of consumption more than the best."
        )
    elif share in (0, 1):
        notes.append(f"The best mix is a corner: all revenue is {'reinvested' if share else 'rebated'}.")
    if share and (rebated := mix.profile[0])["tax.reinvest"] == 0 and losses[0] > 0:
        level = government.level(rebated.solution)
        notes.append(f"With all revenue rebated, the limit takes {government.words(level)} and loses {losses[0]:.2%}.")
    notes.append("tax.leverage is not in the paper, and its default is fitted or chosen.")
    return notes + [
        f"At a leverage of {row.leverage:g}, the best mix is {government.words(row.tax_usd_per_tc)} with "
        f"{row.reinvest:.0%} reinvested. It loses {row.consumption_loss:.2%} of consumption."
        for row in table.itertuples()
    ]


def _leverage_chart(government: Government) -> Chart:
    def panel(title: str, y_label: str, column: str, factor: float) -> Panel:
        line = Line(column, title, factor, markers=True)
        return Panel(title, y_label, (line,), table="leverage", x="leverage", x_label="Leverage")

    panels = (
        panel("Tax", government.unit + government.basis, government.column, 1),
        panel("Reinvested", "% of revenue", "reinvest", 100),
        panel("Consumption lost", "%", "consumption_loss", 100),
    )
    caption = "Leverage is the non-fossil plant that a unit of reinvested revenue brings about."
    return Chart("The best mix by leverage", panels, caption, columns=3)
