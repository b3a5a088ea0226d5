"""The ensemble in numbers: means and percentiles, each with its sampling error."""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np
import pandas as pd

from madiam.metrics.equations import monte_carlo_summary
from madiam.record.formatting import listed
from madiam.record.record import Column, Findings
from madiam.studies.ensemble.outcomes import Outcomes

FAN = (5, 25, 50, 75, 95)
STATISTICS = {"mean": "mean", "p5": "5th percentile", "p50": "median", "p95": "95th percentile"}
DRAWS_FOR_TAILS, MOST_NAMED = 100, 5


def summaries(outcomes: Outcomes, labels: Mapping[str, Column], main: Sequence[str]) -> Findings:
    """A table of every result. Those in `main` also become named figures."""
    findings, rows = Findings(), []
    for name in outcomes.names:
        draws, column = outcomes.of_draws(name), labels[name]
        found = estimates(draws)
        rows.append({"result": name, "unit": column.unit, "draws": draws.size} | found)
        if not found or name not in main:
            continue
        for statistic, word in STATISTICS.items():
            for key, label in {statistic: word, f"{statistic}_error": f"sampling error of the {word}"}.items():
                findings.add_figure(f"{name}_{key}", found[key], Column(f"{column.label}, {label}", column.unit))
    if 0 < (count := outcomes.of_draws("objective").size) < DRAWS_FOR_TAILS:
        findings.notes.append(
            f"With {count} draws, hardly any lie beyond the 5th or the 95th percentile: those are rough, and their "
            f"sampling errors too small. Take {DRAWS_FOR_TAILS} draws or more (study.samples)."
        )
    findings.add_table("statistics", pd.DataFrame(rows), "Means and percentiles, with one standard error from sampling")
    return findings


def fans(outcomes: Outcomes) -> Findings:
    """Where there are flagged draws, each column comes a second time without them."""
    table = {"year": outcomes.years}
    selections = {"": False} | ({"_unflagged": True} if outcomes.flagged[: outcomes.count].any() else {})
    for (suffix, unflagged), name in product(selections.items(), outcomes.columns):
        if not len(paths := outcomes.paths_of_draws(name, unflagged)):
            continue
        table[f"{name}_mean{suffix}"] = paths.mean(axis=0, dtype=float)
        levels = np.percentile(paths, FAN, axis=0, overwrite_input=True)
        table |= {f"{name}_p{q}{suffix}": level.astype(float) for q, level in zip(FAN, levels, strict=True)}
    return Findings(tables={"fans": pd.DataFrame(table)}, table_titles={"fans": "Percentiles, year by year"})


def coverage(outcomes: Outcomes) -> Findings:
    """Says which statistics rest on only some of the draws that have an answer."""
    solved, findings = outcomes.solved[: outcomes.count], Findings()
    total, has_result = int(solved.sum()), outcomes.has_result[: outcomes.count][solved]
    saved = dict(zip(outcomes.names, has_result.sum(axis=0), strict=True))
    in_fans = {f"the fan of {name}": len(outcomes.paths_of_draws(name)) for name in outcomes.own_columns}
    if newer := [f"{name} ({count} of {total})" for name, count in (saved | in_fans).items() if count < total]:
        findings.warnings.append(
            f"An earlier release saved some of the draws, with fewer results. These rest on the other draws "
            f"alone: {listed(newer, MOST_NAMED)}. To have them for all, run the ensemble again in a new folder."
        )
    counts = {name: outcomes.of_draws(name).size for name in outcomes.names}
    if partial := [f"{name} ({count} of {total})" for name, count in counts.items() if 0 < count < saved[name]]:
        findings.notes.append(
            f"Some results do not exist in every draw. Their statistics describe only the draws that "
            f"have them: {listed(partial, MOST_NAMED)}."
        )
    return findings


def estimates(draws: np.ndarray) -> dict[str, float]:
    """The mean, P5, P50 and P95, each with its error; nothing if there are no draws."""
    if not draws.size:
        return {}
    summary = monte_carlo_summary(draws)
    found = {"mean": summary.mean} | {f"p{level:g}": estimate for level, estimate in summary.percentiles.items()}
    return {key: value for name, e in found.items() for key, value in ((name, e.value), (f"{name}_error", e.error))}
