"""What a regional run says in words: its policy, who gains and who pays, and the key figures."""

from typing import Any

import numpy as np

from dice.multiregion import given
from dice.multiregion.presentation import PRICE, REVENUE, TAX, YEAR, by_region, gain_label, in_year, known, last_year
from dice.multiregion.welfare import UNTIL
from madiam import Findings, Instrument, KeyFigure, Solution, Source, formatting, policy, welfare

MOST_NAMED = 4
NOTICEABLE = 5e-4  # a gain, in percent
APART = 0.01  # two gains, in percent
NEAR, FAR = 2050, 2100


def percent(gain: float) -> str:
    return f"{gain:+.{3 if abs(gain) < 0.01 else 2 if abs(gain) < 1 else 1}f}%"


def dollars(model: Any) -> str:
    return f"{model.price_basis} dollars of {model.price_year}".strip()


def register_policies(model: Any) -> None:
    """The tax, whether it is on or not, and the regions' own choice of abatement."""

    def brief(run: Solution) -> str:
        growth, until = (run.values.get(f"tax.{name}") for name in ("growth", "growth_until"))
        trend = f", {'rising' if growth > 0 else 'falling'} {100 * abs(growth):.3g}% yearly" if growth else ""
        end = f" until {min(until, run.years[-1]):g}" if growth and until else ""
        return f"a {_tax(model, run)}{trend}{end}"

    def described(run: Solution) -> str:
        until = run.values.get("tax.growth_until") if run.values.get("tax.growth") else None
        end = ""
        if until:
            last = max(run.at(f"{TAX}_{name}", until) for name in model.players)
            end = f", when it is {last:,.0f}"
        return f"{brief(run)}{end}, in dollars of {model.price_year}, from {start(run):g} on"

    def start(run: Solution) -> float:
        if model.tax_knots or model.settings.tax.file is None:
            return max(policy.tax_start(run), model.policy_start)
        first = int(by_region(model, run, TAX).any(axis=0).argmax())
        return max(run.years[first if model.grid.discrete else max(first - 1, 0)].item(), model.policy_start)

    # RICE-2010's figure for 2050, which lies between its years, is the tax times the emissions of that year.
    has_revenue_column = model.tax is not None and (model.part_names or not model.grid.discrete)
    policy.register_tax(model)
    by_region_keys = (key for key in model.parameters if key.startswith(given.BY_REGION))
    policy.register_tax(
        model,
        parameters=(*model.instruments["tax"].parameters, *by_region_keys),
        sources=given.TAX_SOURCES,
        describe=described,
        brief=brief,
        title=lambda run: _tax(model, run),
        start=start,
        revenue=Source(REVENUE) if has_revenue_column else None,
    )
    if model.policy in ("cooperative", "nash"):
        model.register(_own_abatement(model))


def _own_abatement(model: Any) -> Instrument:
    members = [model.titles[name] for name in model.club]
    named = formatting.counted(len(members), "region") if members[MOST_NAMED:] else formatting.listed(members)
    title = f"{f'club of {named}' if members else ''}{_delay(model)}".strip()
    return Instrument(
        "abatement",
        (),
        describe=lambda _: _abatement(model),
        brief=lambda _: _abatement(model, is_short=True),
        title=lambda _: title,
        start=lambda _: model.policy_start,
    )


def _abatement(model: Any, club: str = "a club of", is_short: bool = False) -> str:
    """Outsiders abate too, so a gain against no policy is not a club's doing alone."""
    if not model.club:
        return ("cooperation" if model.cooperate else "each region's own best abatement") + _delay(model)
    members = [model.titles[name] for name in model.club]
    who = formatting.counted(len(members), "region") if is_short else formatting.listed(members, MOST_NAMED)
    rest = f"{'' if is_short else ','} and the rest acting alone" if len(members) < len(model.players) else ""
    return f"{club} {who}{rest}{_delay(model)}"


def _delay(model: Any) -> str:
    return f" from {model.policy_start} on" if "abatement.first_year" in model.settings.changed else ""


def _tax(model: Any, solution: Solution) -> str:
    unit = f"{model.price_basis} USD/tCO2".strip()
    tax = by_region(model, solution, TAX)[:, solution.years >= model.policy_start]
    if model.tax_knots or any(key in solution.values for key in ("tax.usd_per_tco2", "tax.usd_per_tc")):
        size = policy.tax_size(solution, "USD/tCO2").replace("USD/tCO2", unit)
    elif model.settings.tax.file is None:
        size = f"{_span(tax[:, 0], 4)} {unit}"
    else:
        early = by_region(model, solution, TAX)[:, solution.years <= FAR].max()
        size = f"up to {early:.4g} {unit} by {FAR}" if 0 < early < tax.max() else f"up to {tax.max():.4g} {unit}"
    return f"{'tax by region' if np.ptp(tax, axis=0).any() else 'tax'} of {size}"


