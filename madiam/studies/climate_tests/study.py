"""`study=climate_tests`: a climate module's results in the standard tests, each beside its published range."""

import numpy as np
import pandas as pd

from madiam.config.wording import Wording
from madiam.errors import InputError
from madiam.plugins import make_importable
from madiam.record.charts import Chart, Line, Panel
from madiam.record.formatting import with_unit
from madiam.record.record import Column, Findings, KeyFigure
from madiam.results.result import Result
from madiam.studies.case import Case
from madiam.studies.climate_tests import experiments
from madiam.studies.climate_tests.history import outline
from madiam.studies.climate_tests.ranges import RANGES
from madiam.studies.climate_tests.stepper import Stepper

FARTHEST = 3.0  # a bar's length, so that one wide miss does not hide the rest
HEADLINE = ("ecs_k", "tcr_k", "tcre_k_per_1000_gtc", "zec_k")
LABELS = {
    "emissions_gtc": Column("CO2 emissions, an outline of the record", "GtC/yr"),
    "co2_ppm": Column("CO2 concentration", "ppm"),
    "observed_co2_ppm": Column("Observed concentration, an outline", "ppm"),
    "warming_k": Column("Warming since 1750, from CO2 alone", "K"),
}
NOTES = [
    "Each test runs the module alone, in continuous time, from its equilibrium in 1750 and with no forcing but CO2's. "
    "Its tabulated starting states and the model's economy play no part.",
    "The pulse is 100 GtC in 2015. TCR and TCRE are taken after 70 years in which CO2 rises by 1% a year. ZEC is the "
    "further warming in the 50 years after that run stops emitting, at 1000 GtC. ECS is measured at doubled CO2.",
]


def climate_tests(case: Case) -> Result:
    name, climate = _chosen(case)
    case.progress.stage(f"Testing {name}")
    history = outline()
    pulse_figures, pulse = experiments.pulse(climate, history)
    rise_figures, rise = experiments.one_percent(climate)
    record_figures, record = experiments.record(climate, history)

    findings = _beside_ranges(name, pulse_figures | rise_figures | record_figures)
    findings.add_table("pulse", pulse, "A pulse of 100 GtC")
    findings.add_table("one_percent", rise, "A rise of 1% a year, then no emissions")
    findings += Findings(labels=LABELS, notes=NOTES, charts=_charts(name))
    passed = (findings.tables["climate_tests"]["verdict"] == "inside").sum()
    findings.answer = [f"{name} lies inside the published range in {passed} of {len(RANGES)} standard tests."]
    findings.key_figures = [
        KeyFigure(RANGES[key].label, RANGES[key].unit, findings.figures[key], change=RANGES[key].span)
        for key in HEADLINE
    ]
    findings.key_headings = "", "This module", "Published range"
    return Result.build(f"{name} in the standard climate tests", "simulated", None, record, findings)


def _chosen(case: Case) -> tuple[str, Stepper]:
    settings = case.settings
    if "climate" not in case.schema.choices:
        raise InputError(
            f"model={settings.model.name} has no climate module to test. Leave the model out, and choose one with "
            f"climate=: {', '.join(case.schema.options('climate'))}."
        )
    make_importable(case.schema.folders[1:])
    climate = Stepper(settings.climate)
    unread = sorted(settings.changed - settings.read - {"report"})
    if ignored := [*(f"+part={name}" for name in case.schema.parts), *unread]:
        raise InputError(
            f"{ignored[0]} has no effect on study=climate_tests, which runs the climate alone from its equilibrium."
        )
    wording, chosen, usual = Wording(case.schema.folders), case.schema.choices, case.schema.usual
    if chosen["model"] != usual["model"] and chosen["climate"] == usual["climate"]:  # a model may give it other values
        return f"The climate of {wording.file_title('model', chosen['model'])}", climate
    return wording.file_title("climate", chosen["climate"]), climate


def _beside_ranges(name: str, figures: dict[str, float]) -> Findings:
    findings, rows, bars = Findings(), [], []
    for key, published in RANGES.items():
        value, position = float(figures[key]), published.position(figures[key])
        verdict = "inside" if abs(position) <= 1 else "above" if position > 0 else "below"
        span, shown = published.span, with_unit(value, published.unit)
        findings.add_figure(key, value, Column(f"{published.label}; range {span}", published.unit))
        if verdict != "inside":
            findings.warnings.append(f"{published.label} is {shown}, {verdict} the published range of {span}.")
        row = {"test": key, "meaning": published.label, "unit": published.unit, "value": value}
        row |= {"lowest": published.lowest, "central": published.central, "highest": published.highest}
        rows.append(row | {"verdict": verdict, "source": published.source})
        bars.append((f"{published.label}: {shown} ({span})", 0.0, np.clip(position, -FARTHEST, FARTHEST)))
    findings.add_table("climate_tests", pd.DataFrame(rows), "The tests")
    findings.add_table("positions", pd.DataFrame(bars, columns=["bar", "from", "position"]), "The bars of the figure")
    return findings


def _charts(name: str) -> list[Chart]:
    ends = {"Low end of the published range": -1.0, "High end": 1.0}
    axis = f"Distance from the central value; the range ends at 1, and bars are cut at {FARTHEST:g}"
    bar = Line("position", name, band=("from", "position"))
    ranges = Panel("Results and ranges", axis, (bar,), "bars", "positions", "bar", "", marks=ends)

    def over_years(title: str, unit: str, line: Line, table: str, x_label: str, x_max: float | None = None) -> Panel:
        return Panel(title, unit, (line,), table=table, x="years", x_label=x_label, x_max=x_max)

    warming, after = Line("warming_k", "Warming"), "Years after the pulse"
    observed = Line("co2_ppm", name), Line("observed_co2_ppm", "Observed, in outline", dashed=True)
    paths = (
        over_years("A pulse: still in the air", "% of the pulse", Line("airborne_share", name, 100), "pulse", after),
        over_years("A pulse: its warming", "°C per 100 GtC", warming, "pulse", after, 200),
        over_years("CO2 up 1% a year, then no emissions", "°C", warming, "one_percent", "Years"),
        Panel("The record", "CO2 (ppm)", observed),
    )
    return [Chart(f"{name} in the standard climate tests", (ranges,)), Chart("The experiments", paths, columns=2)]
