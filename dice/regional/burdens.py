"""What a run says of burden sharing: transfers and gains under each allocation of permits, and each quintile's gain."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from dice.multiregion.presentation import PRICE, UNABATED, by_region, gain_label, in_year, known, marked_titles
from dice.multiregion.summary_text import MOST_NAMED, NOTICEABLE, dollars, percent
from dice.multiregion.welfare import RUINED, UNTIL
from dice.regional import sharing
from dice.regional.sharing import ALLOCATIONS, QUINTILES
from madiam import Check, Column, Findings, KeyFigure, Solution, formatting

ELASTICITIES = ("inequality.damage_elasticity", "inequality.cost_elasticity")
TRANSFER_YEARS = (2030, 2050)
REFUNDS = {"gain_percent": False, "gain_with_refund_per_head_percent": True}
RANKS = ("poorest", "second", "middle", "fourth", "richest")
ROUNDING = 1e-9  # of the world's output


def permits(model: Any, solution: Solution, flows: Mapping[str, np.ndarray], allocation: str) -> np.ndarray:
    year = solution.values.get("permits.convergence_year", np.inf)
    return sharing.permits(allocation, flows, model.regions.E0, model.grid.first_year, year)


def transfers(model: Any, solution: Solution, flows: Mapping[str, np.ndarray], allocation: str) -> np.ndarray:
    return sharing.transfers(permits(model, solution, flows, allocation), flows)


def yearly_flows(model: Any, solution: Solution) -> dict[str, np.ndarray]:
    """What permits depend on, in the years of the grid."""
    columns = {"price": PRICE, "emissions": "net_emissions_gtco2", "baseline_emissions": UNABATED}
    columns |= {"population": "population_millions", "trend": "trend_output_tn_usd"}
    flows = {name: by_region(model, solution, column).T for name, column in columns.items()}
    return flows | {"year": solution.years[:, None]}


def quintile_utilities(model: Any, solution: Solution, per_head: bool = False) -> np.ndarray:
    """Over the whole run, by quintile and region."""
    measure, flows = model.flows(solution)
    incomes = _quintile_incomes(model, solution, flows, per_head) * flows["utility_factor"]
    return np.array([measure.utilities(income)[-1] for income in incomes / model.quintile_shares])


def _quintile_incomes(model: Any, solution: Solution, flows: Mapping[str, np.ndarray], per_head: bool) -> np.ndarray:
    xi, omega = (solution.values[key] for key in ELASTICITIES)
    return sharing.quintile_incomes(model.quintile_shares, flows, model.transfers(solution, flows), xi, omega, per_head)


def quintile_gains(model: Any, solution: Solution) -> dict[str, np.ndarray]:
    """For each way to refund the revenue, in percent, by quintile and region."""
    if model.quintile_shares is None or model.policy == "none":
        return {}
    measure, baseline = model.flows(solution)[0], model.baseline_values(solution, "quintiles", QUINTILES)
    gains = {}
    for name, per_head in REFUNDS.items():
        utilities = quintile_utilities(model, solution, per_head)
        is_ruined = (utilities < RUINED / 2) & (baseline > RUINED / 2)  # by the policy, so it loses all
        gains[name] = np.where(is_ruined, -100.0, measure.gains(utilities, baseline))
    return gains


def figures(model: Any, solution: Solution) -> Findings:
    findings, unit = Findings(), gain_label(model, UNTIL[-1]).unit
    for column, gains in quintile_gains(model, solution).items():
        key, words = ("_per_head", "per head") if REFUNDS[column] else ("", "in proportion to income")
        label = Column(f"Income quintiles that lose, with revenue refunded {words}", "1")
        losers = None if np.isnan(gains).all() else int((gains < -NOTICEABLE).sum())
        findings.add_figure(f"quintiles_that_lose{key}", losers, label)
        label = Column(f"Lowest gain of any quintile, with revenue refunded {words}", unit)
        findings.add_figure(f"lowest_quintile_gain{key}_percent", known(gains.min()), label)
    return findings


def findings(model: Any, solution: Solution) -> Findings:
    flows = model.flows(solution)[1]
    rules = ALLOCATIONS if model.policy == "cooperative" else [model.allocation]
    size = flows["trend"].sum(axis=1)
    gap = max(np.abs(transfers(model, solution, flows, rule).sum(axis=1) / size).max() for rule in rules)
    found = Findings(checks={"transfers": Check("The sum of all transfers, over world output", float(gap), ROUNDING)})
    if model.policy == "cooperative":
        found += _allocations(model, solution)
    if gains := quintile_gains(model, solution):
        found += _quintiles(model, gains)
        total = flows["consumption"] + model.transfers(solution, flows)
        sums = (_quintile_incomes(model, solution, flows, way).sum(axis=0) for way in REFUNDS.values())
        gap = max(np.abs(one - total).max() for one in sums)
        label = "The gap between a region's income and the sum of its quintiles', over world output"
        found.checks["quintiles"] = Check(label, float(gap / size[0]), ROUNDING)
    return found


def _allocations(model: Any, solution: Solution) -> Findings:
    """The run is the same under every rule, so all are compared."""
    flows, yearly = model.flows(solution)[1], yearly_flows(model, solution)
    table, findings = pd.DataFrame({"region": model.players, "name": marked_titles(model)}), Findings()
    gain, money = gain_label(model, UNTIL[-1]), {}
    for rule, words in ALLOCATIONS.items():
        table[f"gain_{rule}_percent"] = model.gains(solution, transfers(model, solution, flows, rule))[-1, :-1]
        findings.labels[f"permits.gain_{rule}_percent"] = Column(f"{words}: {gain.label.lower()}", gain.unit)
        for year in TRANSFER_YEARS if rule != "none" else ():
            name = f"transfer_{year}_{rule}_bn_usd"
            money[name] = 1e3 * in_year(solution, transfers(model, solution, yearly, rule).T, year)
            label = f"{words}: transfer received in {year}, {model.price_basis} dollars"
            findings.labels[f"permits.{name}"] = Column(label, "billion USD/yr")
    table = table.assign(**money).sort_values("gain_none_percent", ascending=False, ignore_index=True)
    findings.tables["permits"] = table
    findings.table_titles["permits"] = "Gains and transfers under each allocation of permits"

    losers = {rule: int((table[f"gain_{rule}_percent"] < -NOTICEABLE).sum()) for rule in ALLOCATIONS}
    counts = [f"{losers[rule]} under {words.lower()}" for rule, words in ALLOCATIONS.items() if rule != "none"]
    without = formatting.counted(losers["none"], "region")
    findings.answer.append(f"With no permits {without} would lose, against {formatting.listed(counts)}.")
    if model.allocation != "none" and len(model.players) > 1:
        Z = table.set_index("name")[f"transfer_{TRANSFER_YEARS[0]}_{model.allocation}_bn_usd"]
        findings.answer.insert(
            0,
            f"In {TRANSFER_YEARS[0]} permits move {Z[Z > 0].sum():,.0f} billion {dollars(model)}. {Z.idxmax()} "
            f"receives most ({Z.max():,.0f}), and {Z.idxmin()} pays most ({-Z.min():,.0f}).",
        )
    if (lasts := solution.years[(yearly["emissions"].sum(axis=1) < 0)]).size and model.allocation != "none":
        findings.notes.append(
            f"From {lasts[0]:g} the regions' net emissions are negative, so permits are duties to remove carbon. "
            "Equal shares per head then put most on populous regions."
        )
    return findings


def _quintiles(model: Any, gains: dict[str, np.ndarray]) -> Findings:
    count, titles, label = len(model.players), list(model.titles.values()), gain_label(model, UNTIL[-1])
    table = pd.DataFrame(
        {"region": np.repeat(model.players, QUINTILES), "name": np.repeat(marked_titles(model), QUINTILES)}
    )
    table = table.assign(quintile=[*RANKS] * count, income_share=model.quintile_shares[:, 0].T.ravel())
    table = table.assign(**{name: values.T.ravel() for name, values in gains.items()})
    order = np.argsort(-np.nan_to_num(gains["gain_percent"][0], nan=-np.inf), kind="stable")
    rows = (QUINTILES * order[:, None] + np.arange(QUINTILES)).ravel()
    findings = Findings(
        tables={"quintiles": table.iloc[rows].reset_index(drop=True)},
        table_titles={"quintiles": "Rich and poor: the gain of each fifth of a region's people"},
        labels={"quintiles.income_share": Column("Share of the region's income", "share")},
    )
    for column, values in gains.items():
        words = "per head" if REFUNDS[column] else "in proportion to income"
        findings.labels[f"quintiles.{column}"] = Column(f"{label.label}, refund {words}", label.unit)
        loses = values < -NOTICEABLE
        row = f"Quintiles that lose, refund {'per head' if REFUNDS[column] else 'by income'}"
        findings.key_figures.append(KeyFigure(row, f"out of {values.size}", int(loses.sum())))
        if not loses.any():
            findings.answer.append(f"With revenue refunded {words}, no income quintile loses.")
            continue
        j, i = np.unravel_index(np.nanargmin(values), values.shape)
        findings.answer.append(
            f"With revenue refunded {words}, {loses.sum()} of {values.size} quintiles lose: the poorest in "
            f"{formatting.counted(loses[0].sum(), 'region')}, the richest in {loses[-1].sum()}. Worst off is the "
            f"{RANKS[j]} in {titles[i]} ({percent(values[j, i])})."
        )
    every = np.array([*gains.values()])
    for is_ruined, words in (
        (every == -100, "the policy takes all of a quintile's income in some years, which counts as a gain of -100%"),
        (np.isnan(every), "a quintile's income falls to zero with no policy, so it is given no gain"),
    ):
        if ruined := [titles[i] for i in np.flatnonzero(is_ruined.any(axis=(0, 1)))]:
            findings.warnings.append(
                f"In {formatting.listed(ruined, MOST_NAMED)} {words}. A very high price can do that, and so can a low "
                "elasticity under inequality."
            )
    return findings
