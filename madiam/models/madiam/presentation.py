"""MADIAM's columns, figures and charts."""

from typing import Any

import numpy as np

from madiam.control.problem import Solution
from madiam.errors import SolveError
from madiam.instruments import policies
from madiam.metrics.indicators import Source
from madiam.model import Model, baseline_of
from madiam.policy import tax_size, tax_start
from madiam.record.charts import Chart, Line, Panel
from madiam.record.record import Column, Findings
from madiam.roles import Roles
from madiam.units import CO2_PER_C

LAST_SHOWN_YEAR = 2215  # later years feel the end of the horizon
SWITCH_THRESHOLD = 0.02
ZIGZAG_STEPS = 6  # within which who funds new capacity changes three times. In a smooth optimum it takes decades
SHADOW_PRICE_YEAR = 2020
COST_YEAR, NOTICEABLE = 2050, 0.005  # the second of output
INDEX_YEAR = 2000
INDEXED = f"at the output of {INDEX_YEAR}"
PRICE_PAID = Column("Carbon price paid per tonne", "USD/tCO2", ("Price|Carbon", "USD/t CO2", 1.0))
HEADLINE = ("emissions_gtc", "warming_k", "damage_share", "energy_cost_share", "tax_share", "total_cost_share")
COLUMNS = {
    "output": Column("Gross output", "model units/yr"),
    "gdp": Column("GDP, net of damage and energy costs", "model units/yr"),
    "productivity": Column("Labour productivity", "model units/yr"),
    "labour_supply": Column("Labour supply", "model units"),
    "employment": Column("Employment", "share"),
    "wage_share": Column("Wages", "share"),
    "dividend_share": Column("Dividends", "share"),
    "consumption_share": Column("Consumption share", "share"),
    "consumption": Column("Consumption", "model units/yr"),
    "z": Column("Non-fossil share of energy investment", "share"),
    "nonfossil_share": Column("Non-fossil share of energy", "share"),
    "business_energy_investment": Column("Energy investment left to business", "1/yr"),
    "energy_use_gtc": Column("Energy use, as if all fossil", "GtC/yr"),
    "emissions_gtc": Column("Emissions", "GtC/yr", ("Emissions|CO2", "Mt CO2/yr", 1000 * CO2_PER_C)),
    "net_carbon_efficiency": Column("Net carbon efficiency", "model units/GtC"),
    "output_index": Column("Output", "1915 = 1"),
    "productivity_index": Column("Labour productivity", "1915 = 1"),
    "net_carbon_efficiency_index": Column("Net carbon efficiency", "1915 = 1"),
    "fossil_resources_gtc": Column("Fossil resources", "GtC"),
    "energy_cost_share": Column("Energy cost", "share"),
    "damage_share": Column("Climate damage", "share"),
    "tax_share": Column("Tax revenue", "share"),
    "total_cost_share": Column("Total cost", "share"),
    "reinvested_share": Column("Reinvested revenue", "share"),
    "rebate_share": Column("Rebated revenue", "share"),
    "tax_usd_per_tc": Column(f"Carbon tax {INDEXED}", "USD/tC"),
    "shadow_price_usd_per_tc": Column(f"Shadow price of emissions {INDEXED}", "USD/tC"),
}
ROLES = Roles(
    emissions=Source("emissions_gtc", CO2_PER_C),
    output=Source("output", index=True),
    gdp=Source("gdp", index=True),
    population=Source("labour_supply", index=True),
    energy=Source("energy_use_gtc", index=True),
    revenue_share=Source("tax_share"),
    warming=Source("warming_k"),
    consumption=Source("consumption", index=True),
    employment=Source("employment"),
    damage=Source("damage_share"),
    abatement=Source("nonfossil_share"),
    social_cost=Source("shadow_price_usd_per_tc", 1 / CO2_PER_C),
    wages=Source("wage_share"),
    dividends=Source("dividend_share"),
    rebate=Source("rebate_share"),
    price_figure=f"shadow_price_{SHADOW_PRICE_YEAR}_usd_per_tc",
    shown_until=LAST_SHOWN_YEAR,
)


def columns(*names: str) -> dict[str, Column]:
    return {name: COLUMNS[name] for name in names}


def shown(solution: Solution) -> np.ndarray:
    return solution.years <= LAST_SHOWN_YEAR


def switch_year(solution: Solution) -> float | None:
    switched = solution.years[solution["z"] > SWITCH_THRESHOLD]
    return switched[0].item() if switched.size else None


def smooth_switch_year(solution: Solution) -> float:
    """Where z crosses its threshold, plus half a step: a run reports the next year of its grid."""
    years, z = solution.years, solution["z"]
    if not (switched := np.flatnonzero(z > SWITCH_THRESHOLD)).size:
        return float(years[-1])
    if (k := switched[0]) == 0:
        return float(years[0])
    return float(np.interp(SWITCH_THRESHOLD, z[k - 1 : k + 1], years[k - 1 : k + 1]) + (years[k] - years[k - 1]) / 2)


