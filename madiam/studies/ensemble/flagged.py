"""The draws with no answer or a doubtful one, and what the flagged draws do to the statistics."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from madiam.record.formatting import alike, unit_in_words, within_sentence
from madiam.record.record import Check, Column, Findings
from madiam.studies.ensemble.chances import Event
from madiam.studies.ensemble.outcomes import Outcomes
from madiam.studies.ensemble.statistics import STATISTICS, estimates

DRAWS_NAMED = 8
MOVED = 0.005  # of a statistic's size, or of certainty for a chance: less hardly shows in three digits


def tally(outcomes: Outcomes) -> Findings:
    """Every draw, and the checks on those that have no answer or fail a single run's check."""
    count, solved = outcomes.count, outcomes.solved
    lost, unsound = np.flatnonzero(~solved[:count]), np.flatnonzero(outcomes.fails_check[:count])
    infeasible = int(outcomes.having("infeasible")[:count].sum())
    findings = Findings()
    findings.add_figure("draws", count, Column("Draws", ""))
    findings.add_figure("failed_draws", lost.size, Column("Draws with no answer", ""))
    findings.add_figure("flagged_draws", int(outcomes.flagged[:count].sum()), Column("Flagged draws", ""))
    advice = (
        f"Of the {count} draws, {infeasible} are infeasible and {lost.size - infeasible} failed ({_named(lost)}); "
        "failures.csv lists them. The statistics describe only the others, and may be biased."
    )
    label = "The number of draws with no answer"
    findings.checks["failed_draws"] = Check(label, lost.size, 0, advice if lost.size else "")
    advice = f"They are kept ({_named(unsound)}). The first: {outcomes.message(unsound[0])}" if unsound.size else ""
    findings.checks["doubtful_draws"] = Check("The number of draws that fail a check", unsound.size, 0, advice)
    if outcomes.compares:
        findings += _baselines(outcomes)
    if not solved.all():
        findings.add_table("failures", outcomes.table(np.flatnonzero(~solved)), "Runs with no answer")
    findings.add_table("samples", outcomes.table(np.arange(count), outcomes.names), "The draws")
    return findings


def _baselines(outcomes: Outcomes) -> Findings:
    count, messages = outcomes.count, outcomes.baseline_messages
    lost, advice = np.flatnonzero(outcomes.baseline_failed[:count]), ""
    if lost.size:
        advice = (
            f"The comparison with the baseline leaves them out ({_named(lost)}), and may understate the policy's gain; "
            "chance_of_gain.csv has bounds. Where damage takes all of output, end the run sooner, as with "
            f"time.horizon=200, or bound the damage. The first: {messages[lost[0]]}"
        )
    label = "The number of draws whose baseline has no answer"
    findings = Findings(checks={"failed_baselines": Check(label, lost.size, 0, advice)})
    if in_doubt := [draw for draw in sorted(messages) if draw < count and not outcomes.baseline_failed[draw]]:
        findings.notes.append(
            f"In {len(in_doubt)} of the {count} draws the comparison rests on a baseline that is in doubt; samples.csv "
            f"says why. The first: {messages[in_doubt[0]]}"
        )
    return findings


def with_and_without(
    outcomes: Outcomes, labels: Mapping[str, Column], main: Sequence[str], events: Sequence[Event]
) -> Findings:
    """Each statistic that the flagged draws move, with them and without. A warning names the largest move."""
    flagged, findings = np.flatnonzero(outcomes.flagged[: outcomes.count]), Findings()
    if not flagged.size:
        return findings
    moves = []
    for name in outcomes.names:
        every, rest = (estimates(outcomes.of_draws(name, unflagged)) for unflagged in (False, True))
        for statistic, word in STATISTICS.items() if rest else ():
            label, pair = f"{labels[name].label}, {word}", (every[statistic], rest[statistic])
            size = abs(pair[0] - pair[1]) / (max(map(abs, pair)) or 1)
            moves.append((f"{name}_{statistic}", label, labels[name].unit, *pair, size, name in main))
    for event in events:
        pair = event.chance(outcomes).value, event.chance(outcomes, unflagged=True).value
        moves.append((event.name, event.label, "share", *pair, abs(pair[0] - pair[1]), True))
    table = pd.DataFrame(moves, columns=["statistic", "label", "unit", "all_draws", "unflagged", "size", "is_main"])
    table = table[table["size"] > MOVED]
    for row in table[table["is_main"]].to_dict("records"):
        label = f"{row['label']}, without flagged draws"
        findings.add_figure(f"{row['statistic']}_unflagged", row["unflagged"], Column(label, row["unit"]))
    warning = (
        f"{flagged.size} of the {outcomes.count} draws {'is' if flagged.size == 1 else 'are'} flagged "
        f"({_named(flagged)}), and kept in the statistics. "
        f"In draw {flagged[0]}: {outcomes.messages.get(flagged[0]) or outcomes.message(flagged[0])}"
    )
    if len(table):
        title = "The statistics that flagged draws move, with them and without"
        findings.add_table("flagged", table.drop(columns=["size", "is_main"]).reset_index(drop=True), title)
        largest = table.sort_values(["is_main", "size"], ascending=False).iloc[0].to_dict()
        warning += f" {_in_words(largest)} See flagged.csv for all that move."
    findings.warnings.append(warning)
    return findings


def _in_words(move: Mapping) -> str:
    every, rest = alike([move["all_draws"], move["unflagged"]], move["unit"])
    unit = unit_in_words(move["unit"])
    unit = unit if unit in ("", "%") else f" {unit}"
    return f"Without flagged draws, '{within_sentence(move['label'])}' is {rest}{unit} instead of {every}."


def unsettled(outcomes: Outcomes) -> Findings:
    """A single run's warning of years that weigh too little, with the earliest such year of any draw."""
    years = {draw: year for draw, year in outcomes.unsettled_from.items() if draw < outcomes.count}
    if not years:
        return Findings()
    first, last_shown = min(years.values()), outcomes.years[-1]
    fans = "Nor read the fans from then on." if first <= last_shown else f"The fans end before, in {last_shown:g}."
    warning = (
        f"In {len(years)} of the {outcomes.count} draws, part of the plan matters too little to the objective for the "
        f"solver to find it, at the earliest from {first} on. See samples.csv for each draw's year. Trust no "
        f"peak, total or chance of passing a warming level that depends on the years from {first} on. {fans} "
        "Heavy discounting does that; a shorter run (time.horizon) or a lower discount rate avoids it."
    )
    return Findings(warnings=[warning])


def _named(draws: np.ndarray) -> str:
    first = ", ".join(map(str, draws[:DRAWS_NAMED])) + (", ..." if len(draws) > DRAWS_NAMED else "")
    return f"draws {first}" if len(draws) > 1 else f"draw {first}"
