"""What a figure shows, as plain data that is stored with the result and drawn later."""

from dataclasses import dataclass, field
from typing import Literal

MOST_DEFAULT_PANELS = 6


@dataclass(frozen=True)
class Line:
    """One column of a table."""

    column: str
    label: str
    factor: float = 1.0  # 100 shows a share in percent
    right_axis: bool = False
    dashed: bool = False
    steps: bool = False  # a control, held from each year to the next
    markers: bool = False
    band: tuple[str, str] | None = None  # columns of the lower and upper edge of a fan


@dataclass(frozen=True)
class Panel:
    """One pair of axes.

    `lines` draws each line against `x`, once for each value of `group` if that is given.
    `bars` draws horizontal bars, labelled by `x`, in the table's order; a line with a `band` is drawn from edge to
    edge, which makes a tornado. `histogram` bins each line's column.
    `network` draws the rows of `table` as nodes (`name`, `x`, `y`, and the first line's column as the value, blank
    for a transit node) and the rows of `edges` as lines (`from_node`, `to_node`, `flow_mw`, `congested`).
    """

    title: str
    y_label: str
    lines: tuple[Line, ...]
    kind: Literal["lines", "bars", "histogram", "network"] = "lines"
    table: str = "paths"
    x: str = "year"
    x_label: str = "Year"
    x_max: float | None = None
    right_label: str = ""
    log: bool = False
    group: str | None = None
    where: dict[str, str] = field(default_factory=dict)  # keep the rows (and edges) with these values
    marks: dict[str, float] = field(default_factory=dict)  # labelled reference levels, such as a limit
    edges: str | None = None
    baseline: str | None = None


@dataclass(frozen=True)
class Chart:
    """One figure. A result's first chart becomes `figure.png`, and its report shows them all."""

    title: str
    panels: tuple[Panel, ...]
    caption: str = ""
    columns: int = 1
