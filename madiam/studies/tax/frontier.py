"""study=frontier: the cost-effective price and its cost as a target tightens, and who bears that cost."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from madiam.control.analysis.barrier import unsettled_from
from madiam.control.problem import Solution
from madiam.errors import InfeasibleError, InputError
from madiam.record.charts import Chart, Line, Panel
from madiam.record.formatting import listed, within_sentence
from madiam.record.record import Column, Findings, KeyFigure
from madiam.results.result import Result
from madiam.studies.case import Case
from madiam.studies.checks import refuse_changed, refuse_without_chance, short_list
from madiam.studies.tax.answer import CROWDING_OUT, instrument_notes, late_peak_warnings, outcome
from madiam.studies.tax.chance import with_a_chance
from madiam.studies.tax.family import setting_of
from madiam.studies.tax.government import Government, chosen_instruments, study_result
from madiam.studies.tax.least import least_tax
from madiam.studies.tax.level import mildest
from madiam.studies.tax.search import Confirmed
from madiam.studies.tax.society import Society
from madiam.studies.tax.targets import CENTURY, SETTINGS, Target, aim_of, targets_of, titles
from madiam.studies.wording import naming_the_run, signed_percent, warming_since

MOST_LIMITS, MOST_KEY_FIGURES = 50, 6
LADDER = ("study.lowest_warming", "study.warming_step")
BASELINE, LOSS_THIS_CENTURY = "With no policy", f"consumption_loss_until_{CENTURY}"
# For the target that varies: its column in the table, and that column's meaning.
AXES = {
    "warming_limit": ("warming_limit_k", Column("Limit on warming", "K")),
    "budget_gtco2": ("budget_gtco2", Column("Carbon budget", "GtCO2")),
    "net_zero_year": ("net_zero_year", Column("Year of net zero", "year")),
}


class End(NamedTuple):
    """The tightest point of a curve, with its row of the table."""

    point: Confirmed
    targets: list[Target]
    row: dict[str, Any]


def frontier(case: Case) -> Result:
    instrument, *others = chosen_instruments(case)
    if others:
        raise InputError("study=frontier takes one instrument. To set several side by side, use study=compare.")
    refuse_without_chance(case)
    if case.settings.study.chance is not None:
        return _against_chance(case)
    axis, reinvest = _axis(case), setting_of(case, instrument, "reinvest")
    if reinvest:
        refuse_changed(case, [reinvest], "has no effect: the frontier has a curve for each share in study.reinvest")
    else:
        refuse_changed(case, ["study.reinvest"], f"has no effect: the {instrument.name} has no revenue to reinvest")
    shares = short_list(case, "study.reinvest") if reinvest else [None]
    government = Government(case, [])
    points, society, column = _points(government, axis), government.society, AXES[axis][0]

    findings, rows, misses, solutions, tightest = Findings(), [], [], [], []
    for share in shares:
        name = _name(government, share)
        point = Confirmed(government.start.moved({} if share is None else {str(reinvest): share}))
        rows.append(_row(government, point, name) | {column: np.nan})
        try:
            for value, targets in case.progress.track(points.items(), len(points), f"{name}, each target"):
                point = government.cost_effective(point.response, targets)
                rows.append(_row(government, point, name) | {column: value})
                solutions.append(point.response.solution)
        except InfeasibleError as error:
            misses.append(error)
            curve = f"The curve '{name}'" if len(shares) > 1 else "The frontier"
            findings.warnings.append(f"{curve} ends early. {error}")
        if not np.isnan(value := rows[-1][column]):
            tightest.append(End(point, points[value], rows[-1]))
    if not tightest:
        raise mildest(misses)

    table = pd.DataFrame(rows)
    table = table[["revenue", column, *table.columns.drop(["revenue", column])]]
    findings += _opening(government, tightest, table, points, column) + _figures(government, tightest)
    findings.charts = _charts(government, table, axis)
    findings.add_table("frontier", table, "The frontier")
    findings.warnings += late_peak_warnings(government, tightest[0].targets, solutions)
    findings.warnings += _warnings(government, table, column, solutions)
    findings.notes += [
        f"Each point is the least {government.family.name} that meets its targets.",
        *society.notes(),
        *instrument_notes(government),
    ]
    if any(shares):
        findings.notes.append(
            f"Reinvestment has a leverage of {government.family.value('leverage'):g}, fitted or chosen."
        )
    shown = f"With only {listed(government.kept)}" if government.kept else BASELINE
    findings.shown_run = f"the run {within_sentence(shown)}"
    case.progress.stage("Checking the baseline")
    title = f"the frontier of cost against the {AXES[axis][1].label.lower()}"
    result = study_result(case, government.family.case, government.start.solution, findings, title)
    return naming_the_run(case, result, findings, shown)


def _against_chance(case: Case) -> Result:
    refuse_changed(case, [*LADDER, "study.reinvest"], "has no effect with study.chance")
    if not isinstance(case.settings.study.warming_limit, int | float):
        raise InputError("A frontier against study.chance needs one limit, as in study.warming_limit=2.")
    return with_a_chance(Government(case, targets_of(case.model, case.settings.study)), least_tax)


def _axis(case: Case) -> str:
    """The setting of the target that varies: the one that is a list, or else the limit on warming."""
    study = case.settings.study
    lists = [name for name in SETTINGS if isinstance(study[name], list)]
    if len(lists) > 1:
        raise InputError(f"study.{lists[0]} and study.{lists[1]} are both lists. A frontier follows one of them.")
    if lists or study.warming_limit is not None:
        refuse_changed(case, LADDER, f"has no effect with study.{lists[0] if lists else 'warming_limit'}")
    return lists[0] if lists else "warming_limit"


def _points(government: Government, axis: str) -> dict[float, list[Target]]:
    """The targets for each value on the axis, from the mildest to the tightest."""
    case = government.study_case
    study = case.settings.study
    values = short_list(case, f"study.{axis}", MOST_LIMITS) if isinstance(study[axis], list) else [study[axis]]
    if values == [None]:
        limit = targets_of(case.model, dict(study) | {axis: study.lowest_warming})[0]
        peak = limit.value(government.society.baseline)
        values = np.arange(study.lowest_warming, peak, study.warming_step).round(9).tolist()
        if not values:
            raise InputError(f"study.lowest_warming must be below {peak:.3g} °C, where warming peaks with no policy.")
        if len(values) > MOST_LIMITS:
            raise InputError(
                f"study.warming_step gives {len(values)} limits below {peak:.3g} °C, the peak with no policy; at most "
                f"{MOST_LIMITS} are traced. Take a longer step, or count only the years until 2100: study.until=2100."
            )
    return {value: targets_of(case.model, dict(study) | {axis: value}) for value in sorted(values, reverse=True)}


def _name(government: Government, share: float | None) -> str:
    if share is None:
        return government.family.name.capitalize()
    return {0.0: "Rebated", 1.0: "Reinvested"}.get(share, f"{100 * share:g}% reinvested")


def _row(government: Government, point: Confirmed, curve: str) -> dict[str, Any]:
    society, solution = government.society, point.response.solution
    burden = society.burden(solution)
    if society.policy_year < CENTURY < society.until:  # a gain over four centuries can hide a cost in this one
        burden[LOSS_THIS_CENTURY] = society.through(CENTURY).loss(solution)
    return {"revenue": curve} | outcome(government, point.response) | burden | {"has_local_optima": point.has_rival}


def _opening(
    government: Government, tightest: list[End], table: pd.DataFrame, points: dict[float, list[Target]], column: str
) -> Findings:
    """Each curve's tightest point in words, and the first curve as key figures."""
    family, until, findings = government.family, government.society.until, Findings()
    for point, targets, row in tightest:
        curve = f", with {_use_of_revenue(government, row)}," if "reinvest" in row else ""
        findings.answer += [
            government.on_top(f"T{aim_of(targets)[1:]}{curve} takes {family.describe(point.response)}."),
            f"That changes welfare until {until:g} by {signed_percent(-row['consumption_loss'])} of consumption.",
        ]
    first = table[table["revenue"] == tightest[0].row["revenue"]].dropna(subset=column)
    if (best := first.loc[first["consumption_loss"].idxmin()])["consumption_loss"] < first["consumption_loss"].iloc[0]:
        findings.answer.append(
            f"A milder target is not always cheaper: of those tried, {titles(points[best[column]])} gives the highest "
            f"welfare until {until:g}, {signed_percent(-best['consumption_loss'])}."
        )
        if until < government.society.baseline.years[-1]:
            findings.answer.append("That does not make it the best target, because later damage is not counted.")
    shown = first.iloc[np.unique(np.linspace(len(first) - 1, 0, MOST_KEY_FIGURES).round().astype(int))[::-1]]
    curve = f", {tightest[0].row['revenue'].lower()}" if table["revenue"].nunique() > 1 else ""
    periods = _periods(government, table)
    years = "; ".join(f"{society.until:g}" for society in periods.values())
    findings.key_headings = ("", f"{family.level_label}{curve}", f"Welfare until {years}")
    for _, row in shown.iterrows():
        label, change = f"For {titles(points[row[column]])}", "; ".join(signed_percent(-row[name]) for name in periods)
        findings.key_figures.append(KeyFigure(label, family.unit, row[family.column], None, change))
    findings.answer.append("A change of welfare is a consumption equivalent, against no policy.")
    return findings


