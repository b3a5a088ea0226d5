"""A sweep's outcomes against what was swept: lines for one number, a heat map for two settings, or else bars."""

from typing import Any

import numpy as np
import pandas as pd

from madiam.record.charts import Chart, Line, Panel
from madiam.record.formatting import listed, number, shown_factor, unit_in_words, within_sentence
from madiam.report.ranking import Ranking
from madiam.report.series import BEST, Tables
from madiam.report.swept import shown_settings

MOST_PANELS = 4
MOST_BARS = 12
MOST_CELLS = (12, 40)  # of a heat map: across, and down
MOST_LINES = 40


def outcome_chart(table: pd.DataFrame) -> tuple[Chart, Tables] | None:
    """None if the jobs differ in no outcome."""
    attrs, table = table.attrs, pd.DataFrame(table)
    ranking: Ranking = attrs["ranking"]
    measures = [one for one in ranking.measures if one.differs][:MOST_PANELS]
    if not measures:
        return None
    keys = sorted(attrs["swept"], key=lambda key: -table[key].nunique())
    rows, swept = shown_settings(table, attrs["swept"]), [attrs["swept"][key] for key in keys]
    rows = rows.assign(**{_name(i): rows["job"].map(one.numbers) for i, one in enumerate(measures)})
    rows[BEST] = rows["job"].map(dict.fromkeys(ranking.best, ranking.best_label))
    outcomes = list(map(_name, range(len(measures))))
    is_number = [rows[key].dtype.kind in "fiu" for key in keys]
    rows = rows.sort_values([key for key, numeric in zip(keys, is_number, strict=True) if numeric], kind="stable")
    counts, is_grid = [rows[key].nunique() for key in keys], bool(keys) and not rows.duplicated(keys).any()

    title, caption = f"Outcomes by {listed([within_sentence(one.title) for one in swept])}", ""
    layout: dict[str, Any]
    if is_grid and len(keys) == 2 and counts[1] <= MOST_CELLS[0] and counts[0] <= MOST_CELLS[1]:
        layout = {"kind": "heatmap", "x": keys[1], "group": keys[0]}
        layout |= {"x_label": swept[1].heading, "right_label": swept[0].heading}
    elif is_grid and is_number[0] and len(keys) <= 2 and counts[-1] <= (MOST_LINES if keys[1:] else np.inf):
        layout = {"x": keys[0], "x_label": swept[0].heading, "group": keys[1] if keys[1:] else None}
        solved = rows[keys[0]][rows[outcomes].notna().any(axis=1)]  # a refused value must not stretch the axis
        rows = rows[rows[keys[0]].between(solved.min(), solved.max())]
        caption = f"There is a line for each value of {within_sentence(swept[1].heading)}." if keys[1:] else ""
    else:
        layout, title = {"kind": "bars", "x": "job"}, title if len(keys) == 1 else "Outcomes by run"
        rows = rows.dropna(subset=outcomes, how="all")
        if len(rows) > MOST_BARS:
            caption = f"These are the {MOST_BARS} runs of {number(len(rows))} that are highest in the first panel."
            rows = rows.nlargest(MOST_BARS, _name(0))
        if rows[outcomes].isna().any(axis=None):
            caption = f"{caption} Where a run has no bar, it gives no number, which does not mean zero.".strip()
        names = {job: f"Best: {name}" if job in ranking.best else name for job, name in attrs["titles"].items()}
        rows = rows.assign(job=rows["job"].map(names))

    panels = []
    for i, one in enumerate(measures):
        line = Line(_name(i), one.column.label, shown_factor(one.column.unit), markers=True)
        covers = (0.0, 0.0) if one.period else None  # a gain is read against zero
        panels.append(Panel(one.column.label, unit_in_words(one.column.unit), (line,), y_range=covers, **layout))
    return Chart(title, tuple(panels), caption, columns=2), {"paths": rows}


def _name(index: int) -> str:
    return f"measure {index}"  # no setting has a space in its name
