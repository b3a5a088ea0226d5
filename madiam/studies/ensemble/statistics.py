"""The ensemble in numbers: means, percentiles and chances, each with its sampling error."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from madiam.metrics.equations import MonteCarloSummary, monte_carlo_summary
from madiam.metrics.indicators import Source
from madiam.record.formatting import listed, number, shown_factor, shown_unit
from madiam.record.record import Check, Column, Findings
from madiam.studies.ensemble.distributions import Distribution
from madiam.studies.ensemble.outcomes import Outcomes

FAN = (5, 25, 50, 75, 95)
STATISTICS = {"mean": "mean", "p5": "P5", "p50": "P50", "p95": "P95"}
ON_THE_LEVEL = 1e-6  # K: an optimum that sits on a warming limit has not passed it
NOTABLE_CUT = 0.05
DRAWS_NAMED = 8
DRAWS_FOR_TAILS = 100


def summaries(outcomes: Outcomes, labels: Mapping[str, Column], main: Sequence[str]) -> Findings:
    """A table of every result. Those in `main` also become named figures."""
    findings, rows = Findings(), []
    for name in outcomes.names:
        draws, column = outcomes.of_draws(name), labels[name]
        found = _estimates(monte_carlo_summary(draws)) if draws.size else {}
        rows.append({"result": name, "unit": column.unit, "draws": draws.size} | found)
        if not found or name not in main:
            continue
        for statistic, word in STATISTICS.items():
            for key, label in {statistic: word, f"{statistic}_error": f"error of {word}"}.items():
                findings.add_figure(f"{name}_{key}", found[key], Column(f"{column.label}, {label}", column.unit))
    if 0 < (count := outcomes.of_draws("objective").size) < DRAWS_FOR_TAILS:
        findings.notes.append(
            f"With {count} draws, hardly any lie beyond P5 or P95: those percentiles are rough, and their errors too "
            f"small. Take study.samples={DRAWS_FOR_TAILS} or more."
        )
    findings.tables["statistics"] = pd.DataFrame(rows)
    findings.table_titles["statistics"] = "Means and percentiles, with one standard error from sampling"
    return findings


def opening(outcomes: Outcomes, labels: Mapping[str, Column], main: Sequence[str], is_fixed: bool) -> list[str]:
    """What was drawn, and how far the main results spread."""
    how = "all under the same controls" if is_fixed else "each optimised as if its values were known"
    solved = int(outcomes.solved[: outcomes.count].sum())
    count = f"{outcomes.count:,} draws" if solved == outcomes.count else f"the {solved:,} draws with an answer"
    sentences = [f"These are {count} of {listed(outcomes.keys)}, {how}."]
    for name in (name for name in main if outcomes.of_draws(name).size):
        found, column = _estimates(monte_carlo_summary(outcomes.of_draws(name))), labels[name]
        low, middle, high = (number(found[key] * shown_factor(column.unit), 3) for key in ("p5", "p50", "p95"))
        median = f"{middle} {shown_unit(column.unit)}".strip()
        sentences.append(f"{column.label} has a median of {median}, and lies from {low} to {high} in 90% of them.")
    return sentences


def chances(outcomes: Outcomes, warming: Source, levels: Sequence[float]) -> Findings:
    """`least` and `most` are the chance if none, or all, of the draws with no answer had passed the level."""
    peaks, findings, rows = warming.factor * outcomes.of_draws(f"peak_{warming.column}"), Findings(), []
    n, lost = peaks.size, outcomes.count - peaks.size
    if not n:
        return findings
    for level in sorted(set(levels)):
        passed = int((peaks > level + ON_THE_LEVEL).sum())
        chance = passed / n
        # Half of Wilson's interval for one standard error: unlike the plain formula, it is not zero at 0 or 1.
        error = np.sqrt(chance * (1 - chance) / n + 1 / (4 * n**2)) / (1 + 1 / n)
        rows.append((float(level), chance, error, passed / outcomes.count, (passed + lost) / outcomes.count))
        name = f"chance_above_{level:g}_k".replace(".", "_")
        findings.add_figure(name, chance, Column(f"Chance of passing {level:g} K", "share"))
    findings.tables["exceedance"] = pd.DataFrame(rows, columns=["warming_k", "chance", "error", "least", "most"])
    findings.table_titles["exceedance"] = "The chance that peak warming passes a level"
    return findings


def fans(outcomes: Outcomes) -> Findings:
    table = {"year": outcomes.years}
    for name in outcomes.columns:
        if not len(paths := outcomes.paths_of_draws(name)):
            continue
        table[f"{name}_mean"] = paths.mean(axis=0, dtype=float)
        levels = np.percentile(paths, FAN, axis=0, overwrite_input=True)
        table |= {f"{name}_p{q}": level.astype(float) for q, level in zip(FAN, levels, strict=True)}
    return Findings(tables={"fans": pd.DataFrame(table)}, table_titles={"fans": "Percentiles, year by year"})


def coverage(outcomes: Outcomes) -> Findings:
    """Says which statistics rest on only some of the draws that have an answer."""
    solved, findings = outcomes.solved[: outcomes.count], Findings()
    total, has_result = int(solved.sum()), outcomes.has_result[: outcomes.count][solved]
    saved = dict(zip(outcomes.names, has_result.sum(axis=0), strict=True))
    in_fans = {f"the fan of {name}": len(outcomes.paths_of_draws(name)) for name in outcomes.columns}
    if newer := [f"{name} ({count} of {total})" for name, count in (saved | in_fans).items() if count < total]:
        findings.warnings.append(
            f"An earlier release saved some of the draws, with fewer results. These rest on the other draws "
            f"alone: {', '.join(newer)}. To have them for all, run the ensemble again in a new folder."
        )
    counts = {name: outcomes.of_draws(name).size for name in outcomes.names}
    if partial := [f"{name} ({count} of {total})" for name, count in counts.items() if 0 < count < saved[name]]:
        findings.notes.append(
            f"Some results do not exist in every draw. Their statistics describe only the draws that "
            f"have them: {', '.join(partial)}."
        )
    return findings


def tally(outcomes: Outcomes) -> Findings:
    """Every draw, and those that have no answer or a doubtful one."""
    count, solved = outcomes.count, outcomes.solved
    lost = np.flatnonzero(~solved[:count])
    doubtful = [draw for draw in sorted(outcomes.messages) if draw < count and solved[draw]]
    infeasible = int(outcomes.having("infeasible")[:count].sum())
    findings = Findings(
        figures={"draws": count, "failed_draws": lost.size},
        labels={"draws": Column("Draws", ""), "failed_draws": Column("Draws with no answer", "")},
    )
    advice = (
        f"Of the {count} draws, {infeasible} are infeasible and {lost.size - infeasible} failed ({_named(lost)}); "
        "failures.csv lists them. The statistics describe only the others, and may be biased."
    )
    label = "The number of draws with no answer"
    findings.checks["failed_draws"] = Check(label, lost.size, 0, advice if lost.size else "")
    if outcomes.having("optimal").any():
        advice = f"They are kept in the statistics ({_named(doubtful)}); samples.csv says why."
        advice += f" The first: {outcomes.messages[doubtful[0]]}" if doubtful else ""
        label = "The number of draws whose answer is in doubt"
        findings.checks["doubtful_draws"] = Check(label, len(doubtful), 0, advice if doubtful else "")
    if not solved.all():
        findings.tables["failures"] = outcomes.table(np.flatnonzero(~solved))
        findings.table_titles["failures"] = "Runs with no answer"
    findings.tables["samples"] = outcomes.table(np.arange(count), outcomes.names)
    findings.table_titles["samples"] = "The draws"
    return findings


def unsettled(outcomes: Outcomes) -> Findings:
    """A single run's warning of years that weigh too little, with the earliest such year of any draw."""
    years = {draw: year for draw, year in outcomes.unsettled_from.items() if draw < outcomes.count}
    if not years:
        return Findings()
    first, last_shown = min(years.values()), outcomes.years[-1]
    fans = "Nor read the fans from then on." if first <= last_shown else f"The fans end before, in {last_shown:g}."
    warning = (
        f"In {len(years)} of the {outcomes.count} draws, part of the plan matters too little to the objective for the "
        f"solver to find it, at the earliest from {first} on; samples.csv has each draw's year. Trust no peak, total "
        f"or chance of passing a warming level that depends on the years from {first} on. {fans} Heavy discounting "
        "does that; a shorter time.horizon or a lower discount rate avoids it."
    )
    return Findings(warnings=[warning])


