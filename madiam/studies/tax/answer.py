"""The tax that a goal chose, as a result: its figures, its paths beside the baseline's, and what to make of it."""

import pandas as pd

from madiam.control.problem import Solution
from madiam.model import path_of
from madiam.record.charts import Chart, Line, Panel
from madiam.record.record import Check, Column, Findings
from madiam.results.result import Result
from madiam.studies.case import Case
from madiam.studies.command import command
from madiam.studies.tax.goals import Confirmed
from madiam.studies.tax.government import GROWTH, Government
from madiam.studies.tax.society import BURDEN, Society, incomes
from madiam.studies.wording import warming_since
from madiam.units import CO2_PER_C

TABLE = "against_baseline"


def answer(case: Case, government: Government, found: Confirmed, title: str, own: Findings, panel: Panel) -> Result:
    """`own` is what the goal has to say, and `panel` its picture of why this tax is the best."""
    case.progress.stage("Checking the solution")
    society, solution, limit = government.society, found.response.solution, case.settings.study.warming_limit
    settings = government.settings(solution.values)
    if solution.values["tax.reinvest"] != case.settings.tax.reinvest:
        settings["tax.reinvest"] = solution.values["tax.reinvest"]
    findings = _figures(government, solution) + own
    findings.notes += [*society.notes(), *instrument_notes(case), f"To run this tax: {command(case, settings)}"]
    if society.loss(solution) < 0:
        why = "business weighs only dividends, and this tax raises wages"
        if case.model.givens:
            why = "society gains, because the tax makes up for what small firms take as given"
        findings.notes.insert(0, f"The loss is negative: {why}.")
    findings.answer = [_opening(government, solution, title, limit), *own.answer]
    findings.warnings += _warnings(government, found)
    findings.tables[TABLE] = _against_baseline(government, solution)
    findings.table_titles[TABLE] = "With and without the tax"
    findings.charts.insert(0, Chart(title[0].upper() + title[1:], (panel, *_panels(government, limit)), columns=2))
    if limit is not None:
        excess = max(society.peak(solution) - limit, 0.0)
        findings.checks["warming_limit"] = Check("The excess of peak warming over the limit, in K", excess, 0.0)
    return government.case.result(solution, findings, title)


def _opening(government: Government, solution: Solution, title: str, limit: float | None) -> str:
    until = government.society.until
    span = f", counted until {until:g}," if limit or until < solution.years[-1] else ""
    return f"{title[0].upper()}{title[1:]}{span} is {government.describe(solution)}."


def instrument_notes(case: Case) -> list[str]:
    basis, tax = case.model.tax_basis, case.settings.tax
    notes = ["Business takes the tax as given." + f" The rate is a price {basis}, and grows with output." * bool(basis)]
    for name, unit in (("scenario_usd_per_tc", "USD/tC"), ("scenario_usd_per_tco2", "USD/tCO2")):
        if level := tax.get(name):
            notes.append(f"The study's tax replaces the scenario's {level:g} {unit}.")
    return notes


def outcome(government: Government, solution: Solution) -> dict[str, float]:
    """A policy as a row of a table."""
    society = government.society
    return {
        "tax_usd_per_tc": government.level(solution),
        government.column: government.in_unit(government.level(solution)),
        "reinvest": solution.values["tax.reinvest"],
        "peak_warming_k": society.peak(solution),
        "peak_year": society.peak_year(solution),
        "consumption_loss": society.loss(solution),
    }


def levels_table(rows: list[dict[str, float]]) -> pd.DataFrame:
    return pd.DataFrame(rows).drop_duplicates("tax_usd_per_tc").sort_values("tax_usd_per_tc", ignore_index=True)


def levels_panel(government: Government, title: str, y_label: str, line: Line, marks: dict[str, float]) -> Panel:
    x_label = f"Tax{government.basis} ({government.unit})"
    return Panel(title, y_label, (line,), table="levels", x=government.column, x_label=x_label, marks=marks)