def _periods(government: Government, table: pd.DataFrame) -> dict[str, Society]:
    """The table's losses of consumption, each with the years that it counts."""
    early = {LOSS_THIS_CENTURY: government.society.through(CENTURY)} if LOSS_THIS_CENTURY in table else {}
    return early | {"consumption_loss": government.society}


def _use_of_revenue(government: Government, row: dict[str, Any]) -> str:
    """What is not reinvested goes back, in one model to households and in another to business."""
    recipient = {0: " to households", 1: " to business"}.get(government.family.value("to_business"), "")
    return f"revenue {row['revenue'].lower()}{'' if row['reinvest'] else recipient}"


def _figures(government: Government, tightest: list[End]) -> Findings:
    family = government.family
    columns = government.society.labels() | {family.column: Column(family.level_label, family.unit)}
    findings = Findings(labels=dict(columns))
    for _, targets, row in tightest:
        prefix = row["revenue"].lower().replace("% ", "_percent_") if "reinvest" in row else "tightest"
        for name in (family.column, "consumption_loss", "gdp_loss", "delay_years"):
            if name in row:
                label = f"{row['revenue']}, {titles(targets)}: {columns[name].label}"
                findings.add_figure(f"{prefix}_{name}", row[name], replace(columns[name], label=label))
    return findings


