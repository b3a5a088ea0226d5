"""The pictures that set a few runs side by side."""

import runpy
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

from layout import BLUE, GREEN, GREY, ORANGE, panels, with_legend
from matplotlib.figure import Figure

import madiam

ROOT = Path(__file__).resolve().parents[2]


def tutorial() -> Figure:
    """The figure that the tutorial's own code draws."""
    notebook, variables = runpy.run_path(ROOT / "docs/notebook.py"), {}
    cells = notebook["CODE"].findall(notebook["PAGE"].read_text("utf-8"))
    with TemporaryDirectory() as folder, chdir(folder):
        exec("\n".join(code for code, _ in cells), variables)
    return variables["figure"]


def three_models() -> Figure:
    titles = {"emissions_gtco2": "Net CO2, Gt a year", "warming_k": "Warming, °C"}
    figure, both = panels(titles.values())
    for model, colour in {"netzero": BLUE, "dice2023": ORANGE, "regional": GREEN}.items():
        dollars = {"price_year": 2025} if model == "dice2023" else {}
        run = madiam.run(model=model, tax={"usd_per_tco2": 100}, **dollars)
        taxed, baseline = (table.set_index("year").loc[2025:2100] for table in (run.paths, run.tables["no_policy"]))
        for axes, column in zip(both, titles, strict=True):
            axes.plot(taxed[column], color=colour, label=model)
            axes.plot(baseline[column], color=colour, linestyle=":")
    both[0].plot([], color=GREY, linestyle=":", label="Its baseline")
    both[0].set_ylim(bottom=0)
    return with_legend(figure)


def air_capture() -> Figure:
    titles = {
        "removal_gtco2": "Direct air capture, GtCO2/yr",
        "emissions_gtco2": "Net emissions, GtCO2/yr",
        "warming_k": "Warming since 1765, °C",
    }
    limited, taxed = (
        madiam.run("model=dice2023", "+part=air_capture", policy, config_dir=ROOT / "examples/air_capture")
        for policy in ("scenario=limit2", "tax.usd_per_tco2=200")
    )
    runs = {
        "Optimum under 2 °C": (limited.paths, BLUE),
        "Tax of 200 USD/tCO2": (taxed.paths, ORANGE),
        "Baseline": (limited.tables["no_policy"], GREY),
    }
    figure, three = panels(titles.values())
    for axes, column in zip(three, titles, strict=True):
        for name, (paths, colour) in runs.items():
            axes.plot(paths.set_index("year").loc[:2150, column], color=colour, label=name)
    return with_legend(figure)


def lake() -> Figure:
    titles = {"phosphorus": "Phosphorus in the lake, relative", "loading": "Loading, relative per year"}
    case = madiam.prepare("model=lake", "lake.harm=0.5", "lake.initial_phosphorus=1", config_dir=ROOT / "examples/lake")
    runs = {"Best optimum": (case.solve(), ORANGE), "Optimum from the first guess": (case.problem.solve(), BLUE)}
    figure, both = panels(titles.values())
    for axes, column, style in zip(both, titles, ("default", "steps-post"), strict=True):
        for name, (run, colour) in runs.items():
            shown, label = run.years <= 2125, f"{name}, objective {run.objective:.2f}"
            axes.plot(run.years[shown], run[column][shown], color=colour, label=label, drawstyle=style)
        axes.set_ylim(bottom=0)
    return with_legend(figure)