def _figures(government: Government, solution: Solution) -> Findings:
    society, level = government.society, government.level(solution)
    name = f"Tax{government.basis}" + ", discounted mean of the knots" * bool(government.knot_years)
    if GROWTH in solution.values and not government.knot_years:
        name += f" in {solution.values['tax.ramp_end']:g}"
    in_units = {
        "tax_usd_per_tc": (level, "USD/tC", "carbon"),
        "tax_usd_per_tco2": (level / CO2_PER_C, "USD/tCO2", "CO2"),
    }
    rows = {government.column: (government.in_unit(level), Column(name, government.unit))}
    for key, (value, unit, gas) in in_units.items():
        rows.setdefault(key, (value, Column(f"The same per tonne of {gas}", unit)))
    if GROWTH in solution.values:
        rows["tax_growth"] = solution.values[GROWTH], Column("Its yearly growth", "share")
    for year, key in zip(government.knot_years, government.keys, strict=False):
        label = Column(f"Tax in {year:g}{',' * bool(government.basis)}{government.basis}", government.unit)
        rows[government.column.replace("tax", f"tax_{year:g}")] = government.in_unit(solution.values[key]), label
    rows |= {
        "reinvest": (solution.values["tax.reinvest"], Column("Revenue reinvested", "share")),
        "highest_warming_k": (society.peak(solution), Column(f"Peak warming up to {society.until:g}", "K")),
        "untaxed_warming_k": (society.peak(society.baseline), Column("The same without a tax", "K")),
    }
    figures = {name: row[0] for name, row in rows.items()} | society.burden(solution)
    return Findings(figures, {name: row[1] for name, row in rows.items()} | BURDEN)


def _warnings(government: Government, found: Confirmed) -> list[str]:
    society, solution, model = government.society, found.response.solution, government.case.model
    warnings, peak, year = [], society.peak(solution), society.peak_year(solution)
    if any(solution.values[key] == government.highest for key in government.keys):
        warnings.append(f"The tax is at study.highest_usd_per_tc, {government.highest:g}; a higher one may do better.")
    if (warming := path_of(solution, "warming")).max() > peak:
        highest = f"{warming.max():.3g} K in {solution.years[warming.argmax()]:g}"
        warnings.append(f"After study.until={society.until:g}, warming goes on rising, to {highest}.")
    elif government.case.settings.study.warming_limit and model.peaks_until and year > model.peaks_until:
        warnings.append(
            f"Warming peaks in {year:g}, after the years shown, where the end of the horizon is felt. "
            f"study.until={model.peaks_until:g} leaves those years out."
        )
    if found.has_rival:
        warnings.append(
            "Revenue is reinvested, so business may have several local optima. "
            f"A plain run of this tax {_plain_run(society, found)}."
        )
    return warnings


def _plain_run(society: Society, found: Confirmed) -> str:
    solution, rival = found.response.solution, found.rival
    if rival is None:
        return "finds no optimum" if found.plain_run_fails else "finds the same objective"
    return (
        f"finds the objective {rival.objective:.4f} (here {solution.objective:.4f}) and peaks at "
        f"{society.peak(rival):.3f} K (here {society.peak(solution):.3f} K), so the answer is approximate"
    )


def _against_baseline(government: Government, solution: Solution) -> pd.DataFrame:
    baseline = government.society.baseline
    tax = path_of(solution, "carbon_price") if government.per_tco2 else solution["tax_usd_per_tc"]
    taxed, free = incomes(solution), incomes(baseline)
    return pd.DataFrame(
        {
            "year": solution.years,
            government.column: tax,
            "warming_k": path_of(solution, "warming"),
            "untaxed_warming_k": path_of(baseline, "warming"),
            "consumption_change": path_of(solution, "consumption") / path_of(baseline, "consumption") - 1,
        }
        | {f"{name}_change": taxed[name] / free[name] - 1 for name in taxed}
    )


def _panels(government: Government, limit: float | None) -> tuple[Panel, ...]:
    shown = government.case.model.roles.shown_until
    warming = (Line("warming_k", "With the tax"),)
    changes = {"consumption": "Consumption", "wages_and_rebate": "Wages and rebate", "dividends": "Dividends"}
    lines = tuple(Line(f"{name}_change", label, 100) for name, label in changes.items())
    return (
        Panel(
            "The tax", government.unit + government.basis, (Line(government.column, "Tax"),), table=TABLE, x_max=shown
        ),
        Panel(
            "Warming",
            f"K{warming_since(government.case.model)}",
            warming,
            table=TABLE,
            x_max=shown,
            baseline="no_policy",
            marks={"Limit": limit} if limit else {},
        ),
        Panel("Incomes", "Change from no tax (%)", lines, table=TABLE, x_max=shown),
    )
