"""Runs a model under each standard price, and sets what it does beside the large models."""

from dataclasses import replace

import numpy as np
import pandas as pd

from madiam.account.checks import binding_constraints
from madiam.control.problem import Solution
from madiam.errors import InputError, SolveError, did_you_mean
from madiam.metrics.indicators import Source
from madiam.model import baseline_of
from madiam.record.formatting import listed
from madiam.record.record import Column, Findings
from madiam.results.result import Result
from madiam.studies.case import Case
from madiam.studies.diagnostics import presentation
from madiam.studies.diagnostics.experiment import Experiment
from madiam.studies.diagnostics.reference import (
    AR6,
    DIAGNOSTICS,
    END,
    PRICE_YEAR,
    START,
    WARMING_SINCE,
    YEARS,
    PricePath,
)
from madiam.studies.uncertainty import evidence_of

Runs = dict[PricePath, Solution]
MOST_PRICE_GAP = 0.02
MEANINGS = {
    "emissions": Column("Net CO2 emissions in", "GtCO2/yr"),
    "gdp": Column("GDP loss in", "%"),
    "warming": Column("Peak warming until", "K"),
}


def diagnostics(case: Case) -> Result:
    experiment, fitted = Experiment(case), _fitted(case)
    runs, baseline, findings = _solve(experiment, [*DIAGNOSTICS, *(AR6 if case.settings.study.ar6 else ())])
    case.progress.stage("Checking the runs")
    name, cuts, ar6 = case.model.title, _cuts(experiment, runs, baseline, fitted), _ar6(experiment, runs, baseline)
    findings = presentation.of_cuts(cuts) + findings + _caveats(experiment, runs, baseline)
    findings += evidence_of({"No price": baseline} | {path.label: run for path, run in runs.items()})
    findings.add_table(
        "diagnostics", cuts, "The share of CO2 emissions that is cut, beside the large models' quartiles"
    )
    findings.charts.append(presentation.cuts_chart(name, cuts))
    if not ar6.empty:
        findings += _of_ar6(experiment, ar6)
    paths = pd.DataFrame({"year": baseline.years[(baseline.years >= START) & (baseline.years <= END)]})
    findings += _responses(experiment, runs, baseline, paths["year"].to_numpy())
    headline = [f"cut_{price}" for price in cuts["price"].unique()]
    return Result.build(presentation.title(name), "optimal", None, paths, findings, headline=headline)


def _fitted(case: Case) -> list[str]:
    fitted, names = case.settings.get("model.fitted_to") or [], [path.name for path in DIAGNOSTICS]
    fitted = [str(name) for name in (fitted if isinstance(fitted, list) else [fitted])]
    for name in fitted:
        if name not in names:
            raise InputError(
                f"model.fitted_to has {name}.{did_you_mean(name, names)} The prices are: {', '.join(names)}."
            )
    return fitted


def _solve(experiment: Experiment, paths: list[PricePath]) -> tuple[Runs, Solution, Findings]:
    """From the lowest price to the highest, each from the last. One that fails is left out, with a warning."""
    solved: Runs = {}
    failures, last = {}, None
    rising = sorted(filter(experiment.can_run, paths), key=lambda path: path.at(np.array([END]))[0])
    for path in experiment.case.progress.track(rising, len(rising), "Price paths"):
        try:
            last = solved[path] = experiment.solve(path, last)
        except SolveError as error:
            failures[path] = error
    if last is None or not solved.keys() & DIAGNOSTICS.keys():
        raise next(iter(failures.values()))
    warnings = [f"{path.label} is left out, because it was not solved. {error}" for path, error in failures.items()]
    return {path: solved[path] for path in paths if path in solved}, baseline_of(last), Findings(warnings=warnings)


def _at(solution: Solution, source: Source, year: float) -> float:
    return float(np.interp(year, solution.years, source.of(solution), left=np.nan))


def _cuts(experiment: Experiment, runs: Runs, baseline: Solution, fitted: list[str]) -> pd.DataFrame:
    emissions, rows = experiment.roles["emissions"], []
    for path in (path for path in DIAGNOSTICS if path in runs):
        for year, quartiles in zip(YEARS, DIAGNOSTICS[path], strict=True):
            if (unpriced := _at(baseline, emissions, year)) <= 0:
                raise InputError(f"With no price, emissions in {year} are {unpriced:.3g}, so no share of them is cut.")
            cut = 1 - _at(runs[path], emissions, year) / unpriced
            rows.append(
                {"price": path.name, "label": path.label, "role": "fitted" if path.name in fitted else "check"}
                | {"year": year, "cut": cut}
                | quartiles.beside(cut)
            )
    return pd.DataFrame(rows)


