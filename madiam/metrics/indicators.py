"""What the registry says about a run: its carbon budget, abatement, Kaya factors and carbon revenue."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from madiam.metrics import formulas
from madiam.metrics.calculus import running_integral
from madiam.record.charts import Chart, Line, Panel
from madiam.record.record import PLATEAU, Column, Findings

TABLE = "indicators"
MILESTONE = 2050  # the year that single figures are given for


@dataclass(frozen=True)
class Source:
    """The column of a model that has a role, such as warming.

    Args:
        column: Its name.
        factor: What converts it to the role's unit.
        index: Whether it is only an index, with no such unit.

    Example:
        >>> emissions = madiam.Source("emissions_gtc", factor=3.664)
    """

    column: str
    factor: float = 1.0
    index: bool = False

    def of(self, paths: Any) -> np.ndarray:
        """For studies: the column of a solution or a table, in the role's unit."""
        return np.asarray(paths[self.column], dtype=float) * self.factor


@dataclass(frozen=True)
class IndicatorInputs:
    """The roles that the indicators read. `madiam.Roles` has them all, with their units.

    Example:
        >>> inputs = IndicatorInputs(emissions=Source("emissions_gtco2"))
    """

    emissions: Source | None = None  # GtCO2/yr
    output: Source | None = None  # trillion USD/yr
    population: Source | None = None  # billion people
    energy: Source | None = None  # EJ/yr
    carbon_price: Source | None = None  # USD/tCO2
    revenue_share: Source | None = None  # of output; takes the place of the carbon price
    covered_emissions: Source | None = None  # GtCO2/yr that pay the price and enter the Kaya identity; default: all
    shown_until: float = 2100


@dataclass
class _Part:
    """One indicator's columns, figures and panel."""

    columns: dict[str, np.ndarray] = field(default_factory=dict)
    findings: Findings = field(default_factory=Findings)
    panel: Panel | None = None

    def column(self, name: str, values: np.ndarray, label: str, unit: str) -> None:
        self.columns[name] = values
        self.findings.labels[name] = Column(label, unit)

    def figure(self, name: str, value: float | None, label: str, unit: str) -> None:
        if value is None or np.isfinite(value):
            self.findings.add_figure(name, None if value is None else float(value), Column(label, unit))


def indicators(
    paths: pd.DataFrame,
    inputs: IndicatorInputs,
    baseline: pd.DataFrame | None = None,
    *,
    budget_gtco2: float,
    budget_year: float,
) -> Findings:
    """Work out a run's remaining budget, abatement, Kaya factors and revenue, as far as its roles allow.

    Args:
        paths: A table with the column `year`.
        inputs: Which of its columns is what.
        baseline: The paths against which abatement is counted.
        budget_gtco2: The carbon budget that is tracked.
        budget_year: The calendar year from which it counts, and in which the Kaya indices are 1.

    Returns:
        Findings with the table `indicators`, its chart, and figures for 2050.

    Example:
        >>> found = indicators(result.paths, case.model.roles, budget_gtco2=500, budget_year=2020)
        >>> round(found.figures["budget_exhausted_year"])
        2033
    """
    if inputs.emissions is None or len(paths) < 2:
        return Findings()
    years = paths["year"].to_numpy(dtype=float)
    sources = {name: source for name, source in vars(inputs).items() if isinstance(source, Source)}
    series = {name: source.of(paths) for name, source in sources.items()}
    series.setdefault("covered_emissions", series["emissions"])
    indices = {name for name, source in sources.items() if source.index}
    covers_start = years[0] <= budget_year < years[-1]
    parts = []
    if covers_start:
        parts.append(_budget(years, series["emissions"], budget_gtco2, budget_year))
    if baseline is not None:
        reference = _at(years, baseline["year"].to_numpy(dtype=float), inputs.emissions.of(baseline))
        parts.append(_abatement(years, series["emissions"], reference))
    if "output" in series:
        parts.append(_kaya(years, series, indices, budget_year if covers_start else years[0], inputs.shown_until))
    if "revenue_share" in series or "carbon_price" in series:
        parts.append(_revenue(years, series, "output" in series and "output" not in indices))
    if not parts:
        return Findings()

    table = pd.DataFrame({"year": paths["year"].to_numpy()} | {k: v for part in parts for k, v in part.columns.items()})
    until = min(inputs.shown_until, years[-1]) if inputs.shown_until > years[0] else None
    panels = tuple(replace(part.panel, table=TABLE, x_max=until) for part in parts if part.panel)
    chart = Chart(
        "Indicators", panels, "The ids in brackets are those of the equation registry.", columns=min(2, len(panels))
    )
    whole = Findings(tables={TABLE: table}, table_titles={TABLE: "Indicators"}, charts=[chart] if panels else [])
    return sum((part.findings for part in parts), whole)


def _at(wanted: np.ndarray | float, years: np.ndarray, values: np.ndarray) -> np.ndarray:
    return np.asarray(np.interp(wanted, years, values, left=np.nan, right=np.nan))


def _ratio(numerator: np.ndarray, denominator: np.ndarray) -> np.ndarray:
    return numerator / np.where(denominator > 0, denominator, np.nan)


def _budget(years: np.ndarray, emissions: np.ndarray, budget: float, start: float) -> _Part:
    t = np.union1d(years[years > start], [start, np.clip(MILESTONE, start, years[-1])])
    E = _at(t, years, emissions)
    left = formulas.budget_left(budget, running_integral(E, t))
    part, name = _Part(), f"{budget:g} GtCO2 from {start:g}"
    part.column("remaining_budget_gtco2", _at(years, t, left), "Remaining carbon budget", "GtCO2")
    part.figure("budget_exhausted_year", _exhausted(t, E, left), f"A budget of {name} runs out in", "year")
    part.figure(
        f"remaining_budget_{MILESTONE}_gtco2", float(_at(MILESTONE, t, left)), f"Budget left in {MILESTONE}", "GtCO2"
    )
    line = Line("remaining_budget_gtco2", f"Left of {name}")
    part.panel = Panel("Carbon budget (EQ-CLM-002)", "GtCO2", (line,), marks={"Spent": 0.0})
    return part


