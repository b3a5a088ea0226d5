"""What a sweep found: which run does best and by which measure, or else how far the outcome ranges."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from math import isclose
from typing import Any, Self

from madiam.record.formatting import (
    MOST_WORDS,
    alike,
    counted,
    label_with_unit,
    listed,
    shown_unit,
    unit_in_words,
    within_sentence,
)
from madiam.record.record import Column, Job
from madiam.report.opening import key_figures, opening
from madiam.report.quantities import DEGREES, MONEY, WARMING, Summary, price_year, reference_period, with_price_year
from madiam.report.sections import is_plain_run
from madiam.report.swept import Swept

GAIN, EARLY_GAIN, MIDDLE_GAIN = (f"consumption_gain{until}_percent" for until in ("", "_2100", "_2200"))
GAINS = {GAIN: "over the whole run", EARLY_GAIN: "until 2100", MIDDLE_GAIN: "until 2200"}
GAIN_UNIT = "% of consumption"
UNTIL = re.compile(r"until \d+")
LONGEST_NAME = 10  # words; a run with a longer name goes by its number in a sentence
MOST_MEASURES = 8
MOST_GROUPS_NAMED = 4
SAME_BASELINE = 1e-6  # two solves of one baseline differ by less than this share


@dataclass(frozen=True)
class Measure:
    """One outcome, in each job that has it."""

    column: Column
    values: dict[int, Any]  # a number, or a word such as "never"
    period: str = ""  # of a welfare gain, such as "until 2100"

    @property
    def heading(self) -> str:
        return label_with_unit(Column(self.column.label, unit_in_words(self.column.unit)))

    @property
    def numbers(self) -> dict[int, float]:
        return {job: value for job, value in self.values.items() if not isinstance(value, str)}

    @property
    def differs(self) -> bool:
        """Whether the jobs differ in it by more than the solver's noise."""
        values = self.numbers.values()
        return bool(values) and not isclose(min(values), max(values), rel_tol=1e-6, abs_tol=1e-9)

    def cells(self, jobs: Iterable[int]) -> list[str]:
        """Rounded as one column, whichever jobs are shown."""
        texts = dict(zip(self.values, alike(list(self.values.values()), self.column.unit), strict=True))
        return [texts.get(job, "") for job in jobs]

    def text(self, job: int) -> str:
        """For a sentence: as in the table, and with its unit."""
        (cell,) = self.cells([job])
        if self.period:
            return f"{'+' if self.values[job] > 0 else ''}{cell}%"
        unit = shown_unit(self.column.unit) if job in self.numbers else ""
        return cell + unit if unit.startswith("%") else f"{cell} {unit_in_words(unit)}".strip()


@dataclass(frozen=True)
class Ranking:
    """`answer[0]` is the finding, and `measures[0]` is what it goes by."""

    answer: list[str]
    measures: list[Measure]
    best: list[int] = field(default_factory=list)  # one job for each set of assumptions

    @property
    def best_label(self) -> str:
        """For a chart's legend. It names the measure, since in another panel the best run need not be the highest."""
        label = f"Best by welfare {self.measures[0].period}"
        return f"{label}, for each set of assumptions" if self.best[1:] else label

    def __deepcopy__(self, memo: Any) -> Self:
        return self  # pandas copies a table's attrs at each step


Stated = Mapping[int, Mapping[str, str]]  # by job and key, such as "carbon price 100 USD/tCO2"


