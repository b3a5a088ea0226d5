"""What a search for a chance reports: the policy, its check on fresh draws, and price against chance."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from madiam.errors import InfeasibleError
from madiam.instruments import policies
from madiam.model import roles_of
from madiam.record.charts import Chart, Line, Panel
from madiam.record.formatting import listed, number, shown_unit, within_sentence
from madiam.record.record import Check, Column, Findings, KeyFigure
from madiam.studies.case import Case
from madiam.studies.ensemble import charts, statistics
from madiam.studies.ensemble.chances import ON_THE_LEVEL, Chance, Event
from madiam.studies.ensemble.outcomes import Outcomes
from madiam.studies.ensemble.study import findings_of_draws
from madiam.studies.tax.chance.margin import Trial
from madiam.studies.tax.chance.trials import LIMITED, Draws
from madiam.studies.tax.targets import WarmingLimit
from madiam.studies.wording import in_words, signed

MOST_ERRORS = 3.0  # standard errors, which independent draws exceed 3 times in 1,000
MOST_SUBJECT_WORDS = 14
MOST_ROWS = 6


@dataclass(frozen=True)
class Checked:
    """The policy for one chance, and the fresh draws that check it."""

    chance: float
    trial: Trial
    fresh: Outcomes
    target: WarmingLimit

    @cached_property
    def reached(self) -> Chance:
        """A draw with no answer counts as a miss."""
        within = int((self.fresh.of_draws(LIMITED) <= self.target.limit + ON_THE_LEVEL).sum())
        return Chance(within, self.fresh.count, self.fresh.count)

    @property
    def expected(self) -> tuple[float, float]:
        """The mean and the standard deviation of the number of fresh draws within the limit, if the chance is right."""
        mean = self.chance * self.fresh.count
        return mean, float(np.sqrt(mean * (1 - self.chance)))

    @property
    def errors(self) -> float:
        """The gap to the chance asked for, in standard errors. A limit that does not bind may do better."""
        mean, deviation = self.expected
        shortfall = (mean - self.reached.hits) / deviation
        return max(shortfall, 0.0) if self.trial.is_slack else abs(shortfall)

    @property
    def count_within(self) -> str:
        return f"{self.reached.hits} of {self.fresh.count}"


def answer_findings(case: Case, found: Checked, trials: Sequence[Trial], draws: Draws) -> Findings:
    runner, trial, limit, aim = draws.runner, found.trial, found.target.limit, found.target.title
    model, labels, family = runner.case.model, runner.central_figures.labels, trial.answer.family
    findings = Findings(answer=_sentences(found, draws), notes=[_note(found, draws)], checks=_check([found]))
    findings.key_figures = _key_figures(found, trials[0])
    findings.key_headings = ("Ignoring uncertainty", "With this chance", "Change")
    for name, value, label, unit in (
        ("chance", found.chance, f"Chance asked for, of staying within {aim}", "share"),
        ("chance_reached", found.reached.value, f"Fresh draws that stay within {aim}", "share"),
        ("chance_reached_error", found.reached.error, "Sampling error of that share", "share"),
        ("level_for_chance", trial.level, f"{family.level_label}, for that chance", family.unit),
        ("central_limit_k", trial.central, f"{found.target.label}, in the central run", "K"),
    ):
        findings.add_figure(name, value, Column(label, unit))

    tried = [(one.level, one.central, 100 * one.spread.chance(limit)) for one in trials]
    table = pd.DataFrame(tried, columns=["level", "central_warming_k", "chance_percent"])
    findings.tables["chance_trials"] = table.drop_duplicates().sort_values("level", ignore_index=True)
    findings.table_titles["chance_trials"] = f"The policies that were tried, and their chance of staying within {aim}"
    missing = Event("chance_missed", f"Chance of passing {aim}", LIMITED, limit + ON_THE_LEVEL, np.nan)
    findings += statistics.summaries(found.fresh, labels, [LIMITED]) + draws.inputs.findings(case)
    findings += findings_of_draws(found.fresh, trial.policy.solution, labels, [LIMITED], [missing])

    warming = roles_of(model)["warming"]
    fan = charts.fan(model, warming.column, findings.tables["fans"].columns)
    panels = (
        replace(fan, lines=fan.lines[:1], marks={"Limit": limit / warming.factor}),
        replace(charts.histogram(LIMITED, labels[LIMITED], findings), marks={"Limit": limit}),
    )
    findings.charts = [Chart(f"Warming under this policy, in {found.fresh.count} draws", panels, charts.BANDS, 2)]
    return findings


def frontier_findings(
    found: Sequence[Checked], refusals: Mapping[float, InfeasibleError], of_first: Findings
) -> Findings:
    """`of_first` are the findings for the first policy, whose draws and paths the result shows."""
    first, ordered = found[0], sorted(found, key=lambda one: one.chance)
    family, aim = first.trial.answer.family, first.target.title
    table = pd.DataFrame(
        {
            "chance_percent": 100 * one.chance,
            "level": one.trial.level,
            "central_warming_k": one.trial.central,
            "reached_percent": 100 * one.reached.value,
            "reached_error_percent": 100 * one.reached.error,
            "failed_draws": int((~one.fresh.solved).sum()),
        }
        for one in ordered
    )
    label, unit, lowest, highest = family.level_label, shown_unit(family.unit), ordered[0], ordered[-1]
    finding = (
        f"To stay within {aim}, the {within_sentence(label)} must be "
        f"{in_words(family.case.model, lowest.trial.level, unit)} for a chance of {percent(lowest.chance)}"
    )
    finding += f", and {number(highest.trial.level, 3)} for {percent(highest.chance)}." if ordered[1:] else "."
    shown = [ordered[i] for i in np.unique(np.linspace(0, len(ordered) - 1, MOST_ROWS).round().astype(int))]
    x_label, line = f"Chance of staying within {aim} (%)", Line("level", label, markers=True)
    panel = Panel(label, unit, (line,), table="chance_frontier", x="chance_percent", x_label=x_label)
    findings = Findings(
        answer=[finding, f"All else describes the policy for a chance of {percent(first.chance)}."],
        key_figures=[
            KeyFigure(f"For a chance of {percent(one.chance)}", family.unit, one.trial.level, None, one.count_within)
            for one in shown
        ],
        key_headings=("", label, "Check: draws within the limit"),
        checks=_check(ordered),
        warnings=[str(refusals[chance]) for chance in sorted(refusals)],
        charts=[Chart("What a better chance takes", (panel,))],
        tables={"chance_frontier": table},
        table_titles={"chance_frontier": f"{label} ({unit}) against the chance of staying within {aim}"},
    )
    if failed := sum(int((~one.fresh.solved).sum()) for one in found[1:]):
        findings.warnings.append(f"For the other chances, {failed} fresh draws have no answer, and count as misses.")
    return findings + of_first


def percent(chance: float) -> str:
    return f"{100 * chance:.3g}%"


def _check(found: Sequence[Checked]) -> dict[str, Check]:
    worst = max(found, key=lambda one: one.errors)
    advice = (
        f"For {percent(worst.chance)}, {worst.count_within} stay within the limit. Take more draws (study.samples), "
        "which also gives the search more."
    )
    label = "The gap between the chance on fresh draws and the one asked for, in standard errors"
    return {"chance": Check(label, worst.errors, MOST_ERRORS, advice if worst.errors > MOST_ERRORS else "")}


def _sentences(found: Checked, draws: Draws) -> list[str]:
    """The finding gives one chance. The fresh draws follow as a count, so that they are not read as a second one."""
    trial, target, (mean, deviation) = found.trial, found.target, found.expected
    subject = listed([one.in_words(trial.policy.solution, "brief") for one in policies(trial.policy.solution)])
    subject = subject if len(subject.split()) <= MOST_SUBJECT_WORDS else "this policy"
    aim = f"chance of {'at least ' if trial.is_slack else ''}{percent(found.chance)}"
    if found.errors > MOST_ERRORS:
        finding = f"The search failed its check: fresh draws do not confirm a {aim} of staying within {target.title}."
    elif subject:
        finding = f"With {subject}, warming stays within {target.title} with a {aim}."
    else:
        finding = f"No policy is needed for warming to stay within {target.title} with a {aim}."
    check = f"Under it, {found.count_within} draws of the table stay within the limit."
    if draws.are_fresh:
        check = (
            f"That chance is the search's estimate. As a check, {found.count_within} fresh draws stay within the "
            f"limit, where {percent(found.chance)} would give {mean:.0f} ± {deviation:.1f}."
        )
    held = f"For that chance, the central run is held to {trial.central:.2f} °C {target.period}."
    fixed = "The policy is fixed today, and is not adjusted as the climate becomes known."
    return [finding, check, fixed] if trial.is_slack else [finding, check, held, fixed]


def _key_figures(found: Checked, plain: Trial) -> list[KeyFigure]:
    """`plain` is the trial that holds the central run to the stated limit, if any policy can."""
    ours, target, family = found.trial, found.target, found.trial.answer.family
    is_as_asked = not ours.is_slack and found.errors <= MOST_ERRORS
    chance, before = found.chance if is_as_asked else found.reached.value, plain.spread.chance(target.limit)
    rise = f"{ours.level / plain.level - 1:+z.0%}" if plain.level else None
    gain = f"{100 * (chance - before):+z.0f} points"
    rows = [
        KeyFigure(family.level_label, family.unit, ours.level, plain.level, rise),
        KeyFigure(f"Chance of staying within {target.title}", "share", chance, before, gain),
    ]
    for name, value, theirs in (
        ("central run", ours.central, plain.central),
        ("95th percentile", ours.spread.quantile(0.95), plain.spread.quantile(0.95)),
    ):
        if np.isfinite([value, theirs]).all():  # too many draws may have no answer
            rows.append(KeyFigure(f"{target.label}, {name}", "K", value, theirs, signed(value - theirs)))
    return [replace(row, baseline=None, change=None) for row in rows] if plain.is_strongest else rows


def _note(found: Checked, draws: Draws) -> str:
    drawn = f"The chance is over {listed(draws.inputs.keys, 8)}; distributions.csv has their sources."
    if not draws.are_fresh:
        return f"{drawn} The table is so short that the search used all its rows, so none is left to check it."
    return (
        f"{drawn} The search tried each policy on {len(draws.of_search)} draws, and {found.fresh.count} others "
        "check its answer. The ± is one standard deviation of independent draws; stratified ones usually do better."
    )
