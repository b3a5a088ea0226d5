"""study=compare: instruments, uses of revenue and late starts, each just strong enough for the same targets."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from madiam.errors import InfeasibleError, InputError, SolveError
from madiam.instruments import Instrument
from madiam.model import path_of, roles_of
from madiam.record.charts import Chart, Line, Panel
from madiam.record.formatting import listed, within_sentence
from madiam.record.record import Column, Findings, KeyFigure
from madiam.results.result import Result
from madiam.studies.case import Case
from madiam.studies.checks import short_list
from madiam.studies.command import command
from madiam.studies.response import Response
from madiam.studies.tax import alternatives
from madiam.studies.tax.alternatives import Alternative
from madiam.studies.tax.answer import CROWDING_OUT, against_plain_run, late_peak_warnings
from madiam.studies.tax.government import Government, chosen_instruments, price_path, society_settings, study_result
from madiam.studies.tax.level import mildest
from madiam.studies.tax.search import Confirmed
from madiam.studies.tax.targets import CENTURY, NetZero, targets_of, titles, total
from madiam.studies.wording import naming_the_run, signed, signed_percent

PRICE_YEARS = (2030, 2050)
TABLE, PATHS = "policies", "policy_paths"
TOTALS = {
    "stranded": ("stranded_tn_usd", "Stranded capital", "trillion USD"),
    "removal": ("removal_gtco2", "Removal", "GtCO2"),
    "emissions": ("cumulative_net_gtco2", "Net CO2", "GtCO2"),
}
SAME_WARMING = 0.01  # K


@dataclass(frozen=True)
class Outcome:
    """An alternative with its cost-effective level."""

    alternative: Alternative
    found: Confirmed

    @property
    def response(self) -> Response:
        return self.found.response

    @property
    def name(self) -> str:
        return self.alternative.name


Outcomes = dict[str, Outcome | SolveError]  # by each alternative's name; the error says why it has no level


def compare(case: Case) -> Result:
    instruments = chosen_instruments(case, alternatives.comparable)
    if not (targets := targets_of(case.model, case.settings.study)):
        raise InputError("study=compare needs a target, such as study.net_zero_year=2050 or study.warming_limit=2.")
    if alternatives.is_cap(instruments[0]):
        raise InputError("A cap alone leaves nothing to compare. Add an instrument: study.instruments=[tax,cap].")
    if case.settings.study.delays:
        short_list(case, "study.delays")
    off = {key: value for one in instruments for key, value in alternatives.turned_off(one).items()}
    government = Government(case, targets, off, instruments=instruments[:1])
    if all(target.is_met(government.start.solution) for target in targets):
        given = listed(government.kept) if government.kept else "no policy"
        raise InputError(f"With {given} the run already meets {titles(targets)}, so there is nothing to compare.")
    alternatives.refuse_unfit_delays(government)
    outcomes = _search_all(government, instruments)
    if not (met := [outcome for outcome in outcomes.values() if isinstance(outcome, Outcome)]):
        misses = [error for error in outcomes.values() if isinstance(error, InfeasibleError)]
        raise mildest(misses) if misses else SolveError(str(next(iter(outcomes.values()))))

    table = pd.DataFrame([{"policy": name} | _row(government, outcome) for name, outcome in outcomes.items()])
    findings = _opening(government, outcomes, met, table.set_index("policy")) + _figures(government, table)
    findings.add_table(TABLE, table, f"Each policy at {titles(targets)}")
    findings.add_table(PATHS, pd.concat(map(_paths, met), ignore_index=True), "Their paths")
    findings.charts = _charts(government, table)
    findings.warnings += _warnings(government, outcomes, met)
    findings.notes += [*government.society.notes(), *(_how_to_run(government, outcome) for outcome in met)]
    findings.shown_run, shown = f"the run '{met[0].name}'", met[0].response
    case.progress.stage("Checking the solution")
    result = study_result(case, shown.case, shown.solution, findings, f"policies compared at {titles(targets)}")
    return naming_the_run(case, result, findings, met[0].name)


def _search_all(government: Government, instruments: list[Instrument]) -> Outcomes:
    """The leading alternative first. Its answer is the others' guess."""
    leading = alternatives.leading(government)
    first = _search(government, leading)
    lead = first.response if isinstance(first, Outcome) else None
    rest = alternatives.others(government, instruments[1:], lead)
    return {leading.name: first} | {one.name: _search(government, one, lead) for one in rest}


def _search(government: Government, alternative: Alternative, lead: Response | None = None) -> Outcome | SolveError:
    family, is_leads = alternative.family, alternative.family is government.family
    government.case.progress.stage(alternative.name)
    try:
        start = (government.start if is_leads else family.unused()).moved(alternative.changes)
        near = lead if is_leads else None
        found = government.cost_effective(start, family=family, near=near, guess=alternative.guess)
    except SolveError as error:
        return error
    return Outcome(alternative, found)