def rank(jobs: Sequence[Job], stated: Stated, swept: Mapping[str, Swept]) -> Ranking:
    """Runs are ranked by discounted welfare over the whole horizon, which is also what an optimal policy maximises.

    That ranks only runs that share their assumptions. Others describe different worlds, and nobody can choose those.
    """
    solved = {job.number: job for job in jobs if not job.failed}
    if not solved:
        return Ranking(["No run has a result."], [])
    names = {job: _name(job, stated[job].values()) for job in solved}
    gains = {name: _gain(solved, name) for name in GAINS}
    groups = _by_assumptions(solved, _by_baseline(solved, gains[GAIN]), swept)
    groups = [group for group in groups if _only(gains[GAIN], group).differs]
    own = _key_measures(solved)
    if not groups:
        measures = _distinct(sorted([*own, *gains.values()], key=lambda one: not one.differs))
        return Ranking(_range(solved, measures, names, has_gains=len(gains[GAIN].values) > 1), measures)

    best = [_tied_for_best(gains[GAIN], group)[0] for group in groups]
    if groups[1:]:
        answer = _best_of_each(groups, best, stated, gains[GAIN].period)
    else:
        answer = _best_of_one(groups[0], solved[best[0]], gains, names)
    answer += _other_periods(groups, best, gains, names)
    answer += _at_an_edge([[solved[job] for job in group] for group in groups], best, swept)
    if unranked := len(solved) - sum(map(len, groups)):
        answer.append(f"Not ranked: {counted(unranked, 'run')} with other assumptions, or with no welfare gain given.")
    return Ranking(answer, _distinct([gains[GAIN], gains[EARLY_GAIN], *own[:2], gains[MIDDLE_GAIN], *own[2:]]), best)


def _name(job: int, settings: Iterable[str]) -> str:
    first, *others = [*settings] or [""]
    name = f"{first} with {listed(others)}" if others else first
    return name if 0 < len(name.split()) <= LONGEST_NAME else f"run {job}"


def _gain(solved: Mapping[int, Job], name: str) -> Measure:
    """The gain of a study's one shown run is not the study's."""

    def is_own(summary: Summary) -> bool:
        return "shown_run" not in summary and (is_plain_run(summary) or "key_figures" in summary)

    values = {job: one.summary["figures"].get(name) for job, one in solved.items() if is_own(one.summary)}
    values = {job: value for job, value in values.items() if value is not None}
    labels = {solved[job].summary["labels"].get(name, {}).get("label", "") for job in values}
    end = UNTIL.search(labels.pop()) if len(labels) == 1 else None  # the label says in which year the runs end
    period = end[0] if end else GAINS[name]
    return Measure(Column(f"Welfare gain {period}", GAIN_UNIT), values, period)


def _only(measure: Measure, jobs: Iterable[int]) -> Measure:
    return Measure(measure.column, {job: measure.values[job] for job in jobs if job in measure.values})


def _tied_for_best(gain: Measure, group: list[int]) -> list[int]:
    """Taxes that all hold abatement at its cap differ only by the solver's noise."""
    top = max(group, key=gain.values.__getitem__)
    return [job for job in group if not _only(gain, [job, top]).differs]


def _by_baseline(solved: Mapping[int, Job], gain: Measure) -> list[list[int]]:
    def signature(job: int) -> tuple[str, float, float]:
        summary = solved[job].summary
        figures = {name: value or 0.0 for name, value in summary["figures"].items()}
        warming = figures.get("warming_2100_k", 0.0) + figures.get("avoided_warming_2100_k", 0.0)
        return str(summary.get("model")), figures.get("baseline_welfare", 0.0), warming

    groups: list[list[int]] = []
    last = None
    for (model, welfare, warming), job in sorted((signature(job), job) for job in gain.values):
        is_same = last and last[0] == model and isclose(last[1], welfare, rel_tol=SAME_BASELINE)
        if not (last and is_same and isclose(last[2], warming, rel_tol=100 * SAME_BASELINE)):
            groups.append([])
        groups[-1].append(job)
        last = model, welfare, warming
    return sorted(map(sorted, groups))


def _by_assumptions(solved: Mapping[int, Job], groups: list[list[int]], keys: Iterable[str]) -> list[list[int]]:
    """Some assumptions leave the baseline alone, such as the cost of a technology that only a policy uses."""
    policies = {section for job in solved.values() for section in job.summary.get("policy_sections", ())}
    assumed = [key for key in keys if policies and "." in key and key.partition(".")[0] not in policies]
    found: dict[tuple[Any, ...], list[int]] = {}
    for i, group in enumerate(groups):
        for job in group:
            found.setdefault((i, *map(solved[job].overrides.get, assumed)), []).append(job)
    return sorted(found.values())


