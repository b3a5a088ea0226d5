"""What a run of RICE says in words: who gains and who pays, how to read that, and Nordhaus's figures beside ours."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from dice.economy import DICE_CO2_PER_C as CO2_PER_C
from dice.presentation import tax_in_words, value_in
from dice.rice.accounts import by_region, gains
from dice.rice.equations import FULL_ABATEMENT_FROM
from dice.rice.presentation import PRICE, TAX, YEAR
from madiam import Findings, Published, Solution

MOST_NAMED = 4
FAINTEST = 1e-4  # a year's weight at which the solver still finds a small region's price to about 1%
NOTICEABLE = 5e-4  # percent of consumption
NO_POLICY = "No policy is scenario=base: no abatement before 2265, and each region chooses its saving."
# From the optimal run of Nordhaus's workbook. Nothing was fitted to them.
HIS_PRICES, HIS_WARMING_2105, HIS_PEAK = {2015: 37.70, 2055: 153.46, 2105: 430.58}, 2.8312, (2.9915, 2135)


def some(names: Sequence[str]) -> str:
    shown = [*names[:MOST_NAMED], f"{len(names) - MOST_NAMED} more"] if names[MOST_NAMED + 1 :] else names
    return ", ".join(shown[:-1]) + " and " * (len(shown) > 1) + shown[-1]


def given_tax(model: Any, solution: Solution) -> str:
    tax = by_region(model, solution, TAX)[:, solution.years >= model.policy_start]
    if not tax.any():
        return "no tax and no abatement"
    is_path = model.tax_path_start is not None or model.settings.tax.file is not None
    level = (
        f"up to {tax.max():.4g}" if is_path else " to ".join(dict.fromkeys(f"{f(tax[:, 0]):.4g}" for f in (min, max)))
    )
    return f"tax {'by region ' * bool(np.ptp(tax, axis=0).any())}of {level} USD/tCO2"


def describe_tax(model: Any, solution: Solution) -> tuple[str, float] | None:
    if not (is_taxed := by_region(model, solution, TAX).any(axis=0)).any():
        return None
    return tax_in_words(model, solution, given_tax(model, solution), solution.years[is_taxed.argmax()].item())


def conduct(model: Any) -> str:
    if model.club:
        return f"a club of {some(model.club)}"
    return {"cooperative": "cooperation of all regions", "nash": "each region's own best abatement"}.get(
        model.policy, ""
    )


def told(model: Any, solution: Solution, base: Solution, changed: frozenset[str]) -> Findings:
    findings = Findings(notes=_notes(model), warnings=too_distant(solution))
    if model.policy != "none":
        findings.answer.append(_who_gains(model, solution))
    if model.policy in ("nash", "cooperative") and solution.status == "optimal":
        findings.answer.append(_what_they_do(model, solution, base))
        if model.settings.scenario.name == "workbook" and changed <= {"economy.saving_file"}:
            findings.published = _published(model, solution)
    return findings


def _who_gains(model: Any, solution: Solution) -> str:
    by_name = dict(zip(model.players, gains(model, solution), strict=True))

    def side(sign: int, verb: str) -> str:
        names = sorted((name for name in by_name if sign * by_name[name] > NOTICEABLE), key=lambda n: -abs(by_name[n]))
        listed = [f"{name} {by_name[name]:+.{2 + (abs(by_name[name]) < 0.01)}f}%" for name in names]
        if len(names) < 2:
            return f"one region {verb}s ({listed[0]})" if names else f"no region {verb}s"
        return f"{'all ' * (len(names) == len(by_name))}{len(names)} regions {verb} ({some(listed)})"

    return f"Against no policy, and as a lasting change in consumption, {side(1, 'gain')}, and {side(-1, 'pay')}."


def _what_they_do(model: Any, solution: Solution, base: Solution) -> str:
    prices = by_region(model, solution, PRICE)[:, solution.years.tolist().index(YEAR)]
    span = " to ".join(dict.fromkeys(f"{round(price, 2):.3g}" for price in (prices.min(), prices.max())))
    who = "All regions cooperate" if model.cooperate else "Each region serves itself"
    if model.club:
        who = f"The club of {some(model.club)} acts as one, and each other region serves itself"
    words = f"{who}. Carbon prices in {YEAR} are {span} USD/tCO2 in dollars of {model.price_year}"
    if model.limits:  # the sentences on the limit have the warming
        return f"{words}."
    ours, theirs = (value_in(run, "warming_k", 2100) for run in (solution, base))
    return f"{words}, and warming in 2100 is {ours:.2f} K instead of {theirs:.2f} (since 1900)."


def _notes(model: Any) -> list[str]:
    settings = model.settings
    notes = [
        f"RICE-2010 starts in 2005, with that year's data, and abatement can start in {model.policy_start:g}. "
        "Regions do not trade and make no transfers. All abate fully from 2265, whatever the policy.",
        "A region's own social cost of carbon (SCC) is the harm that a tonne of CO2 does to that region alone, in its "
        "own consumption. It leaves out the shadow price of any limit.",
        "The objective adds up the regions' welfare with weights that differ by scenario. Compare runs by the gains.",
    ]
    is_saving_chosen = settings.economy.saving_file is None and settings.economy.saving == "chosen"
    if (model.cooperate or model.club) and settings.regions.weights == "negishi" and is_saving_chosen:
        notes.append(
            "Negishi weights change over time, so they also bend each member's saving away from what it would choose. "
            "That lowers its gain, and can turn it into a loss. economy.saving=base shows what abatement alone does."
        )
    if settings.scenario.name == "workbook" and "limits.warming" not in settings.changed:
        notes.append("The limit is not Nordhaus's. It keeps the solver below the jump at 3 K, where his optimum lies.")
    return notes


def too_distant(solution: Solution) -> list[str]:
    values, years = solution.values, solution.years
    c = solution["consumption_tn_usd"] / solution["population_millions"]
    weight = (1 + values["economy.discount_rate"]) ** (years[0] - years) * (c / c[0]) ** (
        1 - values["economy.risk_aversion"]
    )
    lost = years[:FULL_ABATEMENT_FROM][weight[:FULL_ABATEMENT_FROM] < FAINTEST]
    if solution.status != "optimal" or not lost.size:
        return []
    return [
        f"From {lost[0]:g} on a year weighs less than {FAINTEST:g} of the first, so the solver settles its choices "
        "only roughly. Later prices may be off by 1% or much more, and so may the peaks."
    ]


def _published(model: Any, solution: Solution) -> list[Published]:
    warming, rows = solution["warming_k"], []
    peak = float(warming.max()), solution.years[warming.argmax()].item()
    for year, price in HIS_PRICES.items():
        ours = CO2_PER_C * value_in(solution, PRICE, year)
        rows.append(Published(f"Mean carbon price in {year}", "USD/tC", price * model.inflation, ours, status="check"))
    return [
        *rows,
        Published("Warming in 2105", "K", HIS_WARMING_2105, value_in(solution, "warming_k", 2105), status="check"),
        Published("Warming since 1900", "K", HIS_PEAK[0], peak[0], HIS_PEAK[1], peak[1], "check", "warming_k"),
    ]
