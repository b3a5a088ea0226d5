"""A heat map: one value for each pair of two settings."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import to_hex, to_rgb
from matplotlib.patches import Patch, Rectangle

from madiam.errors import InputError
from madiam.record.charts import Panel
from madiam.record.formatting import alike, number
from madiam.report.series import BEST, shown_values
from madiam.report.style import FONT, INK, Legend, wrap

EMPTY = "#f0f0f0"


@dataclass(frozen=True)
class Grid:
    """Each cell carries its number, so the colours need no scale."""

    across: list[str]
    down: list[str]
    values: np.ndarray  # [down, across]
    texts: list[list[str]]
    colours: list[list[str]]
    best: list[tuple[int, int, str]]  # the cells of the best runs: down, across, and their label


def grid_of(panel: Panel, rows: pd.DataFrame) -> Grid:
    if not panel.group:
        raise InputError(f"The heat map {panel.title!r} needs a `group`: the column that names its rows.")
    (columns, across), (lines, down) = (
        pd.factorize(rows[key], sort=rows[key].dtype.kind in "fiu", use_na_sentinel=False)
        for key in (panel.x, panel.group)
    )
    values = np.full((len(down), len(across)), np.nan)
    values[lines, columns] = shown_values(rows, panel.lines[0].column, panel.lines[0])
    texts = np.reshape(alike(values.ravel().tolist(), ""), values.shape)
    across, down = ([number(value, 10) for value in levels.tolist()] for levels in (across, down))
    best = [(int(lines[i]), int(columns[i]), label) for i, label in enumerate(rows.get(BEST, ())) if pd.notna(label)]
    return Grid(across, down, values, texts.tolist(), _colours(values, bool(panel.y_range)), best)


def ink_on(colour: str) -> str:
    return INK if np.dot(to_rgb(colour), (0.3, 0.59, 0.11)) > 0.6 else "#ffffff"


def draw_heatmap(ax: Axes, panel: Panel, rows: pd.DataFrame) -> Legend:
    grid = grid_of(panel, rows)
    ax.imshow([list(map(to_rgb, row)) for row in grid.colours], aspect="auto", interpolation="none")
    for (i, j), _ in np.ndenumerate(grid.values):
        ax.text(j, i, grid.texts[i][j], ha="center", va="center", size=FONT - 1.5, color=ink_on(grid.colours[i][j]))
    ax.set_xticks(range(len(grid.across)), grid.across, parse_math=False)
    ax.set_yticks(range(len(grid.down)), grid.down, parse_math=False)
    ax.tick_params(length=0, labelsize=FONT)
    ax.spines[:].set_visible(False)
    ax.set_xlabel(wrap(panel.x_label, 3), size=FONT, color=INK)
    ax.set_ylabel(wrap(panel.right_label, 2), size=FONT, color=INK)
    legend: Legend = {panel.y_label: Patch(visible=False)} if panel.y_label else {}
    for i, j, label in grid.best:
        outline = Rectangle((j - 0.5, i - 0.5), 1, 1, fill=False, edgecolor=INK, linewidth=1.8, clip_on=False)
        legend[label] = ax.add_patch(outline)
    return legend


def _colours(values: np.ndarray, is_signed: bool) -> list[list[str]]:
    """Purple deepens with the value. Where the sign matters, losses are red, and gains blue."""
    known = values[np.isfinite(values)]
    low, high = (known.min(), known.max()) if known.size else (0, 0)
    if low < 0 or is_signed:
        scale, shares = colormaps["RdBu"], 0.5 + 0.4 * values / (max(-low, high) or 1)
    else:
        scale, shares = colormaps["Purples"], 0.05 + 0.75 * (values - low) / (high - low or 1)
    return [[to_hex(scale(share)) if np.isfinite(share) else EMPTY for share in row] for row in shares]
