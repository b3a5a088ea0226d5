"""The policy that a search chose, as a result: its finding, its figures, and its paths beside the baseline's."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from madiam.account.comparison import ECONOMY, GAIN_YEARS, NEAR, Pair
from madiam.control.problem import Solution
from madiam.instruments import TAX
from madiam.model import path_of, roles_of
from madiam.record.charts import Chart, Line, Panel
from madiam.record.formatting import listed
from madiam.record.record import Column, Findings, KeyFigure
from madiam.results.result import Result
from madiam.studies.command import command
from madiam.studies.response import Response
from madiam.studies.tax.family import Family, Knots, column_of, rounded
from madiam.studies.tax.government import RATE, Government, price_path, study_result
from madiam.studies.tax.search import Confirmed
from madiam.studies.tax.society import Society, has_incomes, incomes
from madiam.studies.tax.targets import CENTURY, Target, WarmingLimit
from madiam.studies.wording import warming_since
from madiam.units import CO2_PER_C
from madiam.welfare import discounting

TABLE, BASELINE = "against_baseline", "baseline_climate"
BESIDE_BASELINE = {"warming": "warming_k", "emissions": "emissions_gtco2"}
MOST_LINES = 10  # of key figures on a terminal, where a gain's label takes two
NOTICEABLE = 0.01  # K
CROWDING_OUT = (
    "reinvesting the revenue takes a higher price than giving it back. It can displace more of business's own "
    "non-fossil investment than it adds."
)


@dataclass(frozen=True)
class Answer:
    """What a goal found. `panel` is its picture of why this policy is the best."""

    family: Family
    found: Confirmed
    title: str
    findings: Findings
    panel: Panel | None = None  # by default the price over time


def result_of(government: Government, answer: Answer, leading: Findings | None = None, title: str = "") -> Result:
    """`leading` comes before all else, and `title` replaces the answer's."""
    government.case.progress.stage("Checking the solution")
    found, own, panel, title = answer.found, answer.findings, answer.panel, title or answer.title
    family, society, response = answer.family, government.society, found.response
    solution, opening = response.solution, answer.title[0].upper() + answer.title[1:]
    findings = _figures(government, family, response) + own
    findings.answer = [government.on_top(f"{opening} is {family.describe_all(response)}."), *own.answer]
    maximised = [society.until] if "welfare_gain" in own.figures else []
    findings.key_figures = _key_figures(government, family, response, [*GAIN_YEARS, *maximised])
    for target in government.targets:
        findings += replace(target.findings(solution, society.baseline), key_figures=[])
    findings.notes += [
        *_why_it_gains(government, solution),
        *society.notes(),
        *instrument_notes(government),
        f"To run this tax: {_run_command(government, family, response)}",
    ]
    findings.warnings += late_peak_warnings(government, government.targets, [solution])
    if found.has_rival:
        findings.warnings.append(
            f"The economy may have several local optima under this policy. {against_plain_run(government, found)}"
        )
    table = _against_baseline(government, family, solution)
    of_baseline = table.filter(regex="^year$|^untaxed_").rename(columns=lambda name: name.removeprefix("untaxed_"))
    findings.add_table(TABLE, table, "With and without the policy")
    findings.add_table(BASELINE, of_baseline, "Emissions and warming with no policy")
    findings.charts = [*_charts(government, family, table, opening, panel), *findings.charts]
    result = study_result(government.study_case, family.case, solution, (leading or Findings()) + findings, title)
    result.summary["policy"] = family.settings(response)
    return result


def _run_command(government: Government, family: Family, response: Response) -> str:
    case, changed = government.study_case, government.case.settings.changed
    society = {RATE: government.case.settings[RATE]} if RATE in changed else {}
    lifted = {key: None for key in government.lifted if key not in case.settings.changed}
    return command(case, family.settings(response) | society | lifted, [*family.replaced, *government.lifted])


