"""study=frontier: the consumption that each limit on warming costs, and who bears it."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from madiam.control.analysis.barrier import unsettled_from
from madiam.errors import InfeasibleError, InputError
from madiam.model import roles_of
from madiam.record.charts import Chart, Line, Panel
from madiam.record.record import Column, Findings
from madiam.results.result import Result
from madiam.studies.case import Case
from madiam.studies.checks import refuse_changed
from madiam.studies.tax.answer import instrument_notes, outcome
from madiam.studies.tax.goals import Confirmed, confirmed
from madiam.studies.tax.government import ROLES, Government, has_business, refuse_given_tax, short_list
from madiam.studies.wording import naming_the_run, warming_since

MOST_LIMITS = 50


def frontier(case: Case) -> Result:
    refuse_given_tax(case)
    if not has_business(case):
        raise InputError(
            f"study=frontier needs wage earners, shareholders and revenue to reinvest, as MADIAM has. "
            f"model={case.settings.model.name} has not. To trace its cost of a limit, sweep the limit with -m. "
            f"{roles_of(case.model).lacking(*ROLES)}"
        )
    refuse_changed(case, ["tax.reinvest"], "has no effect: the frontier has a curve for each share in study.reinvest")
    shares, government = short_list(case, "study.reinvest"), Government(case)
    limits, society = _limits(case, government), government.society

    findings, rows, misses, unsettled = Findings(), [], [], []
    for share in shares:
        point = Confirmed(government.untaxed.moved({"tax.reinvest": share}))
        rows.append(_row(government, point, None))
        try:
            for limit in case.progress.track(limits, len(limits), f"{_name(share)}, the least tax for each limit"):
                point = confirmed(partial(government.least_level, limit=limit), point.response)
                rows.append(_row(government, point, limit))
                unsettled.append(unsettled_from(point.response.solution))
        except InfeasibleError as error:
            misses.append(error)
            findings.warnings.append(f"The curve '{_name(share)}' ends early. {error}")
        if rows[-1]["tax_usd_per_tc"]:
            findings.answer.append(_answer(government, point, rows[-1]))
    if len(rows) == len(shares):
        raise min(misses, key=lambda error: error.figures["lowest_limit"])

    table = pd.DataFrame(rows)
    findings += _figures(government, table) + Findings(charts=_charts(government, list(table["revenue"].unique())))
    findings.tables["frontier"], findings.table_titles["frontier"] = table, "The frontier"
    if table["has_local_optima"].any():
        findings.warnings.append(
            f"At {table['has_local_optima'].sum()} of the points revenue is reinvested, so business may have other "
            "local optima there, with another peak. has_local_optima in frontier.csv marks them."
        )
    if years := [year for year in unsettled if year is not None and year <= society.until]:
        findings.warnings.append(
            f"At {len(years)} of the points, part of business's plan matters too little to the objective for the "
            f"solver to find it, at the earliest from {min(years)} on. Warming after that may have set their taxes; "
            f"study.until={min(years)} leaves those years out."
        )
    findings.notes += [
        "Each point is the least tax that meets a limit. The paths and peaks shown are those without a tax.",
        *["A negative loss is a gain."] * bool((table["consumption_loss"] < 0).any()),
        *society.notes(),
        *instrument_notes(case),
        f"The rebate goes to wage earners. Reinvestment has a leverage of {case.settings.tax.leverage:g}, which is "
        "not in the paper.",
    ]
    case.progress.stage("Checking the baseline")
    result = government.case.result(society.baseline, findings, "the cost of limiting warming")
    own = findings.warnings
    result.summary["warnings"] = ["With no tax: " * (text not in own) + text for text in result.summary["warnings"]]
    return naming_the_run(result, findings, "With no tax")


def _limits(case: Case, government: Government) -> list[float]:
    """From the mildest to the tightest."""
    study, peak = case.settings.study, government.society.peak(government.society.baseline)
    limits = np.arange(study.lowest_warming, peak, study.warming_step).round(9)
    if not limits.size:
        raise InputError(f"study.lowest_warming must be below {peak:.3g} K, where warming peaks without a tax.")
    if limits.size > MOST_LIMITS:
        raise InputError(
            f"study.warming_step gives {limits.size} limits below {peak:.3g} K; at most {MOST_LIMITS} are traced."
        )
    return limits[::-1].tolist()


def _name(share: float) -> str:
    return {0.0: "Rebated", 1.0: "Reinvested"}.get(share, f"{100 * share:g}% reinvested")


def _row(government: Government, point: Confirmed, limit: float | None) -> dict[str, Any]:
    solution = point.response.solution
    return (
        {"revenue": _name(solution.values["tax.reinvest"]), "warming_limit_k": np.nan if limit is None else limit}
        | outcome(government, solution)
        | government.society.burden(solution)
        | {"has_local_optima": point.has_rival}
    )


def _answer(government: Government, point: Confirmed, row: dict[str, Any]) -> str:
    return (
        f"With the revenue {row['revenue'].lower()}, the least tax that holds warming"
        f"{warming_since(government.case.model)} to {row['warming_limit_k']:g} K until {government.society.until:g} is "
        f"{government.describe(point.response.solution)}. It changes welfare as much as a lasting change in "
        f"consumption of {-row['consumption_loss']:+z.2%}."
    )


def _figures(government: Government, table: pd.DataFrame) -> Findings:
    """Each curve's tightest point."""
    findings = Findings()
    for row in table.dropna(subset="warming_limit_k").groupby("revenue", sort=False).tail(1).itertuples():
        prefix, where = row.revenue.lower().replace("% ", "_percent_"), f"{row.revenue}, {row.warming_limit_k:g} K"
        columns = {
            government.column: Column(f"{where}: tax{government.basis}", government.unit),
            "consumption_loss": Column(f"{where}: consumption lost", "share"),
            "delay_years": Column(f"{where}: growth delayed by", "yr"),
        }
        for name, column in columns.items():
            findings.add_figure(f"{prefix}_{name}", getattr(row, name), column)
    return findings


def _charts(government: Government, curves: list[str]) -> list[Chart]:
    x_label = f"Peak warming{warming_since(government.case.model)} (K)"

    def panel(title: str, y_label: str, columns: dict[str, str], factor: float = 100, **options: Any) -> Panel:
        lines = tuple(Line(column, label, factor, markers=True) for column, label in columns.items())
        return Panel(title, y_label, lines, "lines", "frontier", "peak_warming_k", x_label, **options)

    split = {"borne_by_wage_earners": "Wage earners", "borne_by_shareholders": "Shareholders"}
    own = {"wage_loss_before_rebate": "Wages", "wage_loss": "Wages and rebate", "dividend_loss": "Dividends"}
    main = (
        panel("Consumption lost", "%", {"consumption_loss": "Loss"}, group="revenue"),
        panel("Delay of growth", "Years", {"delay_years": "Delay"}, 1, group="revenue"),
        *(
            panel(f"Who bears it: {name.lower()}", "% of all consumption", split, where={"revenue": name})
            for name in curves
        ),
    )
    detail = (
        *(panel(f"Incomes lost: {name.lower()}", "% of that income", own, where={"revenue": name}) for name in curves),
        panel("The least tax", government.unit + government.basis, {government.column: "Tax"}, 1, group="revenue"),
    )
    caption = "The parts borne by wage earners, who get the rebate, and by shareholders add up to the consumption lost."
    return [
        Chart("The cost of limiting warming", main, caption, columns=2),
        Chart("Incomes and taxes", detail, columns=2),
    ]
