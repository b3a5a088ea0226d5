"""What a search for a chance reports: the policy, the chance that fresh draws give it, and price against chance."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from madiam.control.problem import Solution
from madiam.errors import InfeasibleError
from madiam.instruments import policies
from madiam.model import roles_of
from madiam.record.charts import Chart, Line, Panel
from madiam.record.formatting import listed, number, shown_unit, within_sentence
from madiam.record.record import Check, Column, Findings, KeyFigure
from madiam.studies.case import Case
from madiam.studies.chance.margin import Trial
from madiam.studies.chance.trials import LIMITED, Draws, WarmingTarget
from madiam.studies.ensemble import charts, flagged, statistics
from madiam.studies.ensemble.chances import ON_THE_LEVEL, Chance, Event
from madiam.studies.ensemble.outcomes import Outcomes
from madiam.studies.ensemble.today import unsure_of_today
from madiam.studies.wording import in_words

Price = Callable[[Solution], tuple[float, Column]]  # a run's level of the instrument, with its meaning
MOST_ERRORS = 3.0  # standard errors, which independent draws exceed 3 times in 1,000
MOST_SUBJECT_WORDS = 14
MOST_ROWS = 6


@dataclass(frozen=True)
class Answer:
    """The policy for one chance, and its fresh draws."""

    chance: float
    trial: Trial
    fresh: Outcomes
    target: WarmingTarget

    @cached_property
    def reached(self) -> Chance:
        """A draw with no answer counts as a miss."""
        within = int((self.fresh.of_draws(LIMITED) <= self.target.limit + ON_THE_LEVEL).sum())
        return Chance(within, self.fresh.count, self.fresh.count)

    @property
    def errors(self) -> float:
        """The gap to the chance asked for, in standard errors. A limit that does not bind may do better."""
        shortfall = (self.chance - self.reached.value) / np.sqrt(self.chance * (1 - self.chance) / self.fresh.count)
        return float(max(shortfall, 0.0) if self.trial.is_slack else abs(shortfall))

    @property
    def aim(self) -> str:
        return f"{self.target.limit:g} °C {self.target.period}"

    @property
    def reached_in_words(self) -> str:
        return f"{100 * self.reached.value:.1f} ± {100 * self.reached.error:.1f}%"


def answer_findings(case: Case, answer: Answer, trials: Sequence[Trial], draws: Draws, price: Price) -> Findings:
    runner, fresh, limit = draws.runner, answer.fresh, answer.target.limit
    model, labels = runner.case.model, runner.central_figures.labels
    level, column = price(answer.trial.policy.solution)
    findings = Findings(answer=_sentences(answer, draws), notes=_notes(answer, draws))
    findings.key_figures = _key_figures(answer, trials[0], labels[LIMITED], price)
    findings.key_headings = ("Ignoring uncertainty", "With this chance", "Change, or error")
    for name, value, label in (
        ("chance", answer.chance, Column(f"Chance asked for, of holding {answer.aim}", "share")),
        ("chance_reached", answer.reached.value, Column(f"Chance of holding {answer.aim}, on fresh draws", "share")),
        ("chance_reached_error", answer.reached.error, Column("Its sampling error", "share")),
        ("level_for_chance", level, replace(column, label=f"{column.label}, for that chance")),
        ("central_limit_k", answer.trial.central, Column(f"{labels[LIMITED].label}, in the central run", "K")),
    ):
        findings.add_figure(name, value, label)
    findings.checks["chance"] = _check([answer])

    tried = [(price(one.policy.solution)[0], one.central, 100 * one.spread.chance(limit)) for one in trials]
    table = pd.DataFrame(tried, columns=["level", "central_warming_k", "chance_percent"])
    findings.tables["chance_trials"] = table.drop_duplicates().sort_values("level", ignore_index=True)
    findings.table_titles["chance_trials"] = f"The policies that were tried, and their chance of holding {answer.aim}"
    missing = Event("chance_missed", f"Chance of passing {answer.aim}", LIMITED, limit + ON_THE_LEVEL, np.nan)
    findings += statistics.summaries(fresh, labels, [LIMITED]) + statistics.fans(fresh) + draws.inputs.findings(case)
    findings += flagged.tally(fresh) + flagged.with_and_without(fresh, labels, [LIMITED], [missing])
    warming = roles_of(model)["warming"]
    findings += unsure_of_today(fresh, warming, answer.trial.policy.solution[warming.column])

    fan = charts.fan(model, warming.column, findings.tables["fans"].columns)
    histogram = charts.histogram(LIMITED, labels[LIMITED], findings)
    panels = (
        replace(fan, lines=fan.lines[:1], marks={"Limit": limit / warming.factor}),
        replace(histogram, marks={"Limit": limit}),
    )
    title = f"Warming under the policy for a chance of {_percent(answer.chance)}, in {fresh.count} draws"
    findings.charts = [Chart(title, panels, charts.BANDS, columns=2)]
    return findings


def frontier_findings(
    answers: Sequence[Answer], refusals: Mapping[float, InfeasibleError], of_first: Findings, price: Price
) -> Findings:
    """`of_first` are the findings for the first answer, whose draws and paths the result shows."""
    first, ordered = answers[0], sorted(answers, key=lambda answer: answer.chance)
    column = price(first.trial.policy.solution)[1]
    levels = [price(answer.trial.policy.solution)[0] for answer in ordered]
    table = pd.DataFrame(
        {
            "chance_percent": [100 * answer.chance for answer in ordered],
            "level": levels,
            "central_warming_k": [answer.trial.central for answer in ordered],
            "reached_percent": [100 * answer.reached.value for answer in ordered],
            "reached_error_percent": [100 * answer.reached.error for answer in ordered],
            "failed_draws": [int((~answer.fresh.solved).sum()) for answer in ordered],
        }
    )
    unit, model = shown_unit(column.unit), first.trial.policy.case.model
    finding = (
        f"To hold {first.aim}, the {within_sentence(column.label)} must be {in_words(model, levels[0], unit)} for a "
        f"chance of {_percent(ordered[0].chance)}"
    )
    finding += f", and {number(levels[-1], 3)} for {_percent(ordered[-1].chance)}." if ordered[1:] else "."
    rows = [
        KeyFigure(f"For a chance of {_percent(answer.chance)}", column.unit, level, None, answer.reached_in_words)
        for answer, level in zip(ordered, levels, strict=True)
    ]
    shown = np.unique(np.linspace(0, len(rows) - 1, MOST_ROWS).round().astype(int))
    x_label, line = f"Chance of holding {first.aim} (%)", Line("level", column.label, markers=True)
    panel = Panel(column.label, unit, (line,), table="chance_frontier", x="chance_percent", x_label=x_label)
    findings = Findings(
        answer=[finding, f"All else describes the policy for a chance of {_percent(first.chance)}."],
        key_figures=[rows[i] for i in shown],
        key_headings=("", column.label, "Chance on fresh draws"),
        checks={"chance": _check(ordered)},
        warnings=[str(refusals[chance]) for chance in sorted(refusals)],
        charts=[Chart("What a better chance takes", (panel,))],
        tables={"chance_frontier": table},
        table_titles={"chance_frontier": f"{column.label} ({unit}) against the chance of holding {first.aim}"},
    )
    if failed := int(table["failed_draws"].sum()) - int((~first.fresh.solved).sum()):
        findings.warnings.append(f"For the other chances, {failed} fresh draws have no answer, and count as misses.")
    return findings + of_first


def _percent(chance: float) -> str:
    return f"{100 * chance:.3g}%"


def _check(answers: Sequence[Answer]) -> Check:
    worst = max(answers, key=lambda answer: answer.errors)
    advice = (
        f"For {_percent(worst.chance)} they give {worst.reached_in_words}. Take more draws (study.samples), which "
        "also gives the search more."
    )
    label = "The gap between the chance on fresh draws and the one asked for, in standard errors"
    return Check(label, worst.errors, MOST_ERRORS, advice if worst.errors > MOST_ERRORS else "")


def _sentences(answer: Answer, draws: Draws) -> list[str]:
    subject = listed(
        [one.in_words(answer.trial.policy.solution, "brief") for one in policies(answer.trial.policy.solution)]
    )
    count = answer.fresh.count
    confirmed = f"{count} fresh draws give" if draws.are_fresh else f"the table's {count} draws give"
    if not subject:
        finding = f"No policy is needed to hold warming to {answer.aim} with a chance of {_percent(answer.chance)}"
    else:
        subject = subject if len(subject.split()) <= MOST_SUBJECT_WORDS else "this policy"
        subject = subject[0].upper() + subject[1:] + ("," if ", " in subject else "")
        least = "at least " if answer.trial.is_slack else ""
        finding = f"{subject} holds warming to {answer.aim} with a chance of {least}{_percent(answer.chance)}"
    sentences = [f"{finding}; {confirmed} {answer.reached_in_words}."]
    if not answer.trial.is_slack:
        sentences.append(
            f"For that chance, the central run is held to {answer.trial.central:.2f} °C {answer.target.period}."
        )
    return [*sentences, "The policy is fixed today, and is not adjusted as the climate becomes known."]


def _key_figures(answer: Answer, plain: Trial, limited: Column, price: Price) -> list[KeyFigure]:
    """`plain` is the trial that holds the central run to the stated limit, if any policy can."""
    ours, (level, column) = answer.trial, price(answer.trial.policy.solution)
    spread = statistics.estimates(answer.fresh.of_draws(LIMITED))
    before = [price(plain.policy.solution)[0], plain.spread.chance(answer.target.limit), plain.central]
    theirs: list[float | None] = [None] * 4 if plain.is_strongest else [*before, plain.spread.quantile(0.95)]
    rise = f"{level / theirs[0] - 1:+z.0%}" if theirs[0] else None
    error = f"sampling error {100 * answer.reached.error:.1f}"
    rows = [
        KeyFigure(column.label, column.unit, level, theirs[0], rise),
        KeyFigure(f"Chance of holding {answer.aim}", "share", answer.reached.value, theirs[1], error),
        KeyFigure(f"{limited.label}, central run", "K", ours.central, theirs[2]),
    ]
    if spread:
        error = f"sampling error {spread['p95_error']:.2f}"
        rows.append(KeyFigure(f"{limited.label}, 95th percentile", "K", spread["p95"], theirs[3], error))
    return rows


def _notes(answer: Answer, draws: Draws) -> list[str]:
    drawn = f"The chance is over {listed(draws.inputs.keys, 8)}; distributions.csv has their sources."
    if not draws.are_fresh:
        return [f"{drawn} The table is so short that the search used all its rows, so none is left to confirm it."]
    return [
        f"{drawn} The search tried each policy on {len(draws.of_search)} draws, and {answer.fresh.count} others "
        "confirm its answer. The error is one standard error of independent draws; stratified ones usually do better."
    ]