def mean_growth(solution: Solution, column: str) -> float:
    years, values = solution.years[shown(solution)], solution[column][shown(solution)]
    return float(np.log(values[-1] / values[0]) / (years[-1] - years[0]))


def figures(solution: Solution) -> Findings:
    findings = Findings()
    findings.add_figure("switch_year", switch_year(solution), Column("Switch to non-fossil capacity", "year"))
    for name in ("output", "productivity"):
        findings.add_figure(f"{name}_growth", mean_growth(solution, name), Column(f"Yearly growth of {name}", "share"))
    price = solution.at("shadow_price_usd_per_tc", SHADOW_PRICE_YEAR)
    label = Column(f"Shadow price of emissions in {SHADOW_PRICE_YEAR}, {INDEXED}", "USD/tC")
    findings.add_figure(f"shadow_price_{SHADOW_PRICE_YEAR}_usd_per_tc", price, label)
    return findings


def remarks(solution: Solution) -> Findings:
    findings = Findings(notes=["The equations are reconstructed from the paper's text; see docs/madiam.md."])
    findings += reinvestment_remarks(solution, LAST_SHOWN_YEAR)
    findings.notes.append(
        "Prices per tonne are stated at the output of 2000, and what a tonne pays grows with output. The paper gives "
        "no price year; its dollars are roughly those of 2000."
    )
    if solution.years[-1] < LAST_SHOWN_YEAR + 200:
        findings.warnings.append(
            "Business stops investing near the end of the horizon, which shapes the years shown. "
            "Let the run last 500 years or more (time.horizon)."
        )
    return findings


def cost_notes(solution: Solution) -> list[str]:
    """Why a tax costs so much more than in `netzero`. A cause is named only if it is at work in this run."""
    if solution.status != "optimal" or not is_on(solution, "tax") or solution.years[-1] < COST_YEAR:
        return []
    try:
        runs = solution, baseline_of(solution)
    except SolveError:  # the comparison with the baseline warns of it
        return []
    gdp, output, energy = ([run.at(name, COST_YEAR) for run in runs] for name in ("gdp", "output", "energy_cost_share"))
    causes, lost = [], 1 - output[0] / output[1]
    if lost > NOTICEABLE and not solution.values["tax.reinvest"]:
        causes.append(f"Here households get the revenue, but only business invests, so output is {lost:.1%} lower.")
    if energy[0] - energy[1] > NOTICEABLE:
        ratio = solution.values["energy.nonfossil_cost"] / solution.values["energy.fossil_cost"]
        causes.append(
            f"Here non-fossil energy starts {ratio:.0f} times as dear as fossil and never gets cheaper, so energy "
            f"takes {energy[0]:.1%} of output instead of {energy[1]:.1%}."
        )
    if not causes or 1 - gdp[0] / gdp[1] < NOTICEABLE:
        return []
    paid = np.interp(COST_YEAR, solution.years, price_paid(solution))
    first = f"In {COST_YEAR} a tonne of CO2 pays {paid:,.0f} USD, and that costs far more GDP than in model=netzero."
    return [" ".join([first, *causes])]


def negative_wages(solution: Solution) -> list[str]:
    """The wage rule has no floor, so costs that take nearly all of output push wages through zero."""
    years = solution.years[solution["wage_share"] < 0]
    return [
        f"Wages are negative from {year:g}, as damage and other costs take nearly all of output. The model does not "
        "hold there, so do not trust welfare or prices that count those years."
        for year in years[:1]
    ]


def is_on(solution: Solution, *names: str) -> bool:
    """Whether a run has one of these instruments."""
    return any(instrument.name in names for instrument in policies(solution))


def reinvestment_remarks(solution: Solution, until: float) -> Findings:
    """`until` is the last year that is reported."""
    findings, has_revenue = Findings(), is_on(solution, "tax", "cap")
    is_funded = (solution["business_energy_investment"] < 0) & (solution["reinvested_share"] > 1e-6)
    if (funded := solution.years[is_funded & (solution.years <= until)]).size:
        when = f"Between {funded[0]:g} and {funded[-1]:g}" if funded[1:].size else f"In {funded[0]:g}"
        findings.warnings.append(
            f"{when} reinvested revenue funds all new capacity. There business's own choice of the non-fossil share "
            "means nothing, and other local optima of nearly the same objective exist."
        )
        switches = np.flatnonzero(np.diff(is_funded[solution.years <= until])) + 1
        if solution.status == "optimal" and (switches[2:] - switches[:-2] <= ZIGZAG_STEPS).any():
            findings.warnings.append(
                f"This optimum zigzags until {solution.years[switches[-1]]:g}: revenue pays for new capacity in some "
                "time steps, and business builds its own in the others. That follows the time grid, so read only the "
                "trend of energy use and emissions."
            )
    elif solution.status == "optimal" and solution["reinvested_share"].any() and has_revenue:
        findings.notes.append("Revenue is reinvested, so other local optima of nearly the same objective may exist.")
    if solution.values["tax.reinvest"] and not has_revenue:
        findings.notes.append("There is no tax, and so no revenue to reinvest: tax.reinvest has no effect.")
    return findings