def _warnings(government: Government, table: pd.DataFrame, column: str, solutions: list[Solution]) -> list[str]:
    warnings, family = [], government.family
    if "reinvest" in table:
        levels = table.dropna(subset=column).pivot(index=column, columns="reinvest", values=family.column)
        if dearer := (levels.iloc[:, -1] > levels.iloc[:, 0]).sum():
            warnings.append(f"For {dearer} of the targets, {CROWDING_OUT}")
    if table["has_local_optima"].any():
        warnings.append(
            f"At {table['has_local_optima'].sum()} of the points revenue is reinvested, so business may have other "
            "local optima there, with another peak. They are marked in frontier.csv, under has_local_optima."
        )
    if years := [year for year in map(unsettled_from, solutions) if year and year <= government.society.until]:
        warnings.append(
            f"At {len(years)} of the points, part of business's plan matters too little to the objective for the "
            f"solver to find it, at the earliest from {min(years)} on. Warming after that may have set their taxes. "
            f"To leave those years out, add study.until={min(years)}."
        )
    return warnings


def _charts(government: Government, table: pd.DataFrame, axis: str) -> list[Chart]:
    family, society, curves = government.family, government.society, list(table["revenue"].unique())
    x, x_label = AXES[axis][0], {"budget_gtco2": "Carbon budget (GtCO2)", "net_zero_year": "Year of net zero"}.get(axis)
    if x_label is None:
        x_label = f"Limit on warming{warming_since(government.case.model)} (°C)"
        study = government.study_case.settings.study
        if study.warming_from is None and study.warming_limit is None:  # the limits then lead up to the baseline's peak
            x, x_label = "peak_warming_k", x_label.replace("Limit on", "Peak")

    def panel(title: str, y_label: str, columns: dict[str, str], factor: float = 100, **options: Any) -> Panel:
        lines = tuple(Line(column, label, factor, markers=True) for column, label in columns.items())
        return Panel(title, y_label, lines, "lines", "frontier", x, x_label, **options)

    by_curve: dict[str, Any] = {"group": "revenue"} if len(curves) > 1 else {}
    losses = {column: ("Consumption", span) for column, span in _periods(government, table).items()}
    losses["gdp_loss"] = "GDP", society
    main = [
        panel(family.level_label, family.unit, {family.column: family.level_label}, 1, **by_curve),
        *(
            panel(f"{name}, {span.period}", "Change from no policy (%)", {column: name}, -100, **by_curve)
            for column, (name, span) in losses.items()
            if column in table
        ),
        panel(f"Delay of growth, {society.period}", "Years behind no policy", {"delay_years": "Delay"}, 1, **by_curve),
    ]
    charts = [
        Chart("The cost of a target", tuple(main), "A change is the lasting one that is worth as much.", columns=2)
    ]
    if "borne_by_wage_earners" in table:
        split = {"borne_by_wage_earners": "Wage earners", "borne_by_shareholders": "Shareholders"}
        own = {"wage_loss_before_rebate": "Wages", "wage_loss": "Wages and rebate", "dividend_loss": "Dividends"}
        panels = (
            panel(f"{title}: {name.lower()}", y_label, columns, where={"revenue": name})
            for title, y_label, columns in (
                ("Who bears it", "% of all consumption", split),
                ("Incomes lost", "% of that income", own),
            )
            for name in curves
        )
        caption = (
            f"Losses from {society.period}. The parts of wage earners and shareholders add up to the consumption lost."
        )
        charts.append(Chart("Who bears it", tuple(panels), caption, columns=2))
    return charts