def instrument_notes(government: Government) -> list[str]:
    family, model = government.family, government.case.model
    notes = [f"The economy takes the {family.name} as given, and believes that the government will keep to it."]
    if family.instrument.name == TAX and model.tax_basis:
        notes.append(f"The rate is a price {model.tax_basis}, and grows with output.")
    if level := family.value(f"scenario_{str(family.instrument.level).rpartition('.')[2]}"):
        notes.append(f"The study's {family.name} replaces the scenario's {family.words(level)}.")
    return notes


def _levels_of(family: Family, response: Response) -> dict[str, tuple[float, str]]:
    """The level by its name among the figures, with its unit. A carbon price is given in both units."""
    level = family.level(response)
    levels = {family.column: (level, family.instrument.unit)}
    if family.instrument.name == TAX:
        price = level / family.instrument.per_usd_tco2
        levels.setdefault("tax_usd_per_tco2", (price, "USD/tCO2"))
        levels.setdefault("tax_usd_per_tc", (CO2_PER_C * price, "USD/tC"))
    return levels


def outcome(government: Government, response: Response) -> dict[str, float | None]:
    """A policy as a row of a table."""
    society, family, solution = government.society, government.family, response.solution
    row: dict[str, float | None] = {name: value for name, (value, _) in _levels_of(family, response).items()}
    if (key := family.setting("reinvest")) in solution.values:
        row["reinvest"] = solution.values[key]
    row |= {"peak_warming_k": society.peak(solution), "peak_year": society.peak_year(solution)}
    row |= {target_column(target): target.value(solution) for target in government.targets}
    return row | society.losses(solution)


def target_column(target: Target) -> str:
    return f"{target.name}_value"


def levels_table(government: Government, rows: list[dict[str, float | None]]) -> pd.DataFrame:
    column = government.family.column
    return pd.DataFrame(rows).drop_duplicates(column).sort_values(column, ignore_index=True)


def levels_panel(government: Government, title: str, y_label: str, line: Line, marks: dict[str, float]) -> Panel:
    family = government.family
    x_label = f"{family.level_label} ({family.unit})"
    return Panel(title, y_label, (line,), table="levels", x=family.column, x_label=x_label, marks=marks)


def ceiling_advice(family: Family) -> str:
    is_per_carbon = family.instrument.unit == "USD/tC"
    return f"To search beyond it, raise study.highest_usd_per_{'tc' if is_per_carbon else 'tco2'}."


def bound_warnings(government: Government, response: Response, consequence: str) -> list[str]:
    """Warnings of variables that ended on the search's own bound, while the goal would take them further."""
    family, warnings = government.family, []
    levers = {lever.key: lever for lever in family.levers(response)}
    growth = levers.pop(family.instrument.growth or "", None)
    if growth and (rate := response[growth.key]) in (growth.lower, growth.upper):
        warnings.append(
            f"The growth, {rate:.0%} a year, is at the end of the range of {growth.key}, and {consequence}."
        )
    at_bound = [key for key, lever in levers.items() if response[key] == lever.upper]
    names = [other.name for other in family.others if other.level in at_bound]
    if isinstance(family, Knots):
        years = [f"{year:g}" for year, key in zip(family.years, family.keys, strict=True) if key in at_bound]
        names += [f"{family.name} in {listed(years)}"] if years else []
    elif family.key in at_bound:
        names.append(family.name)
    if names:
        bound = f"the bound of the search, {rounded(levers[at_bound[0]].upper)}"
        warnings.append(f"The {listed(names)} is at {bound}, and {consequence}. {ceiling_advice(family)}")
    return warnings