def _key_measures(solved: Mapping[int, Job]) -> list[Measure]:
    """The jobs' key figures; first those that most of them have. Unlike periods or price years stay apart."""
    periods = {job: reference_period(one.summary, WARMING) for job, one in solved.items()}
    dollars = {job: _price_year(one.summary) for job, one in solved.items()}
    mixes_periods, mixes_dollars = (len(set(found.values())) > 1 for found in (periods, dollars))
    found: dict[Column, dict[int, Any]] = {}
    for job, one in solved.items():
        for row in key_figures(one.record):
            label, unit = row.label, with_price_year(row.unit, dollars[job]) if mixes_dollars else row.unit
            if mixes_periods and unit in DEGREES and periods[job] not in label:
                label += f", {periods[job]}"
            if row.value is not None:
                found.setdefault(Column(label, unit), {})[job] = row.value
    measures = sorted((Measure(column, values) for column, values in found.items()), key=lambda one: -len(one.values))
    if len(solved) > 2 and not mixes_periods and measures and len(measures[0].values) == len(solved):
        return [one for one in measures if len(one.values) > 1]  # a run with no policy has some of its own
    return measures


def _price_year(summary: Summary) -> str:
    names = (name for name, label in summary["labels"].items() if MONEY.search(label["unit"]))
    years = Counter(filter(None, (price_year(summary, name) for name in names)))
    return years.most_common(1)[0][0] if years else ""


def _distinct(measures: Iterable[Measure]) -> list[Measure]:
    """A key figure may be one of the gains under another label."""
    kept: list[Measure] = []
    for one in measures:
        if one.values and not any(_repeats(one, other) for other in kept):
            kept.append(one)
    return kept[:MOST_MEASURES]


def _repeats(one: Measure, other: Measure) -> bool:
    is_alike = one.differs or one.column.label == other.column.label
    return is_alike and one.values.items() <= other.values.items()


def _best_of_one(group: list[int], best: Job, gains: Mapping[str, Measure], names: Mapping[int, str]) -> list[str]:
    whole, job = gains[GAIN], best.number
    measure = f"discounted welfare {whole.period}"
    if whole.values[job] == 0:
        return [f"By {measure}, none of these policies does better than no policy."]
    runs = f"{len(group)} runs" if len(group) == len(names) else f"{len(group)} comparable runs"
    finding = f"{names[job][0].upper()}{names[job][1:]} is the best of {runs}, by {measure}"
    finding += "." if whole.values[job] > 0 else ", but it is worse than no policy."
    if others := _tied_for_best(whole, group)[1:]:
        finding += f" {counted(len(others), 'other')} {'do' if others[1:] else 'does'} just as well."
    periods = [one for one in map(gains.__getitem__, (EARLY_GAIN, MIDDLE_GAIN, GAIN)) if job in one.values]
    values = [one.values[job] for one in periods]
    units = [row.unit for row in key_figures(best.record) if row.value in values]  # a run's own names the discount rate
    return [
        finding,
        *filter(None, [opening(best.record).finding]),
        f"Against no policy, its welfare gain is {listed([f'{one.text(job)} {one.period}' for one in periods])} "
        f"({units[0] if units else GAIN_UNIT}).",
    ]


def _best_of_each(groups: list[list[int]], best: list[int], stated: Stated, period: str) -> list[str]:
    def is_assumed(key: str) -> bool:
        return all(len({stated[job].get(key) for job in group}) == 1 for group in groups)

    def words(job: int, assumed: bool) -> str:
        return _name(job, (text for key, text in stated[job].items() if is_assumed(key) == assumed))

    policies, measure = [words(job, False) for job in best], f"By discounted welfare {period}"
    if len(set(policies)) == 1:
        return [f"{measure}, {policies[0]} does best under each of {len(groups)} sets of assumptions."]
    other = next(policy for policy in reversed(policies) if policy != policies[0])
    finding = f"{measure}, the best policy depends on the assumptions, from {policies[0]} to {other}."
    if len(best) > MOST_GROUPS_NAMED or not any(map(is_assumed, stated[best[0]])):
        return [finding, "The table marks the best run under each."]
    return [finding, *(f"With {words(job, True)}, it is {words(job, False)}." for job in best)]


