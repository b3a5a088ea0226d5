"""Drawing a network: a value at each node, and flows along the lines."""

from collections.abc import Collection
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import Normalize, to_hex
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke

from madiam.errors import InputError
from madiam.record.charts import Panel
from madiam.record.formatting import number
from madiam.report.labels import Side, label_sides
from madiam.report.style import COLOURS, FONT, INK, Legend

NODE_COLUMNS = ["name", "x", "y"]
EDGE_COLUMNS = ["from_node", "to_node", "flow_mw", "congested"]
FREE, CONGESTED = "#A0A0A0", COLOURS[1]
SCALE = "YlGnBu"
MOST_NODES_NAMED = 60


def draw_network(ax: Axes, panel: Panel, nodes: pd.DataFrame, edges: pd.DataFrame, scale: np.ndarray) -> Legend:
    """The colours span `scale`, the values of the whole table, so that they mean the same in all its panels."""
    places = _places(nodes)
    legend = _draw_edges(ax, dict(zip(map(str, nodes["name"]), places, strict=True)), edges)

    line = panel.lines[0]
    values = pd.to_numeric(nodes[line.column], errors="coerce").to_numpy(dtype=float) * line.factor
    valued = np.isfinite(values)
    if not valued.all():
        x, y = places[~valued].T
        legend["Transit node"] = ax.scatter(x, y, s=22, c="white", edgecolors=INK, zorder=3)
    if valued.any():
        _draw_values(ax, places[valued], values[valued], scale, panel.y_label or line.label)
    halo = [withStroke(linewidth=2.5, foreground="white")]
    for place, has_value, (label, (right, up)) in zip(places, valued, _labels(nodes, values, edges), strict=False):
        ax.annotate(
            "\n".join(label),
            tuple(place),
            xytext=tuple(np.array([right, up]) * (8 if has_value else 5) / np.hypot(right, up)),
            textcoords="offset points",
            ha=("right", "center", "left")[right + 1],
            va=("top", "center", "bottom")[up + 1],
            size=FONT - 1,
            color=INK if has_value else "#555555",
            weight="bold" if has_value else "normal",
            path_effects=halo,
        )
    ax.margins(0.12)
    ax.set_axis_off()
    return legend


def network_view(panel: Panel, nodes: pd.DataFrame, edges: pd.DataFrame, scale: np.ndarray) -> dict[str, Any]:
    """The same for a page, with each place as a share of the map's width and height."""
    line, names, norm = panel.lines[0], list(map(str, nodes["name"])), _norm(scale)
    values = pd.to_numeric(nodes[line.column], errors="coerce").to_numpy(dtype=float) * line.factor
    colours = [to_hex(colormaps[SCALE](norm(value))) if np.isfinite(value) else None for value in values]
    return {
        "nodes": [
            {"name": name, "x": x, "y": y, "colour": colour, "text": number(value, 3) if colour else ""}
            for name, (x, y), value, colour in zip(
                names, _shares(nodes).tolist(), values.tolist(), colours, strict=True
            )
        ],
        "edges": [
            {"from": source, "to": sink, "flow": round(flow, 1), "congested": congested}
            for source, sink, flow, congested in _flows(edges, names)
        ],
        "labels": _labels(nodes, values, edges),
        "scale": {
            "ends": [number(end, 3) for end in (norm.vmin, norm.vmax)],
            "colours": [to_hex(colour) for colour in colormaps[SCALE](np.linspace(0, 1, 9))],
        },
    }


def _labels(nodes: pd.DataFrame, values: np.ndarray, edges: pd.DataFrame) -> list[tuple[list[str], Side]]:
    """Each node's lines of text, and the side on which they stand. A large network gets none."""
    if len(nodes) > MOST_NODES_NAMED:
        return []
    names = list(map(str, nodes["name"]))
    labels = [[name, number(x, 3)] if np.isfinite(x) else [name] for name, x in zip(names, values, strict=True)]
    pairs = [(names.index(source), names.index(sink)) for source, sink, *_ in _flows(edges, names)]
    return list(zip(labels, label_sides(_shares(nodes), labels, pairs), strict=True))


def _shares(nodes: pd.DataFrame) -> np.ndarray:
    places = _places(nodes)
    spans = np.ptp(places, axis=0)
    return np.where(spans > 0, (places - places.min(axis=0)) / np.where(spans > 0, spans, 1), 0.5).round(4)


def _places(nodes: pd.DataFrame) -> np.ndarray:
    places = nodes[["x", "y"]].to_numpy(dtype=float)
    if np.isfinite(places).all():
        return places
    angles = np.linspace(0, 2 * np.pi, len(nodes), endpoint=False)
    return np.column_stack([np.sin(angles), np.cos(angles)])


def _norm(scale: np.ndarray) -> Normalize:
    """Values that differ only by rounding must not span the whole colour scale."""
    low, high = np.nanmin(scale), np.nanmax(scale)
    slack = max(0.0, 0.02 * (np.nanmax(abs(scale)) or 1.0) - (high - low)) / 2
    return Normalize(low - slack, high + slack)


def _flows(edges: pd.DataFrame, nodes: Collection[str]) -> list[tuple[str, str, float, bool]]:
    """Each line in the direction of its flow."""
    if edges.empty:
        return []
    if unknown := {*map(str, edges["from_node"]), *map(str, edges["to_node"])} - set(nodes):
        raise InputError(f"A line of the network ends at {min(unknown)}, which is not among its nodes.")
    found = []
    for start, end, flow, congested in edges[EDGE_COLUMNS].itertuples(index=False):
        source, sink = (start, end) if flow >= 0 else (end, start)
        found.append((str(source), str(sink), abs(float(flow)), bool(congested)))
    return found


def _draw_values(ax: Axes, places: np.ndarray, values: np.ndarray, scale: np.ndarray, label: str) -> None:
    x, y = places.T
    dots = ax.scatter(x, y, s=130, c=values, cmap=SCALE, norm=_norm(scale), edgecolors=INK, zorder=3)
    bar = ax.figure.colorbar(dots, ax=ax, shrink=0.7, aspect=25, pad=0.02, format="%.4g")
    bar.set_label(label, size=FONT, color=INK)
    bar.ax.tick_params(labelsize=FONT)


def _draw_edges(ax: Axes, places: dict[str, np.ndarray], edges: pd.DataFrame) -> Legend:
    if edges.empty:
        return {}
    largest = edges["flow_mw"].abs().max()
    for source, sink, flow, congested in _flows(edges, places):
        start, end = places[source], places[sink]
        colour, size = CONGESTED if congested else FREE, flow / (largest or 1.0)
        ax.plot(*np.array([start, end]).T, color=colour, linewidth=0.7 + 3 * size, zorder=2 if congested else 1)
        if size > 1e-6:
            tail, tip = (tuple(start + share * (end - start)) for share in (0.5, 0.56))
            head = {"arrowstyle": "-|>", "color": colour, "mutation_scale": 9 + 10 * size, "shrinkA": 0, "shrinkB": 0}
            ax.annotate("", tip, tail, arrowprops=head, zorder=2)
    legend: Legend = {f"Flow (widest: {largest:.0f} MW)": Line2D([], [], color=FREE, linewidth=2)}
    if edges["congested"].any():
        legend["Congested"] = Line2D([], [], color=CONGESTED, linewidth=2)
    return legend
