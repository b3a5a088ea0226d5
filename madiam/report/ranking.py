"""What a sweep found: which job does best and by which measure, or else how far the outcome ranges."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from math import isclose
from typing import Any, Self

from madiam.record.formatting import alike, label_with_unit, with_unit, within_sentence
from madiam.record.record import Column, Job
from madiam.report.opening import key_figures, opening
from madiam.report.quantities import DEGREES, MONEY, WARMING, Summary, baseline, price_year, with_price_year
from madiam.report.sections import is_plain_run
from madiam.settings import unquoted

GAIN, EARLY_GAIN = "consumption_gain_percent", "consumption_gain_2100_percent"
GAINS = {
    GAIN: Column("Welfare gain over the whole run", "%"),
    EARLY_GAIN: Column("Welfare gain until 2100", "%"),
}
MOST_MEASURES = 8
MOST_GROUPS_NAMED = 4
SAME_BASELINE = 1e-6  # two solves of one baseline differ by less than this share


@dataclass(frozen=True)
class Measure:
    """One outcome, in each job that has it."""

    column: Column
    values: dict[int, Any]  # a number, or a word such as "never"

    @property
    def heading(self) -> str:
        return label_with_unit(self.column)

    @property
    def numbers(self) -> dict[int, float]:
        return {job: value for job, value in self.values.items() if not isinstance(value, str)}

    @property
    def differs(self) -> bool:
        """Whether the jobs differ in it by more than the solver's noise."""
        values = self.numbers.values()
        return bool(values) and not isclose(min(values), max(values), rel_tol=1e-6, abs_tol=1e-9)

    def cells(self, jobs: Iterable[int]) -> list[str]:
        return alike([self.values.get(job) for job in jobs], self.column.unit)


@dataclass(frozen=True)
class Ranking:
    """`answer[0]` is the finding, and `measures[0]` is what it goes by."""

    answer: list[str]
    measures: list[Measure]
    best: list[int] = field(default_factory=list)  # one job for each set of assumptions

    def __deepcopy__(self, memo: Any) -> Self:
        return self  # pandas copies a table's attrs at each step


def rank(jobs: Sequence[Job], names: Mapping[int, str], varied: Sequence[str]) -> Ranking:
    """Welfare ranks only jobs that share a baseline. Others describe different worlds, and nobody can choose those."""
    solved = {job.number: job for job in jobs if not job.failed}
    if not solved:
        return Ranking(["No job has a result."], [])
    names = {job: f"job {job}" if name == f"job {job}" else f"job {job} ({name})" for job, name in names.items()}
    gains = {name: _gain(solved, name) for name in GAINS}
    groups = [group for group in _by_baseline(solved, gains[GAIN]) if _only(gains[GAIN], group).differs]
    own = _key_measures(solved)
    if not groups:
        measures = _distinct(sorted([*own, *gains.values()], key=lambda one: not one.differs))
        return Ranking(_range(solved, measures, names, has_gains=len(gains[GAIN].values) > 1), measures)

    best = [max(group, key=gains[GAIN].values.__getitem__) for group in groups]
    if groups[1:]:
        answer = _best_of_each([[solved[job] for job in group] for group in groups], best, varied)
    else:
        answer = _best_of_one(groups[0], best[0], gains, names)
        if text := opening(solved[best[0]].record).finding:
            answer.insert(1, f"Job {best[0]}: {text}")
        answer += _at_an_end([solved[job] for job in groups[0]], solved[best[0]], varied)
    if unranked := len(solved) - sum(map(len, groups)):
        answer.append(f"{unranked} of the jobs cannot be ranked with these, for want of a gain on the same baseline.")
    return Ranking(answer, _distinct([*gains.values(), *own]), best)


def _gain(solved: Mapping[int, Job], name: str) -> Measure:
    """The gain of a study's one shown run is not the study's."""

    def is_own(summary: Summary) -> bool:
        return "shown_run" not in summary and (is_plain_run(summary) or "key_figures" in summary)

    values = {job: one.summary["figures"].get(name) for job, one in solved.items() if is_own(one.summary)}
    values = {job: value for job, value in values.items() if value is not None}
    labels = {solved[job].summary["labels"].get(name, {}).get("label") for job in values}
    label = labels.pop() if len(labels) == 1 else None  # the jobs' own says in which year the run ends
    return Measure(Column(label, "%") if label else GAINS[name], values)


