"""What a result opens with: the finding, the key figures beside the baseline's, and the sentences that detail them."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from madiam.account import caveats
from madiam.account.comparison import (
    ECONOMY,
    FAR,
    GAIN_YEARS,
    NEAR,
    TODAY,
    Pair,
    as_own_baseline,
    compare,
    gain_name,
    value_in,
)
from madiam.account.outcomes import net_zero_year
from madiam.control.problem import Solution
from madiam.errors import InputError, SolveError
from madiam.game import Game
from madiam.instruments import policies
from madiam.metrics.indicators import Source
from madiam.model import Model, baseline_of, roles_of
from madiam.record.charts import Chart, Line, Panel
from madiam.record.formatting import MOST_WORDS, listed, with_unit, within_sentence
from madiam.record.record import Findings, KeyFigure
from madiam.welfare import discounting

TABLE = "no_policy"
LAST_NET_ZERO = 2150  # a later year is no headline
SPIKE, SPIKE_YEARS = 1.5, 20  # a price that is so many times that of so many years later
NOISE = 1e-6  # a gain, in percent, that is only the solver's


def against_baseline(model: Model, solution: Solution) -> Findings:
    if not (solution.status == "optimal" and solution.problem.layout.branches == 1 and roles_of(model).warming):
        return Findings()
    if not policies(solution):
        return as_own_baseline(solution) if model.instruments and not model.other_policy else Findings()
    # One planner's optimum stands without a baseline. Who gains and who pays does not.
    is_asked = isinstance(model, Game) or any(one.parameters for one in policies(solution))
    try:
        pair = Pair(solution, baseline_of(solution))
    except (SolveError, InputError) as error:
        text = f"This result stands, but it is not compared with the baseline, because that has no answer. {error}"
        if not is_asked:
            return _uncompared(model, solution, text)
        return alone(model, solution) + Findings(answer=_policy(model, solution), warnings=[text])
    if (distortions := caveats.distortions(pair)) and not is_asked:
        return _uncompared(model, solution, f"This run is not compared with a baseline. {distortions[0]}")

    findings = compare(solution, pair.baseline) + Findings(warnings=distortions) + caveats.of_comparison(pair)
    figures = findings.figures
    sentences = [_finding(pair), *_policy(model, solution), _price_spike(pair), *_effects(pair, figures)]
    findings.answer = [*filter(None, [*sentences, _revenue(pair, figures), _welfare(pair, figures)]), *findings.answer]
    findings.key_figures = _key_figures(pair, figures)
    keys = (key for one in model.instruments.values() if not one.is_control for key in (*one.parameters, *one.shape))
    findings.policy_sections = sorted({"study", *(key.partition(".")[0] for key in keys)})
    roles = {role: source for role in ECONOMY if (source := getattr(roles_of(model), role))}
    changes = {f"{role}_change": source.of(solution) / source.of(pair.baseline) - 1 for role, source in roles.items()}
    columns = {name: path for name, path in pair.baseline.columns.items() if name not in model.unlisted}
    findings.tables[TABLE] = pd.DataFrame({"year": solution.years} | columns | changes)
    findings.table_titles[TABLE] = (
        "The baseline, which has the same settings and no policy, and what the policy changes"
    )
    return findings


def _uncompared(model: Model, solution: Solution, reason: str) -> Findings:
    """The opening says that the baseline is missing, or a small change of settings would drop it in silence."""
    findings = alone(model, solution) + Findings(notes=[reason])
    findings.answer = [
        f"{text} There is no sound baseline to compare it with; a note says why." for text in findings.answer
    ]
    return findings


def alone(model: Model, solution: Solution) -> Findings:
    """The opening of a run that has no baseline beside it."""
    roles = roles_of(model)
    if (warming := value_in(solution, roles.warming, FAR)) is None:
        return Findings()
    if solution.status == "simulated":
        cause = "the given controls"
    else:
        cause = _subject(model, solution) or ("no policy" if model.instruments else "these settings")
    since = f" above the level of {model.warming_since}" if model.warming_since else ""
    rows = [KeyFigure(_warming_label(model), "K", warming)]
    social_cost = None if model.tax_basis else roles.social_cost  # one that is indexed to output takes a note to read
    for source, year in ((_emissions(model), NEAR), (roles.gdp, NEAR), (roles.damage, FAR), (social_cost, TODAY)):
        if source and not source.index and (value := value_in(solution, Source(source.column), year)) is not None:
            output = model.outputs[source.column]
            label = "GDP" if source is roles.gdp else output.label
            if source is roles.damage:
                rows.append(KeyFigure(f"{label} in {year}", "% of output", 100 * source.factor * value))
            else:
                rows.append(KeyFigure(f"{label} in {year}", output.unit, value))
    return Findings(answer=[f"With {cause}, warming in {FAR} is {warming:.2f} °C{since}."], key_figures=rows)


def beside_baseline(model: Model, against: Findings) -> list[Chart]:
    """The model's charts with the baseline's paths behind their own, and then a chart of the differences."""
    charts = model.charts()
    if TABLE not in against.tables:
        return charts
    charts = [
        replace(chart, panels=tuple(replace(p, baseline=TABLE) if p.table == "paths" else p for p in chart.panels))
        for chart in charts
    ]
    lines = tuple(Line(f"{role}_change", ECONOMY[role], 100) for role in _costs(model))
    if not lines:
        return charts
    panel = Panel(
        "Against the baseline", "Change (%)", lines, table=TABLE, x_max=model.roles.shown_until, marks={"Baseline": 0}
    )
    after = 1 + next((i for i, chart in enumerate(charts) if any(p.baseline for p in chart.panels)), 0)
    return [*charts[:after], Chart("What the policy does to the economy", (panel,)), *charts[after:]]


def _costs(model: Model) -> list[str]:
    """The roles in which the cost is told. Gross output can rise while GDP falls, so it only stands in for that."""
    roles = roles_of(model)
    by_column: dict[str, str] = {}  # a model may give two roles to one column
    for role in ECONOMY:
        if (source := getattr(roles, role)) and not (role == "output" and roles.gdp):
            by_column.setdefault(source.column, role)
    return list(by_column.values())


def _emissions(model: Model) -> Source | None:
    """The column of emissions that the model leads with, in its own unit."""
    columns = roles_of(model).columns("emissions", "covered_emissions")
    return next((Source(name) for name in sorted(columns, key=lambda name: name not in model.headline)), None)


def _warming_label(model: Model) -> str:
    return f"Warming in {FAR}" + (f", since {model.warming_since}" if model.warming_since else "")


def _subject(model: Model, solution: Solution, length: str = "brief") -> str:
    """Such as "a carbon tax of 50 USD/tCO2 under a warming limit of 2 °C with direct air capture"."""
    words: dict[str, list[str]] = {"": [model.other_policy] if model.other_policy else [], "under ": [], "with ": []}
    for one in policies(solution):
        words["with " if one.is_control else "under " if one.is_limit else ""].append(one.in_words(solution, length))
    groups = [(joint, listed(own)) for joint, own in words.items() if own]
    has_commas = length == "describe" or any(", " in text for _, text in groups)
    return (", " if has_commas else " ").join(joint + text if i else text for i, (joint, text) in enumerate(groups))


def _finding(pair: Pair) -> str:
    model, subject, on = pair.model, _subject(pair.model, pair.run), policies(pair.run)
    year = FAR if pair.run.years[0] <= FAR <= pair.run.years[-1] else pair.run.years[-1]
    ours, theirs = pair.at(roles_of(model).warming, year) or (np.nan, np.nan)
    if f"{ours:.2f}" == f"{theirs:.2f}":
        verb, effect = "leave", f"warming in {year:g} at {ours:.2f} °C"
    else:
        verb = "lower" if ours < theirs else "raise"
        effect = f"warming in {year:g} from {theirs:.2f} to {ours:.2f} °C"
    is_several = sum(not (one.is_limit or one.is_control) for one in on) + bool(model.other_policy) > 1
    is_long = len(f"{subject} {effect}".split()) > MOST_WORDS - 3
    if is_several:
        names = [*filter(None, [model.other_policy]), *(f"the {one.name}" for one in on)]
        return f"Together, {listed(names) if is_long or ', ' in subject else subject} {verb} {effect}."
    if is_long:
        subject = "this policy"
    if "=" not in subject.partition(" ")[0]:  # a setting's key keeps its case
        subject = subject[0].upper() + subject[1:]
    return f"{subject}{',' if ', ' in subject else ''} {verb}s {effect}."


def _policy(model: Model, solution: Solution) -> list[str]:
    """The policy in full, with a sentence for each instrument if one would be too long."""
    whole, known = _subject(model, solution, "describe"), model.surprise_year or model.grid.first_year
    if len(whole.split()) > MOST_WORDS - 3:
        each = [*filter(None, [model.other_policy]), *(one.in_words(solution) for one in policies(solution))]
        sentences = [f"The policy is {each[0]}.", *(f"It also has {words}." for words in each[1:])]
    else:
        sentences = [f"The policy is {whole}."]
    sentences = [
        ". It comes with ".join(text.rsplit(", with ", 1)) if len(text.split()) > MOST_WORDS else text
        for text in sentences
    ]
    if known > model.grid.first_year:
        sentences.append(f"It comes as a surprise in {known:g}.")
    elif any((one.is_limit and known < TODAY) or one.first_year(solution) > known for one in policies(solution)):
        sentences.append(f"It is foreseen since {known:g}.")
    return sentences


def _effects(pair: Pair, figures: dict[str, Any]) -> list[str]:
    model, sentences, physical = pair.model, [], []
    if warming := pair.at(roles_of(model).warming, FAR):
        since = f" (since {model.warming_since})" if model.warming_since else ""
        physical.append(f"warming in {FAR} is {warming[0]:.2f} °C instead of {warming[1]:.2f}{since}")
    if (source := _emissions(model)) and (emissions := pair.at(source, NEAR)):
        output = model.outputs[source.column]
        name = within_sentence(output.label)
        physical.append(f"{name} in {NEAR} are {emissions[0]:z.1f} {output.unit} instead of {emissions[1]:z.1f}")
    if physical:
        sentences.append(f"Against the baseline, {' and '.join(physical)}.")
    for year in (NEAR, FAR):
        changes = {role: figures.get(f"{role}_change_{year}_percent") for role in _costs(model)}
        words = [f"{within_sentence(ECONOMY[role])} is {_higher(x)}" for role, x in changes.items() if x is not None]
        if words:
            sentences.append(f"In {year} {listed(words)}.")
    if roles_of(model).gdp:
        sentences.append("GDP is net of climate damage, and of energy or abatement costs.")
    return sentences


def _signed(change: float, digits: int) -> str:
    return f"{change:+.{digits}f}" if round(change, digits) else f"{0:.{digits}f}"


def difference(ours: float, theirs: float) -> str:
    """Of two levels of warming as they are shown, so that a reader's subtraction agrees."""
    return _signed(round(ours, 2) - round(theirs, 2), 2)


