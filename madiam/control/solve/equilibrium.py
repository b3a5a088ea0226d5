"""The fixed point of what a model takes as given: paths whose best reply brings about those same paths."""

from collections.abc import Callable
from dataclasses import replace
from itertools import product

import numpy as np

from madiam.control.nlp.compiled import Nlp
from madiam.control.nlp.layout import Numbers
from madiam.control.solve.solvers import Iterate

SETTLED = 1e-7  # the largest gap, over a quantity's largest value
MOST_ROUNDS = 40
MEMORY = 6  # rounds that Anderson's acceleration draws on
MOST_HALVINGS = 3
# Newton's method creeps where the objective is all but flat, so its replies can drift. IPOPT's stay put.
NEAR, MOST_STALLS = 1e-3, 2  # rounds that do no better than one with so small a gap, after which IPOPT alone replies


class Rounds:
    """Reply to the given paths, move them towards what comes about, and reply again until they agree."""

    def __init__(self, nlp: Nlp, numbers: Numbers, reply: Callable[[str, Iterate], Iterate | None]) -> None:
        """`reply` finds the optimum by a variant of the solver from a start, for the given paths in that start."""
        self._nlp, self._numbers, self._reply = nlp, numbers, reply
        self.count, self.gaps, self._stalls = 0, np.zeros(0), 0

    def settle(self, found: Iterate | None) -> Iterate | None:
        """The equilibrium, from a first reply. None if a reply fails, or the rounds do not settle."""
        layout = self._nlp.layout
        columns, rows = layout.givens
        history: list[tuple[np.ndarray, np.ndarray]] = []
        least = np.inf
        while found and self.count < MOST_ROUNDS:
            self.count += 1
            g = self._nlp.equilibrium_rows(found.x, found.lam_g, self._numbers)
            self.gaps = layout.given_gaps(found.x, g)
            if self.gaps.max() < SETTLED:
                return found
            if not np.isfinite(self.gaps).all():
                break
            if self._stalls < MOST_STALLS and least < min(NEAR, self.gaps.max()):
                self._stalls += 1
                history = history if self._stalls < MOST_STALLS else []
            least = min(least, self.gaps.max())
            history = [*history[-MEMORY:], (found.x[columns], g[rows])]
            found = self._moved(found, _anderson_step(history))
        return None

    def _moved(self, found: Iterate, step: np.ndarray) -> Iterate | None:
        """A shorter step if there is no reply to the whole one. It is quicker than a longer search."""
        first = "warm" if self._stalls < MOST_STALLS else "steady"
        for variant, halvings in product((first, "step"), range(MOST_HALVINGS + 1)):
            x = found.x.copy()
            x[self._nlp.layout.givens[0]] += step / 2**halvings
            if reply := self._reply(variant, replace(found, x=x, is_distant=False)):
                return reply
        return None

    def failure(self) -> str:
        name = self._nlp.structure.givens[int(np.nan_to_num(self.gaps, nan=np.inf).argmax())].name
        return (
            f"No equilibrium was found: after {self.count} rounds, '{name}' as it is taken as given still differs from "
            f"what comes about by {self.gaps.max():.2g} of its largest value. There may be none at these settings."
        )


def _anderson_step(history: list[tuple[np.ndarray, np.ndarray]]) -> np.ndarray:
    """To the mix of the last rounds' outcomes whose gaps cancel best. `history` has each round's paths and gaps."""
    paths, gaps = (np.array(part) for part in zip(*history, strict=True))
    sizes = np.maximum(np.abs(paths + gaps).max(axis=(0, 1)), np.abs(paths).max(axis=(0, 1)))
    relative = (gaps / np.where(sizes > 0, sizes, 1)).reshape(len(gaps), -1)
    weights = np.linalg.lstsq(np.diff(relative, axis=0).T, relative[-1], rcond=1e-10)[0]
    return gaps[-1] - np.tensordot(weights, np.diff(paths + gaps, axis=0), axes=1)