def _span(values: np.ndarray, digits: int) -> str:
    ends = (float(f"{round(float(value), 2):.{digits}g}") for value in (values.min(), values.max()))
    return " to ".join(dict.fromkeys(f"{end:g}" for end in ends))


def opening(model: Any, solution: Solution, baseline: Solution) -> Findings:
    """The finding, the key figures, and what the regions do."""
    if model.policy == "none":
        return Findings()
    gains = model.gains(solution)
    late, early = gains[-1, :-1], gains[0, :-1]
    answer = [_who_gains(model, solution, late, early), *_details(model, solution, late, early)]
    if model.policy == "nash" and solution.status == "optimal":
        answer.insert(0, _without_cooperation(model, solution, baseline))
    findings = Findings(answer=answer, key_figures=_key_figures(model, solution, baseline, gains))
    if unknown := [title for title, gain in zip(model.titles.values(), gains[-1], strict=False) if np.isnan(gain)]:
        findings.warnings.append(
            f"The {model.LIVES_ON} of {formatting.listed(unknown, MOST_NAMED)} falls to zero, where utility is "
            "undefined, so no gain is given that would count those years."
        )
    findings.warnings += _beyond_every_region(model, gains)
    if model.tax is not None:
        first_tax = by_region(model, solution, TAX)[:, solution.years >= model.policy_start][:, 0].max()
        findings.warnings += policy.early_tax_warnings(model, first_tax, model.policy_start)
    return findings


def _beyond_every_region(model: Any, gains: np.ndarray) -> list[str]:
    """The world's gain is that of pooled consumption, so it need not lie among the regions' gains."""
    for until, (*own, world) in zip(UNTIL, gains.tolist(), strict=True):
        if abs(world - (nearest := np.clip(world, min(own), max(own)))) > APART:
            return [
                f"The world's gain until {last_year(model, until):g}, {percent(world)}, lies beyond that of every "
                f"region, the nearest being {percent(nearest)}. It pools their {model.LIVES_ON} as if they could lend "
                "to each other, which they cannot. Judge this policy by the regions' gains."
            ]
    return []


def _sides(model: Any, gains: np.ndarray) -> list[list[tuple[str, float]]]:
    """The regions that gain and those that lose, each by the size of the change."""
    pairs = list(zip(model.titles.values(), gains.tolist(), strict=True))
    return [sorted((p for p in pairs if sign * p[1] > NOTICEABLE), key=lambda p: -abs(p[1])) for sign in (1, -1)]


def _without_cooperation(model: Any, solution: Solution, baseline: Solution) -> str:
    """Small gains over no policy would read as a success, so the finding is how much warming is left."""
    ours, theirs = (f"{run.at('warming_k', FAR):.2f}" for run in (solution, baseline))
    outcome = f"warming in {FAR} is {ours} °C, against {theirs} °C with no policy"
    if model.club and (leaving := _leaving(model, solution)):
        outcome += f"; {leaving} of its {len(model.club)} members would gain by leaving"
    return _fitting(_subjects(model, solution), [outcome])


def _leaving(model: Any, solution: Solution) -> int:
    test = model.changes_of_side(solution)
    return int((test["would_change"] & test["is_member"]).sum())


def _fitting(subjects: list[str], outcomes: list[str]) -> str:
    """The fullest sentence that is short enough."""
    sentences = [f"With {subject}, {outcome}." for subject in subjects for outcome in outcomes]
    return next((one for one in sentences if len(one.split()) <= formatting.MOST_WORDS), sentences[-1])


