"""Placing the labels of a map's nodes where they cross the fewest lines, nodes and other labels."""

from collections.abc import Sequence

import numpy as np

SIZE = np.array([250.0, 352.0])  # pixels of the narrowest map. Labels that fit there have more room on a wider one
MARGINS = np.array([58.0, 38.0])
LETTER, LINE, GAP = 6.6, 12.0, 9.0  # pixels
SIDES = [(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)]  # right and up; the first is preferred
ROUNDS = 3

Side = tuple[int, int]


def label_sides(places: np.ndarray, labels: Sequence[Sequence[str]], edges: Sequence[tuple[int, int]]) -> list[Side]:
    """`places` are shares of the map's width and height, and each label is its lines of text.

    Each label in turn takes its best side, given the others.
    """
    points = places * SIZE
    along = np.linspace(0, 1, 40)[:, None]
    lines = np.vstack([np.empty((0, 2)), *(points[a] + along * (points[b] - points[a]) for a, b in edges)])
    halves = np.array([[LETTER * max(map(len, label)), LINE * len(label)] for label in labels]) / 2

    def centre(node: int, side: Side) -> np.ndarray:
        return points[node] + np.array(side) * (halves[node] + GAP / np.hypot(*side))

    def cost(node: int, side: Side) -> float:
        middle, half = centre(node, side), halves[node]
        on_lines = (abs(lines - middle) < half + 1).all(axis=1).sum()
        on_nodes = np.delete((abs(points - middle) < half + GAP).all(axis=1), node).sum()
        on_labels = np.delete((abs(centres - middle) < half + halves).all(axis=1), node).sum()
        is_outside = (abs(middle - SIZE / 2) + half > SIZE / 2 + MARGINS).any()
        return float(on_lines + 50 * (on_nodes + on_labels + is_outside))

    sides = [SIDES[0]] * len(points)
    centres = np.full(points.shape, np.inf)
    for node in list(range(len(points))) * ROUNDS:
        sides[node] = min(SIDES, key=lambda side: cost(node, side))
        centres[node] = centre(node, sides[node])
    return sides