def _figures(government: Government, family: Family, response: Response) -> Findings:
    society, solution, findings = government.society, response.solution, Findings()
    basis = family.basis or (f", {kind} dollars" if (kind := government.case.model.price_basis) else "")
    for name, (value, unit) in _levels_of(family, response).items():
        per = "" if name == family.column else f", per tonne of {'carbon' if unit == 'USD/tC' else 'CO2'}"
        findings.add_figure(name, value, Column(f"{family.level_label}{basis}{per}", unit))
    if (growth := family.instrument.growth) in solution.values:
        name = str(growth).replace(".", "_")
        findings.add_figure(name, solution.values[growth], Column(f"Yearly growth of the {family.name}", "share"))
    if isinstance(family, Knots):
        for year, level in zip(family.years[1:], family.levels(solution)[1:], strict=True):
            label = Column(f"{family.name.capitalize()} in {year:g}{basis}", family.instrument.unit)
            findings.add_figure(in_year(family, year), float(level), label)
    for other in family.others:
        findings.add_figure(column_of(other), response[str(other.level)], Column(other.name.capitalize(), other.unit))
    if (key := family.setting("reinvest")) in solution.values:
        findings.add_figure("reinvest", solution.values[key], Column("Revenue reinvested", "share"))
    peak = f"Peak warming until {society.until:g}"
    findings.add_figure("highest_warming_k", society.peak(solution), Column(peak, "K"))
    findings.add_figure("untaxed_warming_k", society.peak(society.baseline), Column(f"{peak} with no policy", "K"))
    for name, loss in society.burden(solution).items():
        findings.add_figure(name, loss, society.labels()[name])
    return findings


def in_year(family: Family, year: float) -> str:
    """Such as tax_2050_usd_per_tco2."""
    return family.column.replace("_", f"_{year:g}_", 1)


def _key_figures(
    government: Government, family: Family, response: Response, gain_years: Sequence[float]
) -> list[KeyFigure]:
    society, solution, model = government.society, response.solution, government.case.model
    rows = [KeyFigure(family.level_label, family.unit, family.level(response))]
    prices = price_path(family, solution)
    later = rows[0].value if prices is None else float(np.interp(NEAR, solution.years, prices))
    if family.full_year < NEAR and later != rows[0].value:
        rows.append(KeyFigure(f"{family.name.capitalize()} in {NEAR}", family.unit, later))
    rows += [KeyFigure(other.name.capitalize(), other.unit, response[str(other.level)]) for other in family.others]
    targets = list(government.targets)
    if not any(isinstance(target, WarmingLimit) for target in targets):
        targets.append(WarmingLimit(np.inf, last_year=min(society.until, CENTURY)))
    rows += [row for target in targets for row in target.findings(solution, society.baseline).key_figures]
    for role in ("gdp", "consumption"):
        source = getattr(roles_of(model), role)
        if values := Pair(solution, society.baseline).at(source, NEAR):
            unit = "index" if source.index else model.outputs[source.column].unit
            rows.append(KeyFigure(f"{ECONOMY[role]} in {NEAR}", unit, *values, f"{values[0] / values[1] - 1:+z.1%}"))
    gains = _welfare_figures(society, solution, gain_years)
    return [*rows[: MOST_LINES - 2 * len(gains)], *gains]


def _welfare_figures(society: Society, solution: Solution, years: Sequence[float]) -> list[KeyFigure]:
    """The gains until these years, or until the study's last year if that is earlier."""
    unit, rows = f"% of consumption, {discounting(solution, short=True)}", []
    for until in sorted({min(year, society.until) for year in years if year > society.policy_year}):
        span = society.through(until)
        rows.append(KeyFigure(f"Welfare gain until {span.until:g}", unit, 0.0 - 100 * span.loss(solution)))
    return rows


def _why_it_gains(government: Government, solution: Solution) -> list[str]:
    if government.society.loss(solution) >= 0 or not has_incomes(solution):
        return []
    if government.case.model.givens:
        return ["Society gains, because the policy makes up for what small firms take as given."]
    return ["Society gains, because business weighs only dividends, and this policy raises wages."]


