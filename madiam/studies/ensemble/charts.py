"""An ensemble's figures: fans, histograms and Sobol indices."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from madiam.config.wording import Wording
from madiam.model import Model, roles_of
from madiam.record.charts import BLUE, GREY, Chart, Line, Panel
from madiam.record.formatting import shown_factor, shown_unit
from madiam.record.record import Column, Findings
from madiam.studies.ensemble.draw import OF_BASELINE, Runner
from madiam.studies.ensemble.statistics import STATISTICS

BANDS = (
    "A draw is one run with the uncertain values picked at random. A band holds the middle nine in ten draws of each "
    "year, from the 5th to the 95th percentile. No single draw follows its edge or the median."
)


def charts(runner: Runner, of_policy: Sequence[str], main: Sequence[str], findings: Findings) -> list[Chart]:
    """`of_policy` and `main` are the results that get a histogram: those of a comparison, and the others."""
    model, labels, table = runner.case.model, runner.central_figures.labels, findings.tables["fans"]
    fans = {name: fan(model, name, table.columns) for name in runner.columns if f"{name}_mean" in table}
    title, found = f"{model.title}: {findings.figures['draws']} draws", []
    if of_policy:
        warming = [fans.pop(name) for name in roles_of(model).columns("warming") if name in fans]
        panels = (*warming, *(histogram(name, labels[name], findings) for name in of_policy))
        found.append(Chart(f"{title}, each against its own baseline", panels, BANDS, min(2, len(panels))))
    panels = (*fans.values(), *(histogram(name, labels[name], findings) for name in main))
    found.append(Chart(title, panels, BANDS, columns=min(2, len(panels))))
    if "sobol" in findings.tables:
        lines = Line("first_order", "Alone", 100), Line("total", "With its interactions", 100)
        titles = Wording(runner.case.schema.folders).titles_of(findings.tables["sobol"]["parameter"])
        bars = Panel("", "% of the variance", lines, "bars", "sobol", "parameter", names=titles)
        results = dict.fromkeys([*of_policy, *main])
        panels = tuple(replace(bars, title=labels[name].label, where={"result": name}) for name in results)
        caption = "Sampling error can take an estimate outside 0 to 100%, or above its total: see sobol.csv."
        found.append(Chart("Where the uncertainty comes from (Sobol indices)", panels, caption))
    return found


def fan(model: Model, name: str, columns: Sequence[str]) -> Panel:
    """`columns` are those of the table of fans."""
    output = model.outputs[name]
    factor, steps = shown_factor(output.unit), any(control.column == name for control in model.controls)

    def band(column: str, label: str) -> Line:
        return Line(f"{column}_p50", label, factor, steps=steps, band=(f"{column}_p5", f"{column}_p95"))

    def dashed(column: str, label: str) -> Line:
        return Line(column, label, factor, dashed=True, steps=steps)

    panel = partial(Panel, output.label, shown_unit(output.unit), table="fans")
    if f"{OF_BASELINE}{name}_p50" in columns:
        return panel((band(name, "With the policy"), band(OF_BASELINE + name, "No policy")), colours=(BLUE, GREY))
    lines = [band(name, "Median, and nine in ten draws"), dashed(f"{name}_mean", "Mean")]
    if f"{name}_mean_unflagged" in columns:
        lines.append(dashed(f"{name}_mean_unflagged", "Mean without flagged draws"))
    return panel(tuple(lines))


def histogram(name: str, column: Column, findings: Findings) -> Panel:
    factor = shown_factor(column.unit)
    levels = {STATISTICS[statistic]: findings.figures.get(f"{name}_{statistic}") for statistic in ("p5", "p50", "p95")}
    marks = {label.capitalize(): factor * level for label, level in levels.items() if level is not None}
    line, unit = Line(name, column.label, factor), shown_unit(column.unit)
    return Panel(
        column.label, "Number of draws", (line,), "histogram", "samples", x_label=unit or column.label, marks=marks
    )
