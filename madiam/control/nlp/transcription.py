"""The NLP: blocks mapped over their points, with exact sparse derivatives put together from theirs."""

from functools import cached_property

import casadi as ca
import numpy as np

from madiam.control.nlp.evaluation import at_points, nonzero_indices
from madiam.control.nlp.layout import Layout, Numbers
from madiam.control.nlp.symbols import Symbols, column, scales
from madiam.control.nlp.vectorised import vectorised


class Transcription:
    """The NLP's functions and their derivatives. The NLP minimises minus the model's objective."""

    def __init__(self, symbols: Symbols, layout: Layout) -> None:
        self.layout, model = layout, symbols.model
        first = [*model.states, *model.helds]
        initial = column(0.0 if v.start is None else v.start for v in first) / scales(first)
        self._initial = ca.Function("initial", [symbols.context], [initial])
        self._is_given = np.array([variable.start is not None for variable in first])

        sizes = [points.count * points.block.c.numel() for points in layout.all_points]
        self._w, self._p = ca.MX.sym("w", layout.width), ca.MX.sym("p", sum(sizes))
        self._arguments = [
            (
                ca.reshape(self._w[points.columns.ravel().tolist()], points.columns.shape[2], points.count),
                ca.reshape(constants, points.block.c.numel(), points.count),
            )
            for points, constants in zip(layout.all_points, ca.vertsplit(self._p, _offsets(sizes)), strict=True)
        ]
        self._linear = layout.linear_part()
        rows, columns, values = self._linear
        linear = _assemble(rows, columns, ca.MX(ca.DM(values.tolist())), (layout.height, layout.width))
        self._linear_rows = ca.mtimes(linear, self._w)
        self._f = ca.sum1(self._mapped("cost")[0])
        self._g = self._mapped("rows")[0] + self._linear_rows
        self.nlp = {"x": self._w, "p": self._p, "f": self._f, "g": self._g}
        self.objective = ca.Function("objective", [self._w, self._p], [self._f])
        self.rows = ca.Function("rows", [self._w, self._p], [self._g])
        self.values = ca.Function("values", [self._w, self._p], [self._f, self._g])

    @cached_property
    def gradient(self) -> ca.Function:
        return ca.Function("gradient", [self._w, self._p], self._gradient)

    @cached_property
    def jacobian(self) -> ca.Function:
        return ca.Function("jacobian", [self._w, self._p], self._jacobian)

    @cached_property
    def derivatives(self) -> dict[str, ca.Function]:
        """As `casadi.nlpsol` takes them. IPOPT never reads the values that come first, so they are left empty."""
        first = {"grad_f": self._gradient[1], "jac_g": self._jacobian[1]}
        functions = {
            name: ca.Function(name, [self._w, self._p], [ca.MX(), derivatives]) for name, derivatives in first.items()
        }
        return functions | {"hess_lag": self.hessian}

    @cached_property
    def _gradient(self) -> list[ca.MX]:
        columns = [p.columns[..., p.block.cost_and_gradient.sparsity_out(1).get_col()] for p in self.layout.all_points]
        rows, (costs, derivatives) = _joined(columns), self._mapped("cost_and_gradient")
        return [ca.sum1(costs), ca.densify(_assemble(rows, np.zeros_like(rows), derivatives, (self.layout.width, 1)))]

    @cached_property
    def _jacobian(self) -> list[ca.MX]:
        layout = self.layout
        rows, columns, values = ([part] for part in self._linear)
        for points in layout.all_points:
            i, j = points.block.rows_and_jacobian.sparsity_out(1).get_triplet()
            rows.append(points.rows[..., i])
            columns.append(points.columns[..., j])
        g, derivatives = self._mapped("rows_and_jacobian")
        entries, shape = ca.vertcat(ca.DM(values[0].tolist()), derivatives), (layout.height, layout.width)
        return [g + self._linear_rows, _assemble(_joined(rows), _joined(columns), entries, shape)]

    @cached_property
    def hessian(self) -> ca.Function:
        """The upper triangle of the Lagrangian's Hessian."""
        layout = self.layout
        sigma, lam = ca.MX.sym("sigma"), ca.MX.sym("lam", layout.height)
        multipliers = ca.vertsplit(lam, _offsets([points.rows.size for points in layout.all_points]))
        rows, columns, entries = [], [], []
        for points, arguments, own in zip(layout.all_points, self._arguments, multipliers, strict=True):
            i, j = (points.columns[..., index] for index in points.block.hessian.sparsity_out(0).get_triplet())
            rows.append(np.minimum(i, j))
            columns.append(np.maximum(i, j))
            own = ca.reshape(own, points.block.height, points.count)
            entries.append(ca.vec(vectorised(points.block.hessian, points.count)(*arguments, sigma, own)))
        hessian = _assemble(_joined(rows), _joined(columns), ca.vertcat(*entries), (layout.width, layout.width))
        return ca.Function("hessian", [self._w, self._p, sigma, lam], [hessian])

    def lagrangian_gradient(self, gradient: np.ndarray, jacobian: np.ndarray, lam: np.ndarray) -> np.ndarray:
        """The gradient of the Lagrangian, without the bounds' part."""
        rows, columns = nonzero_indices(self.jacobian)
        return gradient + np.bincount(columns, lam[rows] * jacobian, gradient.size)

    def initial_values(self, parameters: np.ndarray) -> np.ndarray:
        """The scaled states and held values at the start, by branch."""
        return at_points(self._initial, self.layout.start.context(parameters, np.ones(len(parameters)))[:, 0])[0]

    def numbers(self, parameters: np.ndarray, probabilities: np.ndarray, past: np.ndarray | None = None) -> Numbers:
        """`past` holds scaled controls that are settled, for the first intervals."""
        layout = self.layout
        lbx, ubx = np.full(layout.width, -np.inf), np.full(layout.width, np.inf)
        lbg, ubg = np.empty(layout.height), np.empty(layout.height)
        constants, fence = [], lbx.copy()
        for points in layout.all_points:
            context = points.context(parameters, probabilities)
            own, lower, upper, own_fence, *row_bounds = at_points(points.block.prepare, context)
            np.maximum.at(fence, points.columns.ravel(), own_fence.ravel())
            constants.append(own)
            np.maximum.at(lbx, points.columns.ravel(), lower.ravel())
            np.minimum.at(ubx, points.columns.ravel(), upper.ravel())
            lbg[points.rows], ubg[points.rows] = row_bounds
        if past is not None:
            # Bounds that held in the past would now repeat what the settled controls imply.
            settled = layout.helds[:, : len(past) + 1]
            lbx[settled], ubx[settled] = -np.inf, np.inf
            fence[layout.inner_states[:, : len(past)]] = -np.inf
            lbx[layout.controls[:, : len(past)]] = ubx[layout.controls[:, : len(past)]] = past
        first = np.concatenate([layout.nodes[:, 0], layout.helds[:, 0]], axis=1)[:, self._is_given]
        lbx[first] = ubx[first] = self.initial_values(parameters)[:, self._is_given]
        fence = np.where(fence < ubx, np.maximum(fence, lbx), lbx)
        return Numbers(parameters, probabilities, constants, lbx, ubx, lbg, ubg, fence)

    def _mapped(self, name: str) -> list[ca.MX]:
        """The nonzeros of each result of one of the blocks' functions, at every point."""
        pairs = zip(self.layout.all_points, self._arguments, strict=True)
        by_kind = [vectorised(getattr(points.block, name), points.count).call(list(own)) for points, own in pairs]
        return [ca.vertcat(*map(ca.vec, parts)) for parts in zip(*by_kind, strict=True)]


def _offsets(sizes: list[int]) -> list[int]:
    return np.cumsum([0, *sizes]).tolist()


def _joined(parts: list[np.ndarray]) -> np.ndarray:
    return np.concatenate([part.ravel() for part in parts])


def _assemble(rows: np.ndarray, columns: np.ndarray, entries: ca.MX, shape: tuple[int, int]) -> ca.MX:
    """A sparse matrix in which entries at the same place add up."""
    if not rows.size:
        return ca.MX(*shape)
    indices, first, target = np.unique(columns * shape[0] + rows, return_index=True, return_inverse=True)
    starts = np.searchsorted(indices // shape[0], np.arange(shape[1] + 1))
    pattern = ca.Sparsity(*shape, starts.tolist(), (indices % shape[0]).tolist())
    sums, further = entries.nz[first.tolist()], np.delete(np.arange(rows.size), first)
    if count := further.size:
        adder = ca.DM.ones(ca.Sparsity(indices.size, count, list(range(count + 1)), target[further].tolist()))
        sums = ca.mac(adder, entries.nz[further.tolist()], sums)
    return ca.sparsity_cast(sums, pattern)