def price_paid(solution: Solution) -> np.ndarray:
    """What a tonne of CO2 is charged: the rate, times output over that of 2000."""
    log_y = np.log(solution["output"])
    return solution["tax_usd_per_tc"] / CO2_PER_C * np.exp(log_y - np.interp(INDEX_YEAR, solution.years, log_y))


def describe_tax(solution: Solution) -> str:
    paid = " and ".join(
        f"{np.interp(year, solution.years, price_paid(solution)):,.0f} USD in {year}"
        for year in (2030, 2100)
        if year <= solution.years[-1]
    )
    share = solution.values["tax.reinvest"]
    use = f"up to {share:.0%} of the revenue put into non-fossil capacity" if share else "the revenue given back"
    return f"a tax of {_size(solution)} {INDEXED} ({paid}, per tCO2), {describe_timing(solution)}, with {use}"


def describe_timing(solution: Solution) -> str:
    """When the tax comes, in words."""
    return f"along the given path from {tax_start(solution):g}" if has_tax_path(solution) else describe_ramp(solution)


def has_tax_path(solution: Solution) -> bool:
    return getattr(solution.problem.model, "tax_knots", None) is not None


def describe_ramp(solution: Solution) -> str:
    start, end = ramp_years(solution)
    return f"phased in from {start:g} to {end:g}" if end > start else f"in full from {start:g}"


def ramp_years(solution: Solution) -> tuple[float, float]:
    """The years in which the ramp starts and ends, but none before it is announced."""
    surprise = solution.problem.model.surprise_year or -np.inf
    return max(solution.values["tax.ramp_start"], surprise), max(solution.values["tax.ramp_end"], surprise)


def _size(solution: Solution) -> str:
    return tax_size(solution, "USD/tC" if has_tax_path(solution) else None)


def _tax_in_brief(solution: Solution) -> str:
    kind = "reinvested tax" if solution.values["tax.reinvest"] else "tax"
    return f"a {kind} of {_size(solution)} that is scaled with output since {INDEX_YEAR}"


def _tax_title(solution: Solution) -> str:
    share = solution.values["tax.reinvest"]
    return f"tax of {_size(solution)} {INDEXED}" + (f", {share:.0%} reinvested" if share else "")


TAX: dict[str, Any] = {
    "describe": describe_tax,
    "brief": _tax_in_brief,
    "title": _tax_title,
    "level": "tax.usd_per_tc",
    "unit": "USD/tC",
    "per_usd_tco2": CO2_PER_C,
    "highest": 10_000.0,
    "path": ("tax.knot_years", "tax.knots_usd_per_tc"),
}


def limit_mark(model: Model) -> dict[str, float]:
    return {} if model.settings.limits.warming is None else {"Limit": model.settings.limits.warming}


def charts(model: Model) -> list[Chart]:
    def panel(title: str, y_label: str, *lines: Line, **options: Any) -> Panel:
        return Panel(title, y_label, lines, x_max=LAST_SHOWN_YEAR, **options)

    def line(column: str, dashed: bool = False) -> Line:
        return Line(column, COLUMNS[column].label, 100 if COLUMNS[column].unit == "share" else 1, dashed=dashed)

    settings, warming = model.settings, f"{model.outputs['warming_k'].label} (K)"
    growth = line("output_index"), line("productivity_index", dashed=True), line("net_carbon_efficiency_index")
    climate = line("emissions_gtc"), Line("warming_k", "Warming", right_axis=True, dashed=True)
    costs = line("total_cost_share", dashed=True), line("energy_cost_share"), line("damage_share"), line("tax_share")
    paper = (
        panel("Growth", "Index, 1915 = 1", *growth, log=True),
        panel("Emissions and warming", "Emissions (GtC/yr)", *climate, right_label=warming),
        panel("Costs", "% of output", *costs),
    )
    switch = Line("z", "Of energy investment", 100, steps=True), Line("nonfossil_share", "Of energy", 100, dashed=True)
    prices = Line("shadow_price_usd_per_tc", "Shadow price of emissions", dashed=True), Line("tax_usd_per_tc", "Tax")
    detail = (
        panel("Non-fossil share", "%", *switch),
        panel("Incomes", "% of output", line("wage_share"), line("dividend_share"), line("rebate_share")),
        panel("Carbon prices", "USD/tC at the output of 2000", *prices),
        panel("Warming", warming, Line("warming_k", "Warming"), marks=limit_mark(model)),
    )
    origin = (
        "Business plans ahead as one firm, and weighs both climate damage and dwindling fossil fuels. So emissions can "
        "fall with no tax. Net carbon efficiency is output per tonne of carbon. The equations are reconstructed from "
        f"the text of Barth and Hasselmann (calibration: {settings.calibration.name})."
    )
    caption = "The shadow price is the tax rate that would cost business as much as one more tonne in the air does."
    return [Chart("MADIAM", paper, origin), Chart("Energy, incomes and prices", detail, caption, columns=2)]
