"""What an ensemble opens with: its finding, and the medians and chances that matter most."""

from collections.abc import Sequence

from madiam.account.comparison import FAR, GAIN_YEARS, NEAR, gain_name
from madiam.config.wording import Wording
from madiam.record.formatting import alike, counted, listed, with_unit, within_sentence
from madiam.record.record import Column, Findings, KeyFigure
from madiam.studies.ensemble.chances import Chance, Event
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
    rows = [_median_row(outcomes, name, central.labels[name], central.figures[name]) for name in main]
    for event in filter(None, (passing, *pays)):
        chance = event.chance(outcomes)
        doubt = f"all draws: {_bounds(chance)}" if chance.may_be_biased else f"sampling error {100 * chance.error:.1f}"
        rows.append(KeyFigure(event.label, "share", _rounded(chance), None, doubt))
    how = "Each is optimised as if its values were known." if runner.controls is None else "All have the same controls."
    drawn = Wording(runner.case.schema.folders).named(outcomes.keys)
    answer = [_finding(outcomes, main[0], rows[0], passing, pays), f"The draws differ in {drawn}.", how, *TERMS]
    if runner.compares:
        answer += [
            "Each draw is compared with its own baseline, which has the same values and no policy.",
            "Changes of GDP, consumption and welfare are net of the damage avoided. A policy pays by a year if welfare "
            "until then is above the baseline's.",
        ]
    if passing and (baseline := passing.in_baselines(outcomes)) and baseline.known:
        answer.append(
            f"The {within_sentence(passing.label)} is {_percent(passing.chance(outcomes))} with the policy, and "
            f"{_percent(baseline)} without."
        )
    return Findings(answer=answer, key_figures=rows, key_headings=HEADINGS)


def _median_row(outcomes: Outcomes, name: str, column: Column, central: float | None) -> KeyFigure:
    def without_noise(value: float) -> float:
        """A policy that does nothing still differs from its baseline by the solver's tolerance."""
        return 0.0 if column.unit in ("K", "%") and abs(value) < NOISE else value

    found = estimates(outcomes.of_draws(name))
    low, median, high = (without_noise(found[key]) for key in ("p5", "p50", "p95"))
    spread = " to ".join(alike([low, high], column.unit))
    return KeyFigure(column.label, column.unit, median, central and without_noise(central), spread)


def _rounded(chance: Chance) -> float:
    """To whole percent, unless that would call a rare event impossible, or a likely one certain."""
    return round(chance.value, 2) if 0.01 <= chance.value <= 0.99 else chance.value


def _percent(chance: Chance) -> str:
    return with_unit(_rounded(chance), "share")


def _bounds(chance: Chance) -> str:
    return " to ".join(f"{100 * bound:.0f}" for bound in chance.bounds)


def _with_missing_draws(chances: Sequence[Chance]) -> str:
    if not any(chance.may_be_biased for chance in chances):
        return ""
    return f" With the missing draws it could be {listed([f'{_bounds(chance)}%' for chance in chances])}."


def _finding(outcomes: Outcomes, name: str, row: KeyFigure, passing: Event | None, pays: Sequence[Event]) -> str:
    """`row` is the key figure of the result `name`."""
    known, median = outcomes.of_draws(name).size, with_unit(row.value or 0.0, row.unit)
    draws = counted(known, "draw") if known == outcomes.count else f"{known} of {outcomes.count} draws"
    sentence = f"In {draws}, {within_sentence(row.label)} has a median of {median} (nine in ten: {row.change})"
    if name == AVOIDED:
        sentence = f"In {draws}, the policy avoids a median {median} of warming in {FAR} (nine in ten: {row.change})"
        if shares := [f"{_percent(event.chance(outcomes))} by {event.until:g}" for event in pays]:
            bounds = _with_missing_draws([event.chance(outcomes) for event in pays])
            return f"{sentence}; its chance of raising welfare is {listed(shares)}.{bounds}"
    if passing:
        chance = passing.chance(outcomes)
        bounds = _with_missing_draws([chance])
        return f"{sentence}, and the {within_sentence(passing.label)} is {_percent(chance)}.{bounds}"
    return f"{sentence}."