def _higher(percent: float) -> str:
    return "about the same" if abs(percent) < 0.05 else f"{abs(percent):.1f}% {'higher' if percent > 0 else 'lower'}"


def _revenue(pair: Pair, figures: dict[str, Any]) -> str:
    roles, money = roles_of(pair.model), figures.get(f"revenue_{NEAR}_tn_usd")
    if money is None:
        share = value_in(pair.run, roles.revenue_share, NEAR)
        return f"The policy raises {share:.1%} of output in {NEAR}." if share else ""
    if not round(money, 2):
        return ""
    base, name = (roles.gdp, "GDP") if roles.gdp else (roles.output, "output")
    size = value_in(pair.run, base, NEAR) if base and not base.index else None
    dollars = f"{pair.model.price_basis} USD".strip()
    part = f" ({abs(money) / size:.1%} of {name})" if size else ""
    subject = "On balance the policy" if sum(bool(one.revenue) for one in policies(pair.run)) > 1 else "The policy"
    verb = "raises" if money > 0 else "pays out"
    return f"{subject} {verb} {abs(money):.2f} trillion {dollars} in {NEAR}{part}."


def _price_spike(pair: Pair) -> str:
    """The price of one year misleads if a deadline forces a rush. One that only grows at interest has no spike."""
    source, years = roles_of(pair.model).carbon_price, pair.run.years
    if not source or pair.model.tax_basis or years[0] > FAR:
        return ""
    prices = source.of(pair.run)
    k = prices[years <= FAR].argmax()
    year, peak = years[k], prices[k]
    if year + SPIKE_YEARS > years[-1] or peak < max(SPIKE * (later := np.interp(year + SPIKE_YEARS, years, prices)), 1):
        return ""
    return f"The carbon price peaks at {peak:,.0f} USD/tCO2 in {year:g}, and {SPIKE_YEARS} years on is {later:z,.0f}."