def _prices(outcome: Outcome) -> np.ndarray:
    """The carbon price in USD/tCO2, whether a tax or a cap sets it, or the level of a subsidy."""
    family, solution = outcome.alternative.family, outcome.response.solution
    instrument = family.instrument
    if alternatives.is_cap(instrument):
        return path_of(solution, "carbon_price")
    if not instrument.unit.startswith("USD/tC"):
        return np.full(solution.years.size, np.nan)
    if (prices := price_path(family, solution)) is None:
        prices = family.level(outcome.response) * (solution.years >= family.full_year)
    return prices / instrument.per_usd_tco2


def _row(government: Government, outcome: Outcome | SolveError) -> dict[str, Any]:
    if isinstance(outcome, SolveError):
        return {"meets_target": False, "description": str(outcome)}
    society, solution, roles = government.society, outcome.response.solution, roles_of(government.case.model)
    prices = np.interp(PRICE_YEARS, solution.years, _prices(outcome)).round(3)  # an unused cap's is noise
    span = society.policy_year, society.until
    return (
        {"meets_target": True}
        | {f"price_{year}_usd_per_tco2": price for year, price in zip(PRICE_YEARS, prices, strict=True)}
        | society.losses(solution)
        | {names[0]: total(solution, role, *span) for role, names in TOTALS.items() if getattr(roles, role)}
        | {"highest_warming_k": society.peak(solution)}
        | {"description": outcome.alternative.family.describe(outcome.response)}
    )


def _labels(government: Government) -> dict[str, Column]:
    society, basis = government.society, government.case.model.tax_basis
    prices = {
        f"price_{year}_usd_per_tco2": Column(f"Price in {year} {basis}".strip(), "USD/tCO2") for year in PRICE_YEARS
    }
    totals = {name: Column(f"{label}, {society.period}", unit) for name, label, unit in TOTALS.values()}
    losses = {name: society.labels()[name] for name in ("consumption_loss", "gdp_loss")}
    return prices | losses | totals | {"highest_warming_k": Column(f"Peak warming until {society.until:g}", "K")}


def _opening(government: Government, outcomes: Outcomes, met: list[Outcome], table: pd.DataFrame) -> Findings:
    until, findings = government.society.until, Findings()
    gains, peaks = -table["consumption_loss"], table["highest_warming_k"]
    on_time = [outcome.name for outcome in met if not outcome.alternative.delay] or [met[0].name]
    best, worst = gains[on_time].idxmax(), gains[on_time].idxmin()
    finding = f"For {titles(government.targets)} the cheapest policy is '{best}'"
    if len(on_time) == 1:
        finding = f"For {titles(government.targets)}, '{best}' takes {table['description'][best]}"
    dearest = "the dearest" if gains[worst] == gains.min() else "the dearest undelayed one"
    against = f", against {gains[worst]:+z.2%} with {dearest}" if worst != best else ""
    finding += f": welfare until {until:g} changes by {gains[best]:+z.2%} of consumption{against}."
    findings.answer = [government.on_top(finding)]
    lead = next(iter(outcomes))
    for late in (outcome for outcome in met if outcome.alternative.delay and met[0].name == lead):
        change, warmer = gains[late.name] - gains[lead], peaks[late.name] - peaks[lead]
        findings.answer.append(
            f"A start {late.alternative.delay:g} years late takes {table['description'][late.name]}. "
            f"Against '{lead}', welfare changes by {signed_percent(change)} and peak warming by {signed(warmer)} °C."
        )
    price, stranded = f"price_{PRICE_YEARS[-1]}_usd_per_tco2", TOTALS["stranded"][0]
    last = (stranded, "Stranded (tn USD)", ".1f") if stranded in table else ("highest_warming_k", "Peak (°C)", ".2f")
    findings.key_headings = (f"USD/tCO2 in {PRICE_YEARS[-1]}", f"Welfare until {until:g} (%)", last[1])
    for name, row in table.iterrows():
        figure = KeyFigure(name, "", "cannot meet it" if isinstance(outcomes[name], InfeasibleError) else "failed")
        if row["meets_target"]:
            level = None if np.isnan(row[price]) else f"{row[price]:,.0f}"
            figure = KeyFigure(name, "", 100 * gains[name], level, format(row[last[0]], last[2]))
        findings.key_figures.append(figure)
    return findings


def _figures(government: Government, table: pd.DataFrame) -> Findings:
    findings = Findings(labels=_labels(government))
    for _, row in table.iterrows():
        prefix = "_".join(row["policy"].lower().replace(",", "").split())
        for name, column in _labels(government).items():
            if name in row:
                value = None if pd.isna(row[name]) else float(row[name])
                findings.add_figure(f"{prefix}_{name}", value, Column(f"{row['policy']}: {column.label}", column.unit))
    return findings


