"""Draws the manual's pictures: all of them by `python docs/figures`, or those that you name after it."""

import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

import guides
import social_cost
import uncertainty
from matplotlib import rc_context
from matplotlib.figure import Figure

import madiam

DOCS = Path(__file__).resolve().parents[1]
RUNS = {  # whose main figure is the picture
    "netzero": "model=netzero scenario=rising_price",
    "diagnostics": "model=netzero study=diagnostics",
    "targets": "model=netzero study=compare study.net_zero_year=2050 tax.growth=0.05 tax.growth_until=2050",
    "targets-path": "model=netzero study=optimal_tax study.path=free",
    "regions-gains": "model=regional",
    "dice": "model=dice2023",
    "madiam": "scenario=tax100",
    "climate": "study=climate_tests climate=fair2",
    "sensitivity": "model=dice2016r study=sensitivity study.tornado=[scc_2025_usd_per_tco2]",
    "carbonworld": "model=carbonworld",
    "power-market": "model=power_market scenario=ets_rac",
}


def main_figure(overrides: str) -> Figure:
    return madiam.run(*overrides.split()).plot()


FIGURES: dict[str, Callable[[], Figure]] = {
    **{name: partial(main_figure, overrides) for name, overrides in RUNS.items()},
    "tutorial": guides.tutorial,
    "which-model": guides.three_models,
    "air-capture": guides.air_capture,
    "lake": guides.lake,
    "social-cost": social_cost.steps,
    "social-cost-climates": social_cost.prices_by_climate,
    "uncertainty": uncertainty.chances,
}
SCREENSHOT = "explorer"
NAMES = [*FIGURES, SCREENSHOT]


def draw(name: str) -> None:
    if name == SCREENSHOT:
        subprocess.run([sys.executable, DOCS / "draw_pages.py"], check=True)
        return
    with rc_context({"font.size": 8}):  # which also undoes the tutorial's changes to these settings
        figure = FIGURES[name]()
        figure.savefig(DOCS / f"{name}.png", dpi=1100 / figure.get_figwidth())


if __name__ == "__main__":
    if unknown := sorted(set(sys.argv[1:]) - set(NAMES)):
        sys.exit(f"There is no picture {unknown[0]}. Choose from {', '.join(NAMES)}.")
    for name in sys.argv[1:] or NAMES:
        print(f"{name}.png", flush=True)
        draw(name)
