"""Where each variable and each row sits in the NLP, for one state of the world or a tree of them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from madiam.control.declaration import Constraint, Variable
from madiam.control.nlp.blocks import Block, Blocks
from madiam.control.nlp.symbols import Symbols
from madiam.errors import InputError

MOST_VARIABLES = 500_000
LEAST_GIVEN = 1e-6  # of its scale. A smaller given path may be nothing but rounding


@dataclass(frozen=True)
class Points:
    """A block at all of its points. `columns` and `rows` have the axes branch, point, entry."""

    block: Block
    columns: np.ndarray
    rows: np.ndarray
    times: np.ndarray  # for each point: t, t_start, dt, its weight in the objective, and the length of its element

    @property
    def count(self) -> int:
        return self.columns.shape[0] * self.columns.shape[1]

    def context(self, parameters: np.ndarray, probabilities: np.ndarray) -> np.ndarray:
        context = np.empty((*self.columns.shape[:2], 5 + parameters.shape[1]))
        context[..., :5] = self.times
        context[..., 3] *= probabilities[:, None]
        context[..., 5:] = parameters[:, None]
        return context


@dataclass(frozen=True)
class Numbers:
    """What makes the NLP one particular problem."""

    parameters: np.ndarray  # by branch
    probabilities: np.ndarray
    constants: list[np.ndarray]  # for each of the layout's `all_points`
    lbx: np.ndarray
    ubx: np.ndarray
    lbg: np.ndarray
    ubg: np.ndarray
    fence: np.ndarray  # the lower bounds of the search, which are never below `lbx`

    @cached_property
    def p(self) -> np.ndarray:
        return np.concatenate([constants.ravel() for constants in self.constants])

    @property
    def arrays(self) -> list[np.ndarray]:
        bounds = [self.lbx, self.ubx, self.lbg, self.ubg, self.fence]
        return [self.parameters, self.probabilities, *self.constants, self.p, *bounds]

    def with_fixed(self, columns: np.ndarray, w: np.ndarray) -> "Numbers":
        """The same problem, with these variables fixed where `w` has them."""
        lbx, ubx, fence = self.lbx.copy(), self.ubx.copy(), self.fence.copy()
        lbx[columns] = ubx[columns] = fence[columns] = w[columns]
        return replace(self, lbx=lbx, ubx=ubx, fence=fence)


@dataclass(frozen=True)
class Site:
    """A named variable or constraint: its indices by branch and point, and the year of each point."""

    item: Variable | Constraint
    indices: np.ndarray
    years: np.ndarray

    @property
    def is_row(self) -> bool:
        return isinstance(self.item, Constraint)

    def bounds(self, numbers: Numbers) -> tuple[np.ndarray, np.ndarray]:
        lower, upper = (numbers.lbg, numbers.ubg) if self.is_row else (numbers.lbx, numbers.ubx)
        return lower[self.indices], upper[self.indices]


class Layout:
    """Index arrays have the axes branch, interval or node, (collocation point,) entry.

    The branches share their controls over the first `shared` intervals. `settled_controls` precede a surprise.
    Each interval has some `elements`, over each of which the states are one polynomial. So the arrays of
    collocation points run over elements, and `knots` are the elements' ends.
    """

    def __init__(
        self, symbols: Symbols, blocks: Blocks, branches: int = 1, shared: int = 0, elements: Sequence[int] = ()
    ) -> None:
        model = self.model = symbols.model
        grid, self.algebraics, self.branches = model.grid, symbols.algebraics, branches
        n, degree, nx = grid.intervals, grid.degree or 0, len(model.states)
        self.width = self.height = 0
        self.elements = np.array(elements or [1] * n)
        self.firsts, owner = np.r_[0, self.elements.cumsum()], np.arange(n).repeat(self.elements)
        m = owner.size
        self.knots = self._columns(branches, m + 1, nx)
        self.nodes = self.knots[:, self.firsts]
        between = self._columns(branches, m, max(degree - 1, 0), nx)
        # Radau's last point is the interval's end.
        self.inner_states = np.concatenate([between, self.knots[:, 1:, None]], axis=2)[:, :, :degree]
        common = self._columns(1, shared, len(model.controls)).repeat(branches, axis=0)
        self.controls = np.concatenate([common, self._columns(branches, n - shared, len(model.controls))], axis=1)
        self.settled_controls = self.controls[0, : grid.intervals_before(model.surprise_year or -np.inf)]
        self.helds = self._columns(branches, n + 1, len(model.helds))  # the first is the value before the start
        self.start_algebraics = self._columns(branches, n, len(symbols.start_algebraics))
        self.inner_algebraics = self._columns(branches, m, degree, len(symbols.algebraics))

        constant = np.concatenate([self.controls, self.helds[:, 1:], self.helds[:, :-1]], axis=2)
        t, dt = np.array(grid.times[:-1]), grid.steps
        self.start = self._points(
            blocks.start, [self.nodes[:, :-1], constant, self.start_algebraics], np.c_[t, t, dt, dt, dt]
        )
        fractions, weights, _ = grid.radau
        h = (dt / self.elements)[owner]
        begin = t[owner] + h * (np.arange(m) - self.firsts[owner])
        begin, t_k, dt_k, h = (array.repeat(degree) for array in (begin, t[owner], dt[owner], h))
        self.inner = self._points(
            blocks.inner,
            [self.inner_states, constant[:, owner, None].repeat(degree, axis=2), self.inner_algebraics],
            np.c_[begin + h * np.tile(fractions, m), t_k, dt_k, h * np.tile(weights, m), h],
        )
        last = self.start_algebraics[:, -1:] if grid.discrete else self.inner_algebraics[:, -1:, -1]
        self.end = self._points(
            blocks.end,
            [self.nodes[:, -1:], constant[:, -1:], last[..., : len(symbols.start_algebraics)]],
            np.array([[grid.times[-1], t[-1], dt[-1], 1.0, dt[-1]]]),
        )
        self.all_points = [points for points in (self.start, self.inner, self.end) if points.count]

    @cached_property
    def motion_rows(self) -> np.ndarray:
        """The collocation rows, with the axes of `inner_states`."""
        return self.inner.rows[..., : self.nodes.shape[2]].reshape(self.inner_states.shape)

    @cached_property
    def givens(self) -> tuple[np.ndarray, np.ndarray]:
        """The columns of what is taken as given, and the rows that define it, each by point and quantity."""
        model = self.model
        own = np.flatnonzero([variable.is_given for variable in model.implicits])
        # In a block's equations the implicit ones follow those of motion and of held values.
        before = len(model.helds) + len(model.states) * model.grid.discrete
        columns, rows = [self.start_algebraics[..., own]], [self.start.rows[..., before + own]]
        if not model.grid.discrete:
            columns.append(self.inner_algebraics[..., own].reshape(self.branches, len(self.inner.times), own.size))
            rows.append(self.inner.rows[..., len(model.states) + own])
        return np.vstack([*np.concatenate(columns, axis=1)]), np.vstack([*np.concatenate(rows, axis=1)])

    @cached_property
    def given_prices(self) -> tuple[np.ndarray, np.ndarray]:
        """The part of `givens` that depends on shadow prices."""
        own = np.flatnonzero([variable.from_prices is not None for variable in self.model.givens])
        return self.givens[0][:, own], self.givens[1][:, own]

    def frozen(self, numbers: Numbers, w: np.ndarray) -> Numbers:
        """The problem of one who takes the given paths as `w` has them: they are fixed, and their rows bind nobody."""
        columns, rows = self.givens
        if not columns.size:
            return numbers
        lbg, ubg = numbers.lbg.copy(), numbers.ubg.copy()
        lbg[rows], ubg[rows] = -np.inf, np.inf
        return replace(numbers.with_fixed(columns, w), lbg=lbg, ubg=ubg)

    def given_residuals(self, w: np.ndarray, g: np.ndarray) -> np.ndarray:
        """The fixed-point residual of each given path: how far it is from what comes about, over its largest value."""
        columns, rows = self.givens
        sizes = np.maximum(np.abs(w[columns]), np.abs(w[columns] + g[rows])).max(axis=0)
        return np.abs(g[rows]).max(axis=0) / np.maximum(sizes, LEAST_GIVEN)

    def linear_part(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Rows, columns and values: minus the next state, or minus the derivative of the collocation polynomial."""
        if self.model.grid.discrete:
            following = self.nodes[:, 1:]
            return self.start.rows[..., : following.shape[2]].ravel(), following.ravel(), -np.ones(following.size)
        knots = np.concatenate([self.knots[:, :-1, None], self.inner_states], axis=2)
        derivatives = self.model.grid.radau[2]
        rows, columns, values = np.broadcast_arrays(
            self.motion_rows[:, :, None], knots[:, :, :, None], -derivatives[..., None]
        )
        return rows.ravel(), columns.ravel(), values.ravel()

    @cached_property
    def sites(self) -> list[Site]:
        model, grid = self.model, self.model.grid
        start_years, inner_years, end_years = (
            grid.first_year + p.times[:, 0] for p in (self.start, self.inner, self.end)
        )
        if grid.discrete:
            evolving = [(model.states, self.nodes[:, 1:], start_years + grid.steps)]
            evolving += [(self.algebraics, self.start_algebraics, start_years)]
        else:
            evolving = [(model.states, self.inner_states, inner_years)]
            evolving += [(self.algebraics, self.inner_algebraics, inner_years)]
        groups: list[tuple] = [
            (model.controls, self.controls, start_years),
            (model.helds, self.helds[:, 1:], start_years),
            *evolving,
        ]
        for points, years in ((self.start, start_years), (self.inner, inner_years), (self.end, end_years)):
            groups.append((points.block.constraints, points.rows[..., points.block.equalities :], years))
        return [
            Site(item, indices[..., i].reshape(self.branches, -1), years)
            for items, indices, years in groups
            for i, item in enumerate(items)
        ]

    def _columns(self, *shape: int) -> np.ndarray:
        first, self.width = self.width, self.width + int(np.prod(shape))
        if self.width > MOST_VARIABLES:
            raise InputError(
                f"This problem has more than {MOST_VARIABLES:,} variables, which is the limit. "
                "Take a longer time.step, a lower time.degree or fewer states of the world."
            )
        return np.arange(first, self.width).reshape(shape)

    def _points(self, block: Block, groups: list[np.ndarray], times: np.ndarray) -> Points:
        joined = np.concatenate(groups, axis=-1)
        columns = joined.reshape(self.branches, len(times), joined.shape[-1])
        shape = (self.branches, len(times), block.height)
        first, self.height = self.height, self.height + int(np.prod(shape))
        return Points(block, columns, np.arange(first, self.height).reshape(shape), times)
