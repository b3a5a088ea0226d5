"""Automatic scaling of the variables, the rows and the objective, whatever the units of the model.

A declaration's own scales are kept wherever they are roughly right. Where one is off by orders of magnitude, the
solver's tolerances would mean nothing: any plan is optimal to 1e-9 if the objective is of the order of 1e-14.
"""

from dataclasses import dataclass

import casadi as ca
import numpy as np

from madiam.control.nlp.compiled import Nlp
from madiam.control.nlp.evaluation import at_points, evaluate, nonzero_indices
from madiam.control.nlp.layout import Numbers
from madiam.control.nlp.symbols import column

SIZES = (1e-2, 1e3)  # of a variable or a row, within which its scale is left alone
OBJECTIVE_SIZES, OBJECTIVE_SIZE = (1.0, 1e6), 1e2  # the same for the objective, and what it is brought to
SUSPECT = 1e-6  # a variable below this may be nothing but rounding
IDLE = 1e-3  # a variable this far below what could move it is zero but for noise
# Regularisation adds the same curvature to every variable, which freezes those of heavily discounted years.
# Their variables and rows are therefore shrunk by this power of the discount factor, down to the model's floor.
SHRINK_POWER = 0.35


@dataclass(frozen=True)
class Scaling:
    """What to divide by: for each variable of the model, each kind of row, and the objective."""

    variables: np.ndarray
    rows: np.ndarray
    objective: float = 1.0

    @property
    def is_plain(self) -> bool:
        return self.objective == 1 and (self.variables == 1).all() and (self.rows == 1).all()


