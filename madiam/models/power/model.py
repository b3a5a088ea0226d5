"""From settings to a result."""

from dataclasses import replace
from time import perf_counter

import numpy as np
import pandas as pd

from madiam.errors import SolveError
from madiam.models.power.accounts import LABELS
from madiam.models.power.answer import UNPRICED, answer, has_carbon_price
from madiam.models.power.choices import imposed_prices, papers_case, refuse_idle_settings
from madiam.models.power.equations import Equilibrium, Market
from madiam.models.power.files import Files
from madiam.models.power.imposed import impose
from madiam.models.power.outcome import case_title, describe
from madiam.models.power.program import Program
from madiam.models.power.published import published_rows
from madiam.models.power.reading import read_market, read_positions
from madiam.models.power.residuals import verify
from madiam.models.power.search import find_equilibrium
from madiam.models.power.tables import MARGINAL
from madiam.record.record import Findings
from madiam.results.result import Result
from madiam.settings import Settings

RECONSTRUCTED = (
    "The built-in network is a reconstruction from memory. It and two fuel costs were fitted to Tables 1-3 of "
    "Oggioni and Smeers (2009), so agreement with those tables is a fit, not a reproduction."
)
UNDATED = (
    "The price year of the euros is unknown. They are those of the cost tables; market.year only dates the results."
)


def run(settings: Settings) -> Result:
    """Find and verify the market's equilibrium. `model=power_market` calls this.

    Args:
        settings: Those of configs/model/power_market.yaml.

    Returns:
        One year's prices, dispatch, flows and welfare, as figures and tables.

    Raises:
        InputError: A setting has no effect, or a table is no market.
        SolveError: No equilibrium was found.

    Example:
        >>> market = run(madiam.prepare("model=power_market").settings)
        >>> round(market.summary["figures"]["allowance_price_eur_per_t"], 1)
        24.5
    """
    refuse_idle_settings(settings)
    files = Files(settings.market)
    market, rule, passes = read_market(settings.market, files), settings.market.selection, settings.market.passes
    positions = read_positions(settings.market, market.network, files)
    files.refuse_unused_choice()

    started, program = perf_counter(), Program(market)
    if market.has_contracts and rule == "published":
        equilibrium = impose(program, *imposed_prices(settings, market))
    else:
        equilibrium = find_equilibrium(program, rule, passes)
    findings = (
        Findings(checks=verify(equilibrium))
        + _caveats(settings, market)
        + Findings(notes=files.notes(), warnings=files.warnings())
    )
    solver = {"name": "IPOPT", "solves": program.solves, "iterations": program.iterations}
    solver["seconds"] = perf_counter() - started

    others, missing = _other_markets(equilibrium, rule, passes)
    findings.warnings += missing
    alternatives = others if market.has_contracts else {}
    findings = answer(equilibrium, others) + describe(equilibrium, alternatives, rule, positions) + findings
    if case := papers_case(settings):
        findings.published = published_rows(case, equilibrium)

    paths = pd.DataFrame([{name: findings.figures[name] for name in LABELS}], dtype=float)
    paths.insert(0, "year", settings.market.year)
    title, welfare = f"Power market: {case_title(market, rule)}", findings.figures["welfare_bn_eur"]
    result = Result.build(title, "optimal", welfare, paths, findings, solver=solver)
    result.summary |= {"region": "Market area", "selection": rule if market.has_contracts else None}
    return result


def _other_markets(reported: Equilibrium, rule: str, passes: int) -> tuple[dict[str, Equilibrium], list[str]]:
    """The equilibria to compare with, and a warning for each that has no answer.

    Contracts are set beside those of the other rules and marginal prices, and a carbon price beside none.
    """
    market, markets = reported.dispatch.market, {}
    if market.has_contracts:
        markets = dict.fromkeys(["cheapest", "pro_rata", rule, "dearest"], market)
        markets[MARGINAL] = replace(market, pricing="marginal")
    elif has_carbon_price(market):
        markets = {UNPRICED: replace(market, cap=None, tax=0.0)}
    found, warnings = {}, []
    for name, variant in markets.items():
        try:
            other = reported if name == rule else find_equilibrium(Program(variant), name, passes)
            verify(other)
            found[name] = other
        except SolveError as failure:
            warnings.append(f"The comparison lacks {name}. {failure}")
    return found, warnings


def _caveats(settings: Settings, market: Market) -> Findings:
    network, found = market.network, Findings(notes=[UNDATED])
    if settings.market.lines is None and network.lines:
        found.notes.append(RECONSTRUCTED)
    if market.has_contracts and "market.season_weights" in settings.changed:
        found.notes.append("With contracts, market.season_weights affects only the comparison with marginal prices.")
    degree = abs(network.incidence).sum(axis=0)
    for node in np.flatnonzero(degree == 1):
        if node >= len(market.zones):
            found.warnings.append(
                f"{network.nodes[node]} has one line, and no supply or demand, so nothing flows there. Is it misspelt?"
            )
    return found