def late_peak_warnings(government: Government, targets: Sequence[Target], solutions: Sequence[Solution]) -> list[str]:
    """Warnings that a limit on warming ends before the peak, or is set by years that the horizon shapes."""
    society, shown = government.society, government.case.model.peaks_until
    if not any(isinstance(target, WarmingLimit) for target in targets):
        return []
    if rising := [run for run in solutions if path_of(run, "warming").max() > society.peak(run) + NOTICEABLE]:
        warming, years = path_of(rising[-1], "warming"), rising[-1].years
        then = "After that," if len(solutions) == 1 else f"After a limit of {society.peak(rising[-1]):.3g} °C,"
        return [
            f"The limit holds only until {society.until:g}. {then} warming rises to {warming.max():.2f} °C in "
            f"{years[warming.argmax()]:g}. To hold it longer, raise study.until."
        ]
    if shown and (late := [year for year in map(society.peak_year, solutions) if year > shown]):
        where = "Warming peaks in" if len(solutions) == 1 else f"At {len(late)} of the points warming peaks as late as"
        return [
            f"{where} {max(late):g}, after the years shown, where the end of the horizon is felt. That peak sets the "
            f"{government.family.name}. To leave those years out, add study.until={shown:g}."
        ]
    return []


def against_plain_run(government: Government, found: Confirmed) -> str:
    """What a plain run of the answer finds, measured by the targets."""
    solution, rival = found.response.solution, found.rival
    if rival is None:
        return f"A plain run of it finds {'no optimum' if found.plain_run_fails else 'the same objective'}."
    measures = government.targets or [WarmingLimit(np.inf, last_year=government.society.until)]
    values = (
        f" {one.label}: {one.value(rival):z.3f} {one.shown_unit} there, and {one.value(solution):z.3f} here."
        for one in measures
    )
    return (
        f"A plain run of it finds the objective {rival.objective:.4f}, against {solution.objective:.4f} here, so the "
        f"answer is approximate.{''.join(values)}"
    )


def _against_baseline(government: Government, family: Family, solution: Solution) -> pd.DataFrame:
    baseline, roles = government.society.baseline, roles_of(government.case.model)
    columns = {"year": solution.years}
    if (prices := price_path(family, solution)) is not None:
        columns[family.column] = prices
    for role, name in BESIDE_BASELINE.items():
        if getattr(roles, role):
            columns |= {name: path_of(solution, role), f"untaxed_{name}": path_of(baseline, role)}
    ours, theirs = (
        {role: path_of(run, role) for role in ("consumption", "gdp") if getattr(roles, role)}
        | (incomes(run) if has_incomes(run) else {})
        for run in (solution, baseline)
    )
    return pd.DataFrame(columns | {f"{name}_change": ours[name] / theirs[name] - 1 for name in ours})


def _charts(
    government: Government, family: Family, table: pd.DataFrame, title: str, first: Panel | None
) -> list[Chart]:
    model = government.case.model

    def panel(title: str, y_label: str, labels: dict[str, str], factor: float = 1.0, **options: Any) -> Panel:
        lines = tuple(Line(column, label, factor) for column, label in labels.items() if column in table)
        return Panel(title, y_label, lines, table=TABLE, x_max=model.roles.shown_until, **options)

    limits = next(({"Limit": target.limit} for target in government.targets if isinstance(target, WarmingLimit)), {})
    name, ours, change = family.name.capitalize(), "With the policy", "Change from no policy (%)"
    main = (
        first or panel(name, family.unit, {family.column: name}),
        panel("Net CO2 emissions", "GtCO2/yr", {"emissions_gtco2": ours}, baseline=BASELINE),
        panel("Warming", f"°C{warming_since(model)}", {"warming_k": ours}, baseline=BASELINE, marks=limits),
        panel("Consumption and GDP", change, {"consumption_change": "Consumption", "gdp_change": "GDP"}, 100),
    )
    charts = [Chart(title, tuple(panel for panel in main if panel.lines), columns=2)]
    groups = {"wages_and_rebate_change": "Wages and rebate", "dividends_change": "Dividends"}
    by_income = panel("Incomes", change, groups, 100)
    return [*charts, Chart("Who bears it", (by_income,))] if by_income.lines else charts