class Scaler:
    """`columns` and `rows` say which entry of a scaling each of the NLP's variables and rows takes."""

    def __init__(self, nlp: Nlp) -> None:
        model, layout = nlp.structure, nlp.layout
        self._nlp, place = nlp, {id(variable): i for i, variable in enumerate(model.variables)}
        self.columns, self.rows = np.zeros(layout.width, int), np.zeros(layout.height, int)
        for items, indices in (
            (model.states, layout.knots),
            (model.states, layout.inner_states),
            (model.controls, layout.controls),
            (model.helds, layout.helds),
            (nlp.symbols.start_algebraics, layout.start_algebraics),
            (nlp.symbols.algebraics, layout.inner_algebraics),
        ):
            self.columns[indices] = [place[id(item)] for item in items]
        # A row that gives a variable has that variable's unit. Others have their own.
        owners: list[int] = []
        subjects: list[int] = []  # the variable that each kind of row determines, if any
        for points in layout.all_points:
            self.rows[points.rows] = len(owners) + np.arange(points.block.height)
            owners += [-1 if item is None else place[id(item)] for item in points.block.defines]
            subjects += [place.get(id(item), -1) for item in points.block.subjects]
        self._owners, self._subjects = np.array(owners, int), np.array(subjects, int)
        self.plain = Scaling(np.ones(len(place)), np.ones(len(owners)))
        self._controls = len(model.states) + np.arange(len(model.controls))
        guesses = column(0.0 if control.decode else control.start / control.scale for control in model.controls)
        self._guesses = ca.Function("guesses", [nlp.symbols.context], [guesses])
        self._shrink = None
        if model.discount is not None:
            shrink = ca.fmax(model.discount**SHRINK_POWER, model.scaling_floor)
            self._shrink = ca.Function("shrink", [nlp.symbols.context], [shrink])

    def fitted(self, scaling: Scaling, w: np.ndarray, numbers: Numbers) -> Scaling:
        """A scaling that fits this point: the given one, with each factor replaced that is far off."""
        variables, rows, objective = self._sizes(self._without_rounding(w, numbers), numbers)
        if self._shrink and (is_large := variables > SIZES[1] * scaling.variables).any():
            # One that outgrows its scale only in years that hardly count is still of a fit size for the solver.
            shrunk = self.largest(np.nan_to_num(w) * self.factors(numbers, scaling)[0])
            variables = np.where(is_large & (shrunk > SIZES[0]) & (shrunk < SIZES[1]), scaling.variables, variables)
        variables, rows = _mended(scaling.variables, variables, SIZES), _mended(scaling.rows, rows, SIZES)
        objective = _mended(np.array(scaling.objective), np.array(objective), OBJECTIVE_SIZES, OBJECTIVE_SIZE).item()
        return self._changed(scaling, variables, rows, objective)

    def for_warm_start(self, scaling: Scaling, w: np.ndarray) -> Scaling:
        """A variable that was scaled while it was near zero gets its declared scale back, once it has grown."""
        has_grown = (scaling.variables < 1) & (self.largest(w) >= SIZES[0])
        return self._changed(scaling, np.where(has_grown, 1.0, scaling.variables), scaling.rows, scaling.objective)

    def _changed(self, scaling: Scaling, variables: np.ndarray, rows: np.ndarray, objective: float) -> Scaling:
        """With these factors, or the very same object if none differs. A row that gives a variable takes its factor."""
        rows = np.where(self._owners < 0, rows, variables[self._owners])
        if objective == scaling.objective and (variables == scaling.variables).all() and (rows == scaling.rows).all():
            return scaling
        return Scaling(variables, rows, objective)

    def factors(self, numbers: Numbers, scaling: Scaling) -> tuple[np.ndarray, np.ndarray]:
        """The factors that turn the NLP's variables and rows into the solver's."""
        layout = self._nlp.layout
        s, r = np.ones(layout.width), np.ones(layout.height)
        for points in layout.all_points if self._shrink else ():
            shrink = at_points(self._shrink, points.context(numbers.parameters, numbers.probabilities))[0]
            s[points.columns], r[points.rows] = shrink, shrink
        return s / scaling.variables[self.columns], r / scaling.rows[self.rows]

    def largest(self, w: np.ndarray) -> np.ndarray:
        """Each variable's largest absolute value."""
        return _largest(self.columns, np.abs(w), self.plain.variables.size)

    def _without_rounding(self, w: np.ndarray, numbers: Numbers) -> np.ndarray:
        """A variable that nothing moves is left with rounding errors. It is zero if zero solves its equation."""
        w = np.nan_to_num(w, posinf=0, neginf=0)
        sizes, owned = self.largest(w), self._subjects >= 0
        is_suspect = (sizes > 0) & (sizes < SUSPECT) & np.isin(np.arange(sizes.size), self._subjects)
        if not is_suspect.any():
            return w
        zeroed = np.where(is_suspect[self.columns] & (numbers.lbx < numbers.ubx), 0, w)
        by_row = _largest(
            self.rows, _finite(evaluate(self._nlp.transcription.values, zeroed, numbers.p)[1]), owned.size
        )
        is_zero = _largest(self._subjects[owned], by_row[owned], sizes.size) == 0
        return np.where(is_zero[self.columns], zeroed, w)

    def _sizes(self, w: np.ndarray, numbers: Numbers) -> tuple[np.ndarray, np.ndarray, float]:
        """The sizes of the variables, the rows and the objective. Zero stands for one that cannot be told."""
        functions, layout = self._nlp.transcription, self._nlp.layout
        derivatives = _finite(evaluate(functions.jacobian, w, numbers.p)[1])
        sizes, (i, j) = self.largest(w), nonzero_indices(functions.jacobian)
        is_other = self.columns[j] != self._owners[self.rows[i]]

        def effects() -> np.ndarray:
            """By kind of row: the usual effect on it of the other variables, at their sizes."""
            by_row = _largest(i, is_other * derivatives * sizes[self.columns[j]], layout.height)
            felt = by_row > 0
            logs = np.bincount(self.rows[felt], np.log(by_row[felt]), self._owners.size)
            counts = np.bincount(self.rows[felt], minlength=self._owners.size)
            return np.exp(logs / np.maximum(counts, 1)) * (counts > 0)

        # A variable that stays at zero is as large as what could move it.
        could = np.zeros(sizes.size)
        could[self._controls] = self._control_ranges(numbers)
        is_idle = np.zeros(sizes.size, bool)
        steps = np.where(np.arange(sizes.size) < layout.nodes.shape[2], layout.firsts[-1], 1)  # a state adds them up
        for attempt in range(sizes.size + 1):
            newly = (sizes < IDLE * could) & ~is_idle
            if attempt and not newly.any():
                break
            sizes, is_idle = np.where(newly, could * steps, sizes), is_idle | newly
            rows = effects()
            could = _largest(self._owners[self._owners >= 0], rows[self._owners >= 0], sizes.size)

        here = np.where(is_idle[self.columns], sizes[self.columns], np.abs(w))
        here[layout.nodes[:, -1]] = sizes[self.columns[layout.nodes[:, -1]]]  # a target at the end is often zero
        gradient = _finite(evaluate(functions.gradient, w, numbers.p)[1])
        curvature = sum(
            at_points(points.block.curvature, w[points.columns], constants, here[points.columns])[0].sum()
            for points, constants in zip(layout.all_points, numbers.constants, strict=True)
        )
        return sizes, rows, gradient @ here + curvature

    def _control_ranges(self, numbers: Numbers) -> np.ndarray:
        """The size of each control's guess, or else of its bounds, but at most its declared scale."""
        layout = self._nlp.layout
        context = layout.start.context(numbers.parameters, numbers.probabilities)
        guesses = _finite(at_points(self._guesses, context)[0]).max(axis=(0, 1))
        bounds = np.maximum(np.abs(numbers.lbx), np.abs(numbers.ubx))[layout.controls].max(axis=(0, 1))
        return np.where(guesses > 0, guesses, np.minimum(bounds, 1))


def _largest(kinds: np.ndarray, values: np.ndarray, count: int) -> np.ndarray:
    largest = np.zeros(count)
    np.maximum.at(largest, kinds, values)
    return largest


def _finite(values: np.ndarray) -> np.ndarray:
    return np.where(np.isfinite(values), np.abs(values), 0)


def _mended(scales: np.ndarray, sizes: np.ndarray, band: tuple[float, float], aim: float = 1.0) -> np.ndarray:
    """Powers of two, by which dividing is exact."""
    is_off = (sizes > 1e-200) & (sizes < 1e200) & ((sizes < band[0] * scales) | (sizes > band[1] * scales))
    return np.where(is_off, 2.0 ** np.round(np.log2(np.where(is_off, sizes, aim) / aim)), scales)
