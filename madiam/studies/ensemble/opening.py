"""What an ensemble opens with: its finding, and the medians and chances that matter most."""

from collections.abc import Mapping, Sequence

import numpy as np

from madiam.account.comparison import FAR, GAIN_YEARS, NEAR, gain_name
from madiam.config.wording import Wording
from madiam.record.formatting import alike, counted, listed, shown_unit, with_unit, within_sentence
from madiam.record.record import Column, Findings, KeyFigure
from madiam.studies.ensemble.chances import Event
from madiam.studies.ensemble.draw import Runner
from madiam.studies.ensemble.outcomes import Outcomes
from madiam.studies.ensemble.statistics import estimates

AVOIDED = f"avoided_warming_{FAR}_k"
MOST_PERIODS = 2
NOISE = 1e-5
HEADINGS = ("Central run", "Median, or chance", "Nine in ten draws")
TERMS = (
    "A draw is one run with the uncertain values picked at random, and the central run has the model's own values.",
    "Nine in ten draws lie between the 5th and the 95th percentile.",
    "With other draws, a chance would typically differ by its sampling error, in percentage points.",
)


def policy_results(outcomes: Outcomes) -> list[str]:
    """What a policy avoids, costs and gains: of each, the first of these results that the draws have."""
    choices = (
        [AVOIDED],
        [f"{role}_change_{NEAR}_percent" for role in ("gdp", "consumption", "output")],
        [gain_name(until) for until in (*reversed(GAIN_YEARS), None)],
    )
    return [name for names in choices for name in outcomes.among(names)[:1]]


def opening(
    runner: Runner, outcomes: Outcomes, main: Sequence[str], passing: Event | None, pays: Sequence[Event]
) -> Findings:
    """`main` are the results of the key figures. The first of them is the subject of the finding."""
    central, pays = runner.central_figures, pays[:MOST_PERIODS]
    rows = [median_row(outcomes, name, central.labels[name], central.figures[name]) for name in main]
    rows += [chance_row(outcomes, event) for event in (passing, *pays) if event]
    how = "Each is optimised as if its values were known." if runner.controls is None else "All have the same controls."
    drawn = Wording(runner.case.schema.folders).named(outcomes.keys)
    answer = [_finding(outcomes, main[0], central.labels, passing, pays), f"The draws differ in {drawn}.", how, *TERMS]
    if runner.compares:
        answer += [
            "Each draw is compared with its own baseline, which has the same values and no policy.",
            "Changes of GDP, consumption and welfare are net of the damage avoided. A policy pays by a year if welfare "
            "until then is above the baseline's.",
        ]
    if passing and (baseline := passing.in_baselines(outcomes)) and baseline.known:
        answer.append(
            f"The {within_sentence(passing.label)} is {_percent(passing, outcomes)} with the policy, and "
            f"{with_unit(_rounded(baseline.value), 'share')} without."
        )
    return Findings(answer=answer, key_figures=rows, key_headings=HEADINGS)


def median_row(outcomes: Outcomes, name: str, column: Column, central: float | None) -> KeyFigure:
    found = _estimates(outcomes.of_draws(name), column)
    spread = " to ".join(alike([found["p5"], found["p95"]], column.unit))
    return KeyFigure(column.label, column.unit, found["p50"], central and _without_noise(central, column), spread)


def _estimates(draws: np.ndarray, column: Column) -> dict[str, float]:
    return {name: _without_noise(value, column) for name, value in estimates(draws).items()}


def _without_noise(value: float, column: Column) -> float:
    """A policy that does nothing still differs from its baseline by the solver's tolerance."""
    return 0.0 if column.unit in ("K", "%") and abs(value) < NOISE else value


def chance_row(outcomes: Outcomes, event: Event) -> KeyFigure:
    chance = event.chance(outcomes)
    return KeyFigure(event.label, "share", _rounded(chance.value), None, f"sampling error {100 * chance.error:.1f}")


def _rounded(chance: float) -> float:
    """To whole percent, unless that would call a rare event impossible, or a likely one certain."""
    return round(chance, 2) if 0.01 <= chance <= 0.99 else chance


def _percent(event: Event, outcomes: Outcomes) -> str:
    return with_unit(_rounded(event.chance(outcomes).value), "share")


def _finding(
    outcomes: Outcomes, name: str, labels: Mapping[str, Column], passing: Event | None, pays: Sequence[Event]
) -> str:
    values, column = outcomes.of_draws(name), labels[name]
    found, unit = _estimates(values, column), shown_unit(column.unit)
    (median,), (low, high) = alike([found["p50"]], column.unit), alike([found["p5"], found["p95"]], column.unit)
    median += unit if unit in ("", "%") else f" {unit}"
    draws = (
        counted(outcomes.count, "draw") if values.size == outcomes.count else f"{values.size} of {outcomes.count} draws"
    )
    if name == AVOIDED:
        sentence = f"In {draws}, the policy avoids a median {median} of warming in {FAR} (nine in ten: {low} to {high})"
    else:
        sentence = (
            f"In {draws}, {within_sentence(column.label)} has a median of {median} (nine in ten: {low} to {high})"
        )
    if pays and name == AVOIDED:
        shares = listed([f"{_percent(event, outcomes)} by {event.until:g}" for event in pays])
        return f"{sentence}; its chance of raising welfare is {shares}."
    if passing:
        return f"{sentence}, and the {within_sentence(passing.label)} is {_percent(passing, outcomes)}."
    return f"{sentence}."