def _only(measure: Measure, jobs: Iterable[int]) -> Measure:
    return Measure(measure.column, {job: measure.values[job] for job in jobs if job in measure.values})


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


def _key_measures(solved: Mapping[int, Job]) -> list[Measure]:
    """The jobs' key figures; first those that most of them have. Unlike baselines or price years are kept apart."""
    periods = {job: baseline(one.summary, WARMING) for job, one in solved.items()}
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
        if one.values and not (one.differs and any(one.values.items() <= other.values.items() for other in kept)):
            kept.append(one)
    return kept[:MOST_MEASURES]


def _best_of_one(group: list[int], best: int, gains: Mapping[str, Measure], names: Mapping[int, str]) -> list[str]:
    gain = gains[GAIN].values[best]
    outcome = f"{'+' if gain > 0 else ''}{with_unit(gain, '%')} against no policy" if gain else "none beats no policy"
    measure = within_sentence(gains[GAIN].column.label)
    answer = [f"{names[best][0].upper()}{names[best][1:]} does best by {measure}: {outcome}."]
    early = _only(gains[EARLY_GAIN], group).numbers
    if early and (other := max(early, key=early.__getitem__)) != best:
        own = f"job {best} has a gain of {with_unit(early[best], '%')}, and " if best in early else ""
        answer.append(f"If only the years until 2100 count, {own}{names[other]} does best.")
    return answer


def _best_of_each(groups: list[list[Job]], best: list[int], varied: Sequence[str]) -> list[str]:
    def is_fixed(key: str) -> bool:
        return all(len({job.overrides.get(key) for job in group}) == 1 for group in groups)

    def words(job: Job, keys: Iterable[str]) -> str:
        return ", ".join(f"{key}={unquoted(job.overrides.get(key, ''))}" for key in keys) or f"job {job.number}"

    assumed = list(filter(is_fixed, varied))
    winners = [next(job for job in group if job.number in best) for group in groups]
    policies = [words(job, (key for key in varied if key not in assumed)) for job in winners]
    if len(set(policies)) == 1:
        return [f"By society's welfare, {policies[0]} does best under each of {len(groups)} sets of assumptions."]
    each = [
        f"With {words(job, assumed) if assumed else 'its own assumptions'}, {policy} does best (job {job.number})."
        for job, policy in zip(winners, policies, strict=True)
    ]
    finding = f"By society's welfare, the best policy depends on the assumptions: {policies[0]} at one end, and "
    finding += f"{next(policy for policy in reversed(policies) if policy != policies[0])} towards the other."
    return [finding, *(each if len(each) <= MOST_GROUPS_NAMED else ["The table marks the best job under each."])]


def _at_an_end(group: list[Job], best: Job, varied: Sequence[str]) -> list[str]:
    found = []
    for key in varied:
        try:
            tried, own = {float(job.overrides[key]) for job in group}, float(best.overrides[key])
        except (KeyError, ValueError):
            continue
        if len(tried) > 2 and own in (min(tried), max(tried)) and own not in (0, 1):
            end = "highest" if own == max(tried) else "lowest"
            found.append(f"Job {best.number} has the {end} {key} that was tried, so the optimum may lie beyond it.")
    return found


def _range(solved: Mapping[int, Job], measures: list[Measure], names: Mapping[int, str], has_gains: bool) -> list[str]:
    if len(solved) == 1:
        ((job, only),) = solved.items()
        return [f"Only {names[job]} has a result.", *filter(None, [opening(only.record).finding])]
    if not measures or not measures[0].differs:
        return [f"The {len(solved)} jobs with a result differ in no key figure that they share."]
    column, values = measures[0].column, measures[0].numbers
    low, high = (
        f"{with_unit(values[job], column.unit)} in {names[job]}"
        for job in (min(values, key=values.__getitem__), max(values, key=values.__getitem__))
    )
    answer = [f"The range of {within_sentence(column.label)} is from {low} to {high}."]
    objectives = {job: one.summary["objective"] for job, one in solved.items() if one.summary["objective"] is not None}
    if has_gains:
        answer.append("No job is called best: they differ in their assumptions, and welfare ranks only policies.")
    elif Measure(column, objectives).differs and len({one.summary.get("model") for one in solved.values()}) == 1:
        top = names[max(objectives, key=objectives.__getitem__)]
        answer.append(f"The model's own objective is highest in {top}.")
        answer.append("That ranks policies and not assumptions, and leaves out whatever the model does not count.")
    return answer
