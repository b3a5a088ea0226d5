"""The transmission network, with linearised (DC) power flow."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np


@dataclass(frozen=True)
class Network:
    """Nodes and lines. The zones come first among the nodes, and the first zone is the hub."""

    nodes: list[str]
    lines: list[str]
    start: np.ndarray  # node of each line; a flow from start to end is positive
    end: np.ndarray
    reactance: np.ndarray  # only ratios matter
    limit: np.ndarray  # MW, in either direction

    @cached_property
    def incidence(self) -> np.ndarray:
        """A[line, node]: +1 at the start and -1 at the end."""
        node = np.eye(len(self.nodes))
        return node[self.start] - node[self.end]

    @cached_property
    def flow_per_angle(self) -> np.ndarray:
        """B A without the hub's column, the hub's angle being zero. A typical line has a susceptance of one."""
        typical = np.median(self.reactance) if self.lines else 1.0
        return self.incidence[:, 1:] * (typical / self.reactance)[:, None]

    @cached_property
    def ptdf(self) -> np.ndarray:
        """PTDF[line, node] = B A (A' B A)^-1: the flow caused by sending one MW from the node to the hub."""
        A, BA = self.incidence[:, 1:], self.flow_per_angle
        return np.column_stack([np.zeros(len(self.lines)), np.linalg.solve(A.T @ BA, BA.T).T])

    @cached_property
    def hops(self) -> np.ndarray:
        """The fewest lines between each pair of nodes; infinite if they are not connected."""
        from scipy.sparse import csgraph

        touches = np.abs(self.incidence)
        return csgraph.shortest_path(touches.T @ touches, directed=False, unweighted=True)

    def layout(self) -> np.ndarray:
        """Positions [node, (x, y)] whose distances follow `hops`, by stress majorisation (SMACOF) from a circle."""
        count = len(self.nodes)
        turn = 2 * np.pi * np.arange(count) / count
        points = np.column_stack([np.cos(turn), np.sin(turn)])
        for _ in range(200):
            pull = self.hops / np.maximum(np.linalg.norm(points[:, None] - points, axis=2), 1e-9)
            points = (pull.sum(axis=1)[:, None] * points - pull @ points) / count
        return points.round(3)