def _other_periods(
    groups: list[list[int]], best: list[int], gains: Mapping[str, Measure], names: Mapping[int, str]
) -> list[str]:
    """A policy costs first and pays later, so a shorter view may choose another."""
    found = []
    for gain in (gains[EARLY_GAIN], gains[MIDDLE_GAIN]):
        values = [_only(gain, group).numbers for group in groups]
        others = [
            max(own, key=own.__getitem__)
            for own, job in zip(values, best, strict=True)
            if job in own and job not in _tied_for_best(gain, list(own))
        ]
        if others and groups[1:]:
            choice = f"another run does best under {_some(len(others), len(groups))}"
            found.append(f"If only the years {gain.period} count, {choice}.")
        elif others:
            (job,) = others
            choice = f"{names[job]} does best ({gain.text(job)})" if gain.values[job] > 0 else "none beats no policy"
            found.append(f"If only the years {gain.period} count, {choice}.")
    return found


def _some(count: int, total: int) -> str:
    return "each set of assumptions" if count == total else f"{count} of the {total} sets of assumptions"


def _at_an_edge(groups: list[list[Job]], best: list[int], swept: Mapping[str, Swept]) -> list[str]:
    """Nothing lies beyond a value of zero, or beyond a share of 100%."""
    edges: Counter[tuple[str, str]] = Counter()
    for (group, job), (key, setting) in product(zip(groups, best, strict=True), swept.items()):
        try:
            tried = {one.number: float(one.overrides[key]) for one in group}
        except (KeyError, ValueError):
            continue
        low, high, own = min(tried.values()), max(tried.values()), tried[job]
        is_bound = own == 0 or (own == 1 and setting.unit in ("", "%"))
        if low < high and own in (low, high) and not (is_bound or setting.is_choice or own in setting.options):
            edges["highest" if own == high else "lowest", within_sentence(setting.title)] += 1
    return [
        f"{f'Under {_some(count, len(groups))}, the' if groups[1:] else 'The'} best run has the "
        f"{end} {title} that was tried, so the optimum may lie beyond it."
        for (end, title), count in edges.items()
    ]


def _range(solved: Mapping[int, Job], measures: list[Measure], names: Mapping[int, str], has_gains: bool) -> list[str]:
    if len(solved) == 1:
        ((job, only),) = solved.items()
        return [f"Only one run has a result ({names[job]}).", *filter(None, [opening(only.record).finding])]
    if not measures or not measures[0].differs:
        return [f"The {len(solved)} runs with a result differ in no key figure that they share."]
    first, values = measures[0], measures[0].numbers
    ends = (min(values, key=values.__getitem__), max(values, key=values.__getitem__))
    label, others = within_sentence(first.column.label), []
    subject = f"The range of {label}," if ", " in label else f"The range of {label}"
    finding = f"{subject} is from {' to '.join(f'{first.text(job)} ({names[job]})' for job in ends)}."
    if len(finding.split()) > MOST_WORDS:
        finding = f"{subject} is from {' to '.join(f'{first.text(job)} (run {job})' for job in ends)}."
    objectives = {job: one.summary["objective"] for job, one in solved.items() if one.summary["objective"] is not None}
    if has_gains:
        others.append("No run is called best: they differ in their assumptions, and welfare ranks only policies.")
    elif Measure(first.column, objectives).differs and len({one.summary.get("model") for one in solved.values()}) == 1:
        top = names[max(objectives, key=objectives.__getitem__)]
        others.append(f"The model's own objective is highest for {top}.")
        others.append("That is no verdict if the runs differ in assumptions, or if the objective omits a cost.")
    return [finding, *others]