def _gains(pair: Pair, figures: dict[str, Any]) -> dict[float, float]:
    """By the last year that counts. The whole run's stays in the files, unless the run ends before those years."""
    end = pair.run.years[-1].item()
    gains = {min(year, end): figures.get(gain_name(year if year < end else None)) for year in GAIN_YEARS}
    return {year: gain if abs(gain) > NOISE else 0.0 for year, gain in gains.items() if gain is not None}


def _welfare(pair: Pair, figures: dict[str, Any]) -> str:
    if not (gains := _gains(pair, figures)):
        return ""
    words = listed([f"{'+' if gain > 0 else ''}{with_unit(gain, '%')} until {year:g}" for year, gain in gains.items()])
    rate = discounting(pair.run)
    return f"The welfare gain, as a consumption equivalent, is {words}{f', with utility {rate}' if rate else ''}."


def _key_figures(pair: Pair, figures: dict[str, Any]) -> list[KeyFigure]:
    model, roles, rows = pair.model, roles_of(pair.model), []
    if warming := pair.at(roles.warming, FAR):
        rows.append(KeyFigure(_warming_label(model), "K", *warming, difference(*warming)))
    if (source := _emissions(model)) and (values := pair.at(source, NEAR)):
        output = model.outputs[source.column]
        change = _signed(100 * (values[0] / values[1] - 1), 0) + "%" if values[1] > 0 else None
        rows.append(KeyFigure(f"{output.label} in {NEAR}", output.unit, *values, change))
    if (year := net_zero_year(model, pair.run)) and year <= LAST_NET_ZERO:
        earlier = net_zero_year(model, pair.baseline)
        rows.append(KeyFigure("Net zero CO2", "year", round(year), round(earlier) if earlier else "never"))
    for role in _costs(model)[:2]:
        if (percent := figures.get(f"{role}_change_{NEAR}_percent")) is not None:
            source = Source(roles[role].column)
            ours, theirs = pair.at(source, NEAR) or (None, None)
            unit = model.outputs[source.column].unit
            rows.append(KeyFigure(f"{ECONOMY[role]} in {NEAR}", unit, ours, theirs, _signed(percent, 1) + "%"))
    rate = discounting(pair.run, short=True)
    for year, gain in _gains(pair, figures).items():
        unit = f"% of consumption, utility {rate}" if rate else "% of consumption"
        rows.append(KeyFigure(f"Welfare gain until {year:g}", unit, gain))
    return rows
