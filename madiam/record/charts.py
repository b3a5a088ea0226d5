"""What a figure shows, as plain data that is stored with the result and drawn later."""

from dataclasses import dataclass, field
from typing import Literal

MOST_DEFAULT_PANELS = 6
BLUE, GREY = "#0072B2", "#a6a6a6"  # of a policy, and of its baseline


@dataclass(frozen=True)
class Line:
    """One column of a table, as it is drawn.

    Args:
        column: Its name.
        label: In the legend.
        factor: It is multiplied by this; 100 shows a share in percent.
        right_axis, dashed, markers: How it is drawn.
        steps: Whether it is held from each year to the next, as a control is.
        band: The columns of the lower and the upper edge of a fan.

    Example:
        >>> line = madiam.Line("saving", "Saving rate", factor=100, steps=True)
    """

    column: str
    label: str
    factor: float = 1.0
    right_axis: bool = False
    dashed: bool = False
    steps: bool = False
    markers: bool = False
    band: tuple[str, str] | None = None


@dataclass(frozen=True)
class Panel:
    """One pair of axes.

    Args:
        title, y_label, x_label, right_label: Its words. Put the units in the labels.
        lines: What is drawn.
        kind: "lines" draws each line against `x`. "bars" draws horizontal bars, labelled by `x`, in the table's
            order; a line with a `band` goes from edge to edge. "histogram" bins each line's column. "network" draws
            the rows of `table` as nodes (`name`, `x`, `y`, and the first line's column, blank for a transit node).
            "heatmap" has a cell for each `x` and `group`, and `right_label` names the group.
        table: The result's table that has the columns.
        x, x_max: The column along the horizontal axis, and its last value shown.
        log: Whether the scale of the values is logarithmic.
        group: A column, for each of whose values the lines are drawn once.
        where: Only rows and edges with these values are drawn.
        marks: Labelled reference levels, such as a limit.
        edges: For a network, the table of its lines (`from_node`, `to_node`, `flow_mw`, `congested`).
        baseline: The table of the run with no policy, whose first line on each axis is drawn in grey.
        y_range: Two values that the vertical axis of lines covers at least, so that panels can share a scale.
        names: What the rows of bars, or the groups of lines, are called, if not by their values in the table.
        colours: Of the lines, or of their groups, in order. Such as "#0072B2".

    Example:
        >>> panel = madiam.Panel("Warming", "K", (madiam.Line("warming_k", "Warming"),), marks={"Limit": 2})
    """

    title: str
    y_label: str
    lines: tuple[Line, ...]
    kind: Literal["lines", "bars", "histogram", "network", "heatmap"] = "lines"
    table: str = "paths"
    x: str = "year"
    x_label: str = "Year"
    x_max: float | None = None
    right_label: str = ""
    log: bool = False
    group: str | None = None
    where: dict[str, str] = field(default_factory=dict)
    marks: dict[str, float] = field(default_factory=dict)
    edges: str | None = None
    baseline: str | None = None
    y_range: tuple[float, float] | None = None
    names: dict[str, str] = field(default_factory=dict)
    colours: tuple[str, ...] = ()


@dataclass(frozen=True)
class Chart:
    """One figure. A result's first chart becomes figure.png, and its report shows them all.

    Args:
        title, caption: Above it and below it.
        panels: Its axes, row by row.
        columns: How many stand side by side.

    Example:
        >>> chart = madiam.Chart("Climate", (madiam.Panel("Warming", "K", (madiam.Line("warming_k", "Warming"),)),))
    """

    title: str
    panels: tuple[Panel, ...]
    caption: str = ""
    columns: int = 1
