"""Draws air-capture.png for the guide on changing a model."""

from pathlib import Path

from matplotlib.figure import Figure

import madiam

HERE = Path(__file__).parent
POLICIES = {"Optimum under 2 °C": "scenario=limit2", "Tax of 200 USD/tCO2": "tax.usd_per_tco2=200"}
PANELS = {
    "removal_gtco2": "Direct air capture, GtCO2/yr",
    "emissions_gtco2": "Net emissions, GtCO2/yr",
    "warming_k": "Warming since 1765, °C",
}

if __name__ == "__main__":
    folder = HERE.parent / "examples/air_capture"
    runs = {
        name: madiam.run("model=dice2023", "+part=air_capture", word, config_dir=folder)
        for name, word in POLICIES.items()
    }
    tables = {name: run.paths for name, run in runs.items()} | {
        "Baseline": next(iter(runs.values())).tables["no_policy"]
    }
    figure = Figure(figsize=(9, 3), layout="constrained")
    for axes, (column, title) in zip(figure.subplots(1, 3), PANELS.items(), strict=True):
        for (name, paths), colour in zip(tables.items(), ("#0072b2", "#d55e00", "#999999"), strict=True):
            shown = paths[paths["year"] <= 2150]
            axes.plot(shown["year"], shown[column], color=colour, label=name)
        axes.set_title(title, loc="left", fontsize=10)
        axes.spines[["top", "right"]].set_visible(False)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    figure.savefig(HERE / "air-capture.png", dpi=110)
