"""An equilibrium as a result: its figures, tables and charts, and what a reader must know about them."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from madiam.models.power.accounts import LABELS, PRICE, totals
from madiam.models.power.contracts import RULES
from madiam.models.power.equations import Dispatch, Equilibrium, Market
from madiam.models.power.presentation import build_charts
from madiam.models.power.tables import MARGINAL, TITLES, build_tables, without_noise
from madiam.record.record import Column, Findings

RANGED = ("industry_demand_mw", "industry_price_eur_per_mwh", "allowance_price_eur_per_t", "welfare_bn_eur")
MOST_LINES_LISTED = 12


def case_title(market: Market, rule: str) -> str:
    policy = f"allowances at {market.tax:g} EUR/t" if market.tax else "no carbon price"
    if market.cap is not None:
        policy = f"cap of {market.cap:.4g} Mt"
    pricing = f"{market.pricing} contracts, selection {rule}" if market.has_contracts else MARGINAL
    return f"{policy}, {pricing}"


def describe(
    equilibrium: Equilibrium, alternatives: Mapping[str, Equilibrium], rule: str, positions: np.ndarray
) -> Findings:
    d = equilibrium.dispatch
    tables = build_tables(equilibrium, alternatives, rule, positions)
    findings = Findings(
        figures=_figures(equilibrium),
        labels=dict(LABELS),
        charts=build_charts(case_title(d.market, rule), d, tables),
        tables=tables,
        table_titles=TITLES,
    )
    findings += _constraints(d, tables.get("flows"))
    return findings + _range(alternatives, rule) if alternatives else findings


def _figures(equilibrium: Equilibrium) -> dict[str, float | None]:
    row = without_noise(pd.DataFrame([totals(equilibrium)], dtype=float), equilibrium.dispatch.market.negligible_mw)
    return {name: None if np.isnan(value) else value for name, value in row.iloc[0].items()}


def _constraints(d: Dispatch, flows: pd.DataFrame | None) -> Findings:
    found, cap = Findings(), d.market.cap

    def binds(name: str, kind: str, shadow_price: Any, unit: str) -> None:
        found.binding.append({"name": name, "kind": kind, "shadow_price": shadow_price, "unit": unit})

    if cap is not None and d.emissions > cap * (1 - 1e-6):
        binds("Emission cap", "cap", d.lam, "EUR/t")
    elif cap is not None:
        found.notes.append(f"The cap of {cap:g} Mt does not bind, so allowances are free. market.cap_mt sets it.")
    if flows is not None:
        congested = flows[flows["congested"]]
        for row in congested.nlargest(MOST_LINES_LISTED, "shadow_price_eur_per_mwh").sort_index().itertuples():
            ends = (row.from_node, row.to_node) if row.flow_mw >= 0 else (row.to_node, row.from_node)
            binds(f"Line {row.line}, {' to '.join(ends)}, {row.season}", "line", row.shadow_price_eur_per_mwh, PRICE)
        if len(congested) > MOST_LINES_LISTED:
            found.notes.append(f"Only the costliest of {len(congested)} congested lines are listed; see flows.csv.")
    return found


def _range(alternatives: Mapping[str, Equilibrium], rule: str) -> Findings:
    """The ends of the range as figures, and whether they agree on what contracts do for industry."""
    found, figures = Findings(), {name: _figures(other) for name, other in alternatives.items()}
    for name in RANGED:
        for end in ("cheapest", "dearest"):
            label = Column(f"{LABELS[name].label}, selection {end}", LABELS[name].unit)
            found.add_figure(f"{end}_{name}", figures[end][name] if end in figures else None, label)
    found.notes.append(f"Average-cost contracts have many equilibria. This is selection {rule}: {RULES[rule]}.")
    if {"cheapest", "dearest", MARGINAL} <= set(alternatives):
        mw = {name: other.dispatch.d1.sum() for name, other in alternatives.items()}
        gains = [round(mw[end] - mw[MARGINAL]) for end in ("cheapest", "dearest")]
        found.notes.append(
            f"Industry demands {mw['cheapest']:,.0f} MW under selection cheapest and {mw['dearest']:,.0f} MW under "
            f"dearest, against {mw[MARGINAL]:,.0f} MW at marginal prices."
            + (" So the rule decides whether contracts raise that demand." if gains[0] * gains[1] < 0 else "")
            + " The two ends are equilibria that were found, not proven bounds."
        )
    return found
