"""Drawing a network: a value at each node, and flows along the lines."""

from dataclasses import dataclass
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
from madiam.report.series import Tables, select, shown_values
from madiam.report.style import COLOURS, FONT, INK, Legend

EDGE_COLUMNS = ["from_node", "to_node", "flow_mw", "congested"]
FREE, CONGESTED = "#A0A0A0", COLOURS[1]
SCALE = "YlGnBu"
MOST_NODES_NAMED = 60


@dataclass(frozen=True)
class Network:
    names: list[str]
    places: np.ndarray
    values: np.ndarray  # NaN at a transit node
    flows: list[tuple[int, int, float, bool]]  # each line's source, sink and flow, and whether it is congested
    scale: np.ndarray  # the values of the whole table, so that a colour means the same in all its panels

    @property
    def shares(self) -> np.ndarray:
        """Each place as a share of the map's width and height."""
        offsets, spans = self.places - self.places.min(axis=0), np.ptp(self.places, axis=0)
        return np.where(spans > 0, offsets / np.where(spans > 0, spans, 1), 0.5).round(4)

    @property
    def norm(self) -> Normalize:
        """The colour scale. Values that differ only by rounding must not span all of it."""
        low, high = np.nanmin(self.scale), np.nanmax(self.scale)
        slack = max(0.0, 0.02 * (np.nanmax(abs(self.scale)) or 1.0) - (high - low)) / 2
        return Normalize(low - slack, high + slack)

    @property
    def labels(self) -> list[tuple[list[str], Side]]:
        """Each node's lines of text, and the side on which they stand. A large network gets none."""
        if len(self.names) > MOST_NODES_NAMED:
            return []
        nodes = zip(self.names, self.values, strict=True)
        labels = [[name, number(value, 3)] if np.isfinite(value) else [name] for name, value in nodes]
        return list(zip(labels, label_sides(self.shares, labels, [flow[:2] for flow in self.flows]), strict=True))


def network_of(panel: Panel, nodes: pd.DataFrame, tables: Tables) -> Network:
    """Nodes that lack a place go on a circle, and each line runs in the direction of its flow."""
    names, places, flows = list(map(str, nodes["name"])), nodes[["x", "y"]].to_numpy(dtype=float), []
    if not np.isfinite(places).all():
        angles = np.linspace(0, 2 * np.pi, len(nodes), endpoint=False)
        places = np.column_stack([np.sin(angles), np.cos(angles)])
    edges = select(panel, tables, panel.edges, EDGE_COLUMNS)[EDGE_COLUMNS].values if panel.edges else ()
    for start, end, flow, congested in edges:
        if unknown := {str(start), str(end)} - set(names):
            raise InputError(f"A line of the network ends at {min(unknown)}, which is not among its nodes.")
        source, sink = (start, end) if flow >= 0 else (end, start)
        flows.append((names.index(str(source)), names.index(str(sink)), abs(float(flow)), bool(congested)))
    values, scale = (shown_values(rows, panel.lines[0].column, panel.lines[0]) for rows in (nodes, tables[panel.table]))
    return Network(names, places, values, flows, scale)


def draw_network(ax: Axes, panel: Panel, network: Network) -> Legend:
    legend, places, valued = _draw_edges(ax, network), network.places, np.isfinite(network.values)
    if not valued.all():
        x, y = places[~valued].T
        legend["Transit node"] = ax.scatter(x, y, s=22, c="white", edgecolors=INK, zorder=3)
    if valued.any():
        (x, y), values = places[valued].T, network.values[valued]
        dots = ax.scatter(x, y, s=130, c=values, cmap=SCALE, norm=network.norm, edgecolors=INK, zorder=3)
        bar = ax.figure.colorbar(dots, ax=ax, shrink=0.7, aspect=25, pad=0.02, format="%.4g")
        bar.set_label(panel.y_label or panel.lines[0].label, size=FONT, color=INK)
        bar.ax.tick_params(labelsize=FONT)
    halo = [withStroke(linewidth=2.5, foreground="white")]
    for place, has_value, (label, (right, up)) in zip(places, valued, network.labels, strict=False):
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


def network_view(network: Network) -> dict[str, Any]:
    """The network as the data that a page draws."""
    names, norm, nodes = network.names, network.norm, []
    for name, (x, y), value in zip(names, network.shares.tolist(), network.values.tolist(), strict=True):
        colour = to_hex(colormaps[SCALE](norm(value))) if np.isfinite(value) else None
        nodes.append({"name": name, "x": x, "y": y, "colour": colour, "text": number(value, 3) if colour else ""})
    edges = [
        {"from": names[source], "to": names[sink], "flow": round(flow, 1), "congested": congested}
        for source, sink, flow, congested in network.flows
    ]
    scale = {
        "ends": [number(end, 3) for end in (norm.vmin, norm.vmax)],
        "colours": [to_hex(colour) for colour in colormaps[SCALE](np.linspace(0, 1, 9))],
    }
    return {"nodes": nodes, "edges": edges, "labels": network.labels, "scale": scale}


def _draw_edges(ax: Axes, network: Network) -> Legend:
    if not network.flows:
        return {}
    largest = np.nanmax([flow for _, _, flow, _ in network.flows])
    for source, sink, flow, congested in network.flows:
        start, end = network.places[source], network.places[sink]
        colour, size = CONGESTED if congested else FREE, flow / (largest or 1.0)
        ax.plot(*np.array([start, end]).T, color=colour, linewidth=0.7 + 3 * size, zorder=2 if congested else 1)
        if size > 1e-6:
            tail, tip = (tuple(start + share * (end - start)) for share in (0.5, 0.56))
            head = {"arrowstyle": "-|>", "color": colour, "mutation_scale": 9 + 10 * size, "shrinkA": 0, "shrinkB": 0}
            ax.annotate("", tip, tail, arrowprops=head, zorder=2)
    legend: Legend = {f"Flow (widest: {largest:.0f} MW)": Line2D([], [], color=FREE, linewidth=2)}
    if any(congested for *_, congested in network.flows):
        legend["Congested"] = Line2D([], [], color=CONGESTED, linewidth=2)
    return legend
