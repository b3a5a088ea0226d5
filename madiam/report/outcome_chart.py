"""A sweep's outcomes against what was swept: lines for one number, a heat map for two settings, or else bars."""

from typing import Any

import numpy as np
import pandas as pd

from madiam.record.charts import Chart, Line, Panel
from madiam.record.formatting import listed, number, shown_factor, shown_unit
from madiam.report.ranking import Measure
from madiam.report.series import Tables

MOST_PANELS = 4
MOST_BARS = 12
MOST_CELLS = (12, 40)  # of a heat map: across, and down
MOST_LINES = 40


def outcome_chart(table: pd.DataFrame) -> tuple[Chart, Tables] | None:
    """None if the jobs differ in no outcome."""
    attrs, table = table.attrs, pd.DataFrame(table)
    measures: list[Measure] = [one for one in attrs["ranking"].measures if one.differs][:MOST_PANELS]
    if not measures:
        return None
    keys = sorted(attrs["varied"], key=lambda key: -table[key].nunique())
    rows = table[["job", *keys]].assign(**{_name(i): table["job"].map(m.numbers) for i, m in enumerate(measures)})
    is_number = [rows[key].dtype.kind in "fiu" for key in keys]
    rows = rows.sort_values([key for key, numeric in zip(keys, is_number, strict=True) if numeric], kind="stable")
    counts, is_grid = [rows[key].nunique() for key in keys], bool(keys) and not rows.duplicated(keys).any()

    title, caption = f"Outcomes against {listed(keys)}", ""
    layout: dict[str, Any]
    if is_grid and len(keys) == 2 and counts[1] <= MOST_CELLS[0] and counts[0] <= MOST_CELLS[1]:
        layout = {"kind": "heatmap", "x": keys[1], "x_label": keys[1], "group": keys[0], "right_label": keys[0]}
    elif is_grid and is_number[0] and len(keys) <= 2 and counts[-1] <= (MOST_LINES if keys[1:] else np.inf):
        layout = {"x": keys[0], "x_label": keys[0], "group": keys[1] if keys[1:] else None}
        caption = f"There is a line for each value of {keys[1]}." if keys[1:] else ""
    else:
        layout, title = {"kind": "bars", "x": "job"}, "Outcomes by job"
        rows = rows.dropna(subset=list(map(_name, range(len(measures)))), how="all")
        if len(rows) > MOST_BARS:
            caption = f"These are the {MOST_BARS} jobs of {number(len(rows))} that are highest in the first panel."
            rows = rows.nlargest(MOST_BARS, _name(0))
        rows = rows.assign(job=rows["job"].map(attrs["names"]))

    panels = []
    for i, one in enumerate(measures):
        line = Line(_name(i), one.column.label, shown_factor(one.column.unit), markers=True)
        panels.append(Panel(one.column.label, shown_unit(one.column.unit), (line,), **layout))
    return Chart(title, tuple(panels), caption, columns=2), {"paths": rows}


def _name(index: int) -> str:
    return f"measure {index}"  # no setting has a space in its name
