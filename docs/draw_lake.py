"""Draws lake.png for the guide on a model of one's own."""

from pathlib import Path

from matplotlib.figure import Figure

import madiam

HERE = Path(__file__).parent
PANELS = {"phosphorus": "Phosphorus in the lake, relative", "loading": "Loading, relative per year"}

if __name__ == "__main__":
    case = madiam.prepare(
        "model=lake", "lake.harm=0.5", "lake.initial_phosphorus=1", config_dir=HERE.parent / "examples/lake"
    )
    runs = {
        "Best optimum": (case.solve(), "#d55e00"),
        "Optimum from the first guess": (case.problem.solve(), "#0072b2"),
    }
    figure = Figure(figsize=(8, 3), layout="constrained")
    for axes, (column, title) in zip(figure.subplots(1, 2), PANELS.items(), strict=True):
        for name, (run, colour) in runs.items():
            shown, style = run.years <= 2125, "steps-post" if column == "loading" else "default"
            label = f"{name}, objective {run.objective:.2f}"
            axes.plot(run.years[shown], run[column][shown], color=colour, label=label, drawstyle=style)
        axes.set_title(title, loc="left", fontsize=10)
        axes.set_ylim(bottom=0)
        axes.spines[["top", "right"]].set_visible(False)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=2, frameon=False)
    figure.savefig(HERE / "lake.png", dpi=110)