def _warnings(government: Government, outcomes: Outcomes, met: list[Outcome]) -> list[str]:
    society, warnings = government.society, []
    for name, outcome in outcomes.items():
        if isinstance(outcome, SolveError):
            verdict = "cannot meet the target" if isinstance(outcome, InfeasibleError) else "has no answer"
            warnings.append(f"'{name}' {verdict}. {outcome}")
        elif outcome.found.has_rival:
            plain = against_plain_run(government, outcome.found)
            warnings.append(f"Under '{name}' business may have several local optima. {plain}")
    lead, key, reinvest = met[0].response, government.family.key, government.family.setting("reinvest") or ""
    for text in late_peak_warnings(government, government.targets, [lead.solution]):
        warnings.append(f"Under '{met[0].name}', {within_sentence(text)}")
    for outcome in met[1:] if met[0].alternative.family is government.family else ():
        if outcome.alternative.changes.get(reinvest) and outcome.response[key] > lead[key]:
            warnings.append(f"For this target, {CROWDING_OUT}")
        if outcome.alternative.delay and society.loss(outcome.response.solution) < society.loss(lead.solution):
            warnings.append(
                f"'{outcome.name}' costs less until {society.until:g} than a start on time. That does not show that "
                "waiting pays: it leaves out later years, and compares one course of the price, not the best."
            )
    peaks = [society.peak(outcome.response.solution) for outcome in met]
    if all(isinstance(target, NetZero) for target in government.targets) and np.ptp(peaks) > SAME_WARMING:
        warnings.append(
            f"The same year of net zero is not the same climate: peak warming until {society.until:g} ranges from "
            f"{min(peaks):.2f} to {max(peaks):.2f} °C. For an equal climate, add study.warming_limit."
        )
    if any(alternatives.is_cap(outcome.alternative.family.instrument) for outcome in met):
        warnings.append(
            "The tax and the cap differ mainly in the course of their price, which for the tax is the one that you "
            "set. To search for the best course, use study=optimal_tax study.path=free."
        )
    return warnings


def _how_to_run(government: Government, outcome: Outcome) -> str:
    case, alternative, family = government.study_case, outcome.alternative, outcome.alternative.family
    off = {
        key: value for key, value in government.lifted.items() if case.settings[key] and not family.instrument.owns(key)
    }
    settings = off | society_settings(case) | alternative.settings | family.settings(outcome.response)
    return f"To run '{outcome.name}': {command(case, settings, family.replaced)}"


def _paths(outcome: Outcome) -> pd.DataFrame:
    solution = outcome.response.solution
    roles = roles_of(solution.problem.model)
    paths = {"policy": outcome.name, "year": solution.years, "price_usd_per_tco2": _prices(outcome)}
    if roles.emissions:
        paths["emissions_gtco2"] = path_of(solution, "emissions")
    return pd.DataFrame(paths | {"warming_k": path_of(solution, "warming")})


def _charts(government: Government, table: pd.DataFrame) -> list[Chart]:
    period, met = government.society.period, table["meets_target"]

    def bars(title: str, unit: str, columns: dict[str, str], factor: float = 1.0) -> Panel:
        lines = tuple(Line(column, label, factor) for column, label in columns.items() if column in table)
        return Panel(title, unit, lines, "bars", TABLE, "policy", "")

    def paths(title: str, unit: str, column: str) -> Panel:
        return Panel(title, unit, (Line(column, title),), table=PATHS, x_max=CENTURY, group="policy")

    prices = {f"price_{year}_usd_per_tco2": f"In {year}" for year in PRICE_YEARS}
    main = (
        bars("Price or subsidy", "USD/tCO2", prices),
        bars(f"Cost, {period}", "% lost", {"consumption_loss": "Consumption", "gdp_loss": "GDP"}, 100),
        *(bars(f"{label}, {period}", unit, {name: label}) for name, label, unit in list(TOTALS.values())[:2]),
    )
    over_time = [paths("Price or subsidy", "USD/tCO2", "price_usd_per_tco2"), paths("Warming", "°C", "warming_k")]
    if roles_of(government.case.model).emissions:
        over_time.insert(1, paths("Net CO2 emissions", "GtCO2/yr", "emissions_gtco2"))
    caption = "Costs are net of avoided damage, so one below zero is a gain."
    if not met.all():
        caption += " A policy with no bar does not meet the target."
    title = f"Each policy at {titles(government.targets)}"
    return [Chart(title, tuple(p for p in main if p.lines), caption, columns=2), Chart("Their paths", tuple(over_time))]