def _who_gains(model: Any, solution: Solution, gains: np.ndarray, early_gains: np.ndarray) -> str:
    def named(side: list[tuple[str, float]], place: int = 0) -> str:
        return f"{side[place][0]} ({percent(side[place][1])})"

    (winners, losers), until = _sides(model, gains), f"welfare until {last_year(model, UNTIL[-1]):g}"
    if len(winners) == len(gains) > 1:
        outcome = f"all {len(gains)} regions gain {until}, from {named(winners, -1)} to {named(winners)}"
    else:
        if winners[1:]:
            outcome = f"{len(winners)} regions gain {until}, most of all {named(winners)}"
        else:
            outcome = f"only {named(winners)} gains {until}" if winners else f"no region gains {until}"
        if losers[1:]:
            outcome += f", and {len(losers)} lose, most of all {named(losers)}"
        else:
            outcome += f", and only {named(losers)} loses" if losers else ", and none loses"
    endings = [""]
    if (count := len(_sides(model, early_gains)[1])) > len(losers):  # the costs come first
        year, lose = f"{last_year(model, UNTIL[0]):g}", "lose" if count > 1 else "loses"
        endings = [f"; counting only until {year}, {formatting.counted(count, 'region')} {lose}"]
        endings.append(f"; until {year}, {count} {lose}")
    return _fitting(_subjects(model, solution), [outcome + ending for ending in endings])


def _subjects(model: Any, solution: Solution) -> list[str]:
    """The policy in ever fewer words. Gains from a club that would not hold together mislead, so all say that."""
    if solution.status == "simulated":
        return ["the given controls"]
    on = policy.policies(solution)
    if all(one.is_control for one in on):
        return ["no policy"]
    words = [(" under " if one.is_limit else " and ") + one.in_words(solution, "brief") for one in on[1:]]
    if model.club and model.changes_of_side(solution)["would_change"].any():
        return ["".join([_abatement(model, "an unstable club of", is_short=True), *words]), "this unstable club"]
    return ["".join([on[0].in_words(solution, "brief"), *words]), "this policy"]


def _details(model: Any, solution: Solution, gains: np.ndarray, early_gains: np.ndarray) -> list[str]:
    def named(side: list[tuple[str, float]]) -> str:
        return formatting.listed([f"{title} ({percent(gain)})" for title, gain in side], 3)

    sentences, losers, early_losers = [], _sides(model, gains)[1], _sides(model, early_gains)[1]
    if losers[1:]:
        sentences.append(f"Also losing: {named(losers[1:])}.")
    if len(early_losers) > len(losers):
        sentences.append(f"Losing until {last_year(model, UNTIL[0]):g}: {named(early_losers)}.")
    sentences.append(
        f"Gains are consumption equivalents against no policy, in percent of {model.LIVES_ON}, with utility "
        f"{welfare.discounting(solution)}."
    )
    if model.policy != "tax" and solution.status == "optimal":
        who = "All regions cooperate" if model.cooperate else "Each region serves itself"
        if model.club:
            who = "The club acts as one, and each other region serves itself"
        year = max(YEAR, model.policy_start)
        prices = _span(in_year(solution, by_region(model, solution, PRICE), year), 3)
        sentences.append(f"{who}. Carbon prices in {year} are {prices} USD/tCO2, in {dollars(model)}.")
    return sentences


def _key_figures(model: Any, solution: Solution, baseline: Solution, gains: np.ndarray) -> list[KeyFigure]:
    def both(column: str, year: float) -> tuple[float, float]:
        return solution.at(column, year), baseline.at(column, year)

    money, rate = f"{model.price_basis} USD".strip(), welfare.discounting(solution, short=True)
    warming, gdp = both("warming_k", FAR), both(model.roles["gdp"].column, NEAR)
    year, change = max(YEAR, model.policy_start), f"{gdp[0] / gdp[1] - 1:+z.1%}"
    rows = [
        KeyFigure(f"Warming in {FAR}, since {model.warming_since}", "K", *warming, f"{warming[0] - warming[1]:+z.2f}"),
        KeyFigure(f"Mean price in {year}", f"{money}/tCO2", both(PRICE, year)[0]),
        KeyFigure(f"GDP in {NEAR}", f"trillion {money}/yr", *gdp, change.replace("+0.0%", "0.0%")),
    ]
    for until, gain in zip(UNTIL[:-1], gains[:, -1], strict=False):
        unit = f"{gain_label(model, until).unit}, {rate}"
        rows.append(KeyFigure(f"World gain until {last_year(model, until):g}", unit, known(gain)))
    # Transfers move the regions' gains, and none of the figures above.
    label = f"Lowest regional gain until {last_year(model, UNTIL[-1]):g}"
    rows.append(KeyFigure(label, gain_label(model, UNTIL[-1]).unit, known(gains[-1, :-1].min())))
    if model.club and solution.status == "optimal":
        leaving = _leaving(model, solution)
        rows.insert(1, KeyFigure("Members who would leave the club", f"of {len(model.club)}", leaving))
    return rows