def _exhausted(t: np.ndarray, E: np.ndarray, left: np.ndarray) -> float | None:
    """When the budget first reaches zero. Emissions are linear within a step, so that is a root of a quadratic."""
    if left[0] <= 0:
        return float(t[0])
    steps = np.diff(t)
    with np.errstate(all="ignore"):
        wait = 2 * left[:-1] / (E[:-1] + np.sqrt(E[:-1] ** 2 + 2 * np.diff(E) / steps * left[:-1]))
    within = np.flatnonzero(((wait > 0) & (wait <= steps)) | (left[1:] <= 0))
    return float(t[within[0]] + np.fmin(wait, steps)[within[0]]) if within.size else None


def _abatement(years: np.ndarray, emissions: np.ndarray, reference: np.ndarray) -> _Part:
    abated = formulas.abatement(reference, emissions)
    abated[np.isclose(emissions, reference, rtol=PLATEAU, atol=0)] = 0.0  # a run that is its own baseline
    part = _Part()
    part.column("abatement_gtco2", abated, "Abatement against the baseline", "GtCO2/yr")
    part.column("abated_share", _ratio(abated, reference), "Share of the baseline's emissions abated", "share")
    label = f"Abatement against the baseline in {MILESTONE}"
    part.figure(f"abatement_{MILESTONE}_gtco2", float(_at(MILESTONE, years, abated)), label, "GtCO2/yr")
    lines = (
        Line("abatement_gtco2", "Abatement"),
        Line("abated_share", "Share of the baseline", 100, right_axis=True, dashed=True),
    )
    part.panel = Panel("Abatement (EQ-CLM-003)", "GtCO2/yr", lines, right_label="%")
    return part


def _kaya(years: np.ndarray, series: dict[str, np.ndarray], indices: set[str], start: float, until: float) -> _Part:
    """A driver that the model lacks is merged with its neighbour. A factor that rests on an index is one too."""
    Y = series["output"]
    with np.errstate(all="ignore"):
        P, g, e, f = formulas.kaya_factors(
            series.get("population", 1.0), Y, series.get("energy", Y), series["covered_emissions"]
        )
    # Name, values, label, the unit in the column's name and in full, and what the factor is made of
    factors = [("output", Y, "Output", "trillion_usd", "trillion USD/yr", {"output"})]
    if "population" in series:
        factors = [
            ("population", P, "Population", "billion", "billion", {"population"}),
            ("output_per_person", g, "Output per person", "usd", "USD/yr", {"output", "population"}),
        ]
    if "energy" in series:
        factors += [
            ("energy_intensity", e, "Energy per output", "mj_per_usd", "MJ/USD", {"energy", "output"}),
            ("carbon_intensity", f, "Emissions per energy", "tco2_per_gj", "tCO2/GJ", {"energy"}),
        ]
    else:
        factors += [("carbon_intensity", f, "Emissions per output", "kgco2_per_usd", "kgCO2/USD", {"output"})]

    part, lines, lowest = _Part(), [], np.inf
    for name, values, label, suffix, unit, made_of in factors:
        values = np.where(np.isfinite(values), values, np.nan)
        base = _at(start, years, values)
        relative = _ratio(values, base)
        if made_of & indices:
            values, base, suffix, unit = relative, np.asarray(1.0), "index", f"{start:g} = 1"
        part.column(f"kaya_{name}_{suffix}", values, label, unit)
        if base > 0:
            lines.append(Line(f"kaya_{name}_{suffix}", label, float(1 / base)))
            lowest = np.fmin.reduce(relative[years <= until], initial=lowest)
        if start < MILESTONE and (change := _at(MILESTONE, years, relative)) > 0:
            growth = 100 * np.log(change) / (MILESTONE - start)
            part.figure(f"kaya_{name}_growth_percent", growth, f"{label}, growth {start:g} to {MILESTONE}", "%/yr")
    if lines:  # a logarithmic axis cannot show emissions that end
        part.panel = Panel("Kaya factors (EQ-EMI-001)", f"{start:g} = 1", tuple(lines), log=bool(lowest > 0.01))
    return part


def _revenue(years: np.ndarray, series: dict[str, np.ndarray], in_dollars: bool) -> _Part:
    share, revenue = series.get("revenue_share"), None
    if share is None:
        revenue = formulas.carbon_revenue(series["carbon_price"], series["covered_emissions"])
        share = _ratio(revenue, series["output"]) if in_dollars else None
    elif in_dollars:
        revenue = share * series["output"]
    part = _Part()
    for values, suffix, unit, axis, factor in (
        (revenue, "trillion_usd", "trillion USD/yr", "trillion USD/yr", 1),
        (share, "share", "share", "% of output", 100),
    ):
        if values is not None:
            name, label = f"carbon_revenue_{suffix}", "Carbon revenue" + (" against output" if factor > 1 else "")
            part.column(name, values, label, unit)
            at_milestone = float(_at(MILESTONE, years, values))
            part.figure(f"carbon_revenue_{MILESTONE}_{suffix}", at_milestone, f"{label} in {MILESTONE}", unit)
            part.panel = Panel("Carbon revenue (EQ-FIS-001)", axis, (Line(name, "Revenue", factor),))
    return part