def _ar6(experiment: Experiment, runs: Runs, baseline: Solution) -> pd.DataFrame:
    rows = []
    for path in (path for path in AR6 if path in runs):
        for (role, year), quartiles in AR6[path].items():
            if (source := getattr(experiment.roles, role)) is None:
                continue
            run = runs[path]
            value = _at(run, source, year)
            if role == "gdp":
                value = 100 * (1 - value / _at(baseline, source, year))
            elif role == "warming":
                value = float(source.of(run)[run.years <= year].max(initial=value))
            if not np.isnan(value):
                row = {"price": path.name, "label": path.label, "quantity": role, "unit": MEANINGS[role].unit}
                rows.append(row | {"year": year, "value": value} | quartiles.beside(value))
    return pd.DataFrame(rows)


def _of_ar6(experiment: Experiment, ar6: pd.DataFrame) -> Findings:
    findings, ranged = Findings(notes=[presentation.AR6_NOTE]), ar6[ar6["verdict"] != ""]
    findings.add_table("ar6", ar6, "Under the median prices of IPCC AR6's categories, beside their pathways' quartiles")
    findings.charts.append(presentation.ar6_chart(ar6))
    for row in ar6.to_dict("records"):
        meaning = MEANINGS[row["quantity"]]
        label = replace(meaning, label=f"{meaning.label} {row['year']}, at the price of {row['label']}")
        findings.add_figure(f"{row['price']}_{row['quantity']}_{row['year']}", row["value"], label)
    findings.answer.append(
        f"Under the median prices of IPCC AR6's 1.5 and 2 °C pathways, {(ranged['verdict'] == 'inside').sum()} of "
        f"{len(ranged)} values of emissions and cost lie within those pathways' quartiles."
    )
    if experiment.roles.warming and experiment.model.warming_since != WARMING_SINCE:
        since = experiment.model.warming_since or "a year that it does not state"
        findings.notes.append(
            f"AR6 counts warming from {WARMING_SINCE}, and this model from {since}. It is not shifted."
        )
    return findings


def _responses(experiment: Experiment, runs: Runs, baseline: Solution, years: np.ndarray) -> Findings:
    """The columns of paths.csv: each price, and the emissions and the cut under it."""
    findings, emissions = Findings(), experiment.roles["emissions"]
    unpriced = np.interp(years, baseline.years, emissions.of(baseline))
    findings.add_column("emissions_baseline_gtco2", unpriced, Column("Net CO2 emissions, no price", "GtCO2/yr"))
    for path, run in runs.items():
        priced = np.interp(years, run.years, emissions.of(run))
        cut = 1 - priced / np.where(unpriced > 0, unpriced, np.nan)
        for name, values, label, unit in (
            (f"price_{path.name}_usd_per_tco2", path.at(years), "Price", f"USD_{PRICE_YEAR}/tCO2"),
            (f"emissions_{path.name}_gtco2", priced, "Net CO2 emissions", "GtCO2/yr"),
            (f"cut_{path.name}", cut, "Cut", "share"),
        ):
            findings.add_column(name, values, Column(f"{label}: {path.label}", unit))
    return findings


def _caveats(experiment: Experiment, runs: Runs, baseline: Solution) -> Findings:
    model, roles, findings = experiment.model, experiment.roles, Findings()
    if experiment.price_year is None:
        findings.warnings.append(
            f"The year of this model's dollars is unknown, so they are taken as those of {PRICE_YEAR}. "
            "study.price_year can give it."
        )
    elif experiment.price_year != PRICE_YEAR:
        findings.notes.append(
            f"The prices are in dollars of {PRICE_YEAR}. The model gets {experiment.dollars:.3f} times as many of "
            f"{experiment.price_year}, by the US GDP deflator."
        )
    if not experiment.takes_path:
        findings.warnings.append(
            f"This model takes a tax only as one number, so only the constant prices are run. They start when its tax "
            f"does, which may not be {START}. For all five, let it use madiam.policy.tax_path."
        )
    if model.tax_basis:
        findings.notes.append(
            f"Its tax is a rate {model.tax_basis}, so that was adjusted until a tonne paid each price."
        )
    if off := [path.label for path, run in runs.items() if experiment.price_gap(path, run) > MOST_PRICE_GAP]:
        findings.warnings.append(
            f"The model's own price is more than {MOST_PRICE_GAP:.0%} off the standard one in some year from {START} "
            f"to {END}, as when it is capped or starts late. That holds for {listed([repr(label) for label in off])}."
        )
    if roles.damage and any(abs(roles.damage.of(run)).max() > 1e-9 for run in runs.values()):
        findings.warnings.append(
            'Damage could not be switched off, and the large models have none. Name it by model.define("damage", ...).'
        )
    if binding := binding_constraints(baseline, of_limits=False):
        findings.warnings.append(
            f"With no price, the constraint on {listed(binding)} binds, and other choices bend to meet it. A price "
            "eases that, so it may look too cheap here, or even raise GDP."
        )
    if not set(YEARS) <= set(model.grid.years):
        findings.notes.append("Emissions are interpolated between the years of the model's grid.")
    return findings