def inputs(distributions: Sequence[Distribution], units: Mapping[str, str]) -> Findings:
    rows = [
        (law.key, units[law.key], law.description, *law.quantile(np.array([0.05, 0.5, 0.95])), law.cut, law.source)
        for law in distributions
    ]
    header = ["parameter", "unit", "distribution", "p5", "p50", "p95", "cut_by_range", "source"]
    return Findings(
        tables={"distributions": pd.DataFrame(rows, columns=header)},
        table_titles={"distributions": "What was drawn"},
        warnings=[
            f"{law.cut:.0%} of the distribution of {law.key} lies outside the setting's range, and is cut off."
            for law in distributions
            if law.cut > NOTABLE_CUT
        ],
    )


def _estimates(summary: MonteCarloSummary) -> dict[str, float]:
    found = {"mean": summary.mean} | {f"p{level:g}": estimate for level, estimate in summary.percentiles.items()}
    return {key: value for name, e in found.items() for key, value in ((name, e.value), (f"{name}_error", e.error))}


def _named(draws: Sequence[int] | np.ndarray) -> str:
    first = ", ".join(map(str, draws[:DRAWS_NAMED])) + (", ..." if len(draws) > DRAWS_NAMED else "")
    return f"draws {first}" if len(draws) > 1 else f"draw {first}"
