"""The goal best_mix: the tax and the reinvested share that meet the targets with the least loss of consumption."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from madiam.errors import InfeasibleError, SolveError
from madiam.record.charts import Chart, Line, Panel
from madiam.record.record import Check, Findings
from madiam.studies.checks import short_list
from madiam.studies.response import Response
from madiam.studies.tax.answer import Answer, bound_warnings, outcome
from madiam.studies.tax.government import Government
from madiam.studies.tax.level import least_level, mildest
from madiam.studies.tax.search import Confirmed, Lever, best_policy
from madiam.studies.tax.society import FLAT
from madiam.studies.tax.targets import aim_of
from madiam.studies.wording import signed_percent

SHARES = (0.0, 0.25, 0.5, 0.75, 1.0)  # the search starts from the best of these, so that it misses no better valley
SHARE_SCALE = 0.25
BY_SHARE = "The cost-effective tax for each share"


@dataclass(frozen=True)
class Mix:
    """The answer for one leverage. `profile` has the cost-effective tax for each share that has one."""

    profile: list[Response]
    best: Confirmed
    check: Check


def best_mix(government: Government) -> Answer:
    case, own, aim = government.study_case, government.family.value("leverage"), aim_of(government.targets)
    known: dict[float, Response] = {}
    mixes, findings = {own: _search(government, own, known)}, Findings()
    for leverage in sorted(set(short_list(case, "study.leverages")) - {own}):
        try:
            mixes[leverage] = _search(government, leverage, known)
        except SolveError as error:
            findings.warnings.append(f"There is no answer for a leverage of {leverage:g}. {error}")

    def row(leverage: float, response: Response) -> dict[str, float | None]:
        return {"leverage": leverage} | outcome(government, response)

    ordered = sorted(mixes.items())
    profiles = pd.DataFrame([row(leverage, point) for leverage, mix in ordered for point in mix.profile])
    best_mixes = pd.DataFrame(
        [row(leverage, mix.best.response) | {"has_local_optima": mix.best.has_rival} for leverage, mix in ordered]
    )
    findings.add_table("leverage", best_mixes, "The best mix for each leverage")
    findings.add_table("mixes", profiles.assign(curve=profiles["leverage"].map("Leverage {:g}".format)), BY_SHARE)
    findings.checks["policy_optimality"] = mixes[own].check
    findings.notes += _explanation(government, mixes[own], best_mixes)
    best = mixes[own].best.response
    if government.family.level(best):
        findings.answer.append(f"It reinvests {best[_reinvest(government)]:.0%} of the revenue.")
    findings.warnings += bound_warnings(government, best, "the loss may be lower beyond it")
    findings.charts.append(_leverage_chart(government))
    line = Line("consumption_loss", "Consumption lost", 100, markers=True)
    y_label = f"Consumption lost, {government.society.period} (%)"
    panel = Panel(BY_SHARE, y_label, (line,), table="mixes", x="reinvest", x_label="Share reinvested", group="curve")
    return Answer(government.family, mixes[own].best, f"the tax of the best mix {aim}", findings, panel)


def _reinvest(government: Government) -> str:
    return str(government.family.setting("reinvest"))


def _first_trial(known: dict[float, Response], built: float, key: str) -> tuple[Response | None, float | None]:
    """The nearest of the `known` answers, and a guess of the tax. Its inverse is about linear in `built`."""
    if not (nearest := sorted((one for one in known if known[one][key]), key=lambda one: abs(one - built))[:2]):
        return None, None
    inverse = np.polyfit(np.subtract(nearest, built), [1 / known[one][key] for one in nearest], len(nearest) - 1)[-1]
    return known[nearest[0]], 1 / inverse if inverse > 0 else None


def _search(government: Government, leverage: float, known: dict[float, Response]) -> Mix:
    """`known` collects the cost-effective taxes by what a dollar of revenue builds, the share times the leverage."""
    family, progress, reinvest = government.family, government.case.progress, _reinvest(government)
    unused = government.start.moved({str(family.setting("leverage")): leverage})
    profile: list[Response] = []
    misses = []
    for share in progress.track(SHARES, len(SHARES), f"Leverage {leverage:g}, each share"):
        try:
            start, (near, guess) = unused.moved({reinvest: share}), _first_trial(known, share * leverage, family.key)
            known[share * leverage] = least_level(family, start, government.targets, near=near, guess=guess)
            profile.append(known[share * leverage])
        except InfeasibleError as error:
            misses.append(error)
    if not profile:
        raise mildest(misses)
    cost = government.cost
    # Without a tax all shares tie, and the one whose first dollar does best goes on.
    start = min(profile, key=lambda point: (round(cost(point.solution), 6), point.slopes(cost, [family.key])[0]))
    best, check = best_policy(government.goal(start, [Lever(reinvest, 0.0, 1.0, SHARE_SCALE)]), start)
    if family.level(best.response) == 0:
        best = Confirmed(profile[0])
    return Mix(profile, best, check)


def _explanation(government: Government, mix: Mix, table: pd.DataFrame) -> list[str]:
    society, family, best = government.society, government.family, mix.best.response.solution
    share = best.values[_reinvest(government)]
    if family.level(mix.best.response) == 0:
        return ["The best tax is zero: the targets are met without one, so there is nothing to reinvest."]
    losses = [society.loss(point.solution) for point in mix.profile]
    notes = []
    if max(losses) - society.loss(best) < FLAT:
        notes.append(
            f"The optimum is flat: no share that was tried loses {FLAT:.1%} of consumption more than the best."
        )
    elif share in (0, 1):
        notes.append(f"The best mix is a corner: all revenue is {'reinvested' if share else 'rebated'}.")
    if share and (rebated := mix.profile[0])[_reinvest(government)] == 0 and losses[0] > 0:
        level = family.words(family.level(rebated))
        notes.append(f"With all revenue rebated, it takes {level} and loses {losses[0]:.2%}.")
    notes.append(
        f"The leverage is not in the paper, and the default of {family.setting('leverage')} is fitted or chosen."
    )
    return notes + [
        f"At a leverage of {row.leverage:g}, the best mix is {family.words(getattr(row, family.column))} with "
        f"{row.reinvest:.0%} reinvested. It changes welfare, {society.period}, by "
        f"{signed_percent(-row.consumption_loss)}."
        for row in table.itertuples()
    ]


def _leverage_chart(government: Government) -> Chart:
    def panel(title: str, y_label: str, column: str, factor: float) -> Panel:
        line = Line(column, title, factor, markers=True)
        return Panel(title, y_label, (line,), table="leverage", x="leverage", x_label="Leverage")

    panels = (
        panel("Tax", government.family.unit, government.family.column, 1),
        panel("Reinvested", "% of revenue", "reinvest", 100),
        panel("Consumption lost", f"%, {government.society.period}", "consumption_loss", 100),
    )
    caption = "Leverage is the non-fossil capacity that a unit of reinvested revenue brings about."
    return Chart("The best mix by leverage", panels, caption, columns=3)
