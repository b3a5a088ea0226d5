"""An ensemble's figures: fans, histograms and Sobol indices."""

from collections.abc import Mapping, Sequence

from madiam.model import Model
from madiam.record.charts import Chart, Line, Panel
from madiam.record.formatting import shown_factor, shown_unit
from madiam.record.record import Column, Findings
from madiam.studies.ensemble.statistics import STATISTICS


def charts(
    model: Model, columns: Sequence[str], main: Sequence[str], labels: Mapping[str, Column], findings: Findings
) -> list[Chart]:
    fans = tuple(_fan(model, name) for name in columns)
    histograms = tuple(_histogram(name, labels[name], findings) for name in main)
    count = findings.figures["draws"]
    caption = "The band holds the middle 90% of the draws in each year. No single draw follows its edge or the median."
    found = [Chart(f"{model.title}: {count} draws", fans + histograms, caption, columns=min(2, len(fans + histograms)))]
    if "sobol" in findings.tables:
        lines = Line("first_order", "Alone", 100), Line("total", "With its interactions", 100)
        panels = tuple(
            Panel(labels[name].label, "% of the variance", lines, "bars", "sobol", "parameter", where={"result": name})
            for name in main
        )
        caption = "Sampling error can take an estimate outside 0 to 100%, or above its total: see sobol.csv."
        found.append(Chart("Sobol indices", panels, caption))
    return found


def _fan(model: Model, name: str) -> Panel:
    output = model.outputs[name]
    factor, steps = shown_factor(output.unit), any(control.column == name for control in model.controls)
    lines = (
        Line(f"{name}_p50", "Median, P5 to P95", factor, steps=steps, band=(f"{name}_p5", f"{name}_p95")),
        Line(f"{name}_mean", "Mean", factor, dashed=True, steps=steps),
    )
    return Panel(output.label, shown_unit(output.unit), lines, table="fans")


def _histogram(name: str, column: Column, findings: Findings) -> Panel:
    factor = shown_factor(column.unit)
    levels = {STATISTICS[statistic]: findings.figures.get(f"{name}_{statistic}") for statistic in ("p5", "p50", "p95")}
    marks = {label: factor * level for label, level in levels.items() if level is not None}
    line, unit = Line(name, column.label, factor), shown_unit(column.unit)
    return Panel(column.label, "Draws", (line,), "histogram", "samples", x_label=unit or column.label, marks=marks)
