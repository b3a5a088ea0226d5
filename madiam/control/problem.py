"""A model ready to be solved, and its solution. This is the engine as studies see it."""

from __future__ import annotations

import copy
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import count
from math import inf, isfinite
from typing import Any

import numpy as np

from madiam.compat import MOVED_TO_NLP, PROBLEM_METHODS
from madiam.control.declaration import FURTHER_STARTS, Declaration
from madiam.control.nlp.compiled import Nlp, recent, shared
from madiam.control.nlp.evaluation import IN_TURN, at_points
from madiam.control.nlp.layout import Layout, Numbers
from madiam.control.solve.attempts import Request
from madiam.control.solve.failures import refuse_start_outside
from madiam.control.solve.infeasibility import examine_constraints, refuse_start_beyond_a_limit
from madiam.control.solve.refinement import refined
from madiam.control.solve.search import Search
from madiam.control.solve.simulation import follow
from madiam.control.solve.solvers import Iterate
from madiam.errors import InputError, SolveError, did_you_mean

Values = Mapping[str, float]
KEPT_BASELINES = 16
# A start that only looks for another optimum gives up early. One from a distant guess has further to go.
RIVAL_ITERATIONS, DISTANT_ITERATIONS = 80, 200
MOST_WORK = 2.5e6  # iterations times variables, about 15 s, after which no further start is tried
SAME_OBJECTIVE = 1e-6  # relative


class _LeftBehind:
    nlp = None

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        raise InputError("This solution was pickled, and has only its numbers. Make the result where it is solved.")


@dataclass(frozen=True, repr=False)
class Solution:
    """The paths of a converged solve or a completed simulation. `solution["warming_k"]` is a column.

    Attributes:
        status: "optimal" or "simulated".
        objective: Its value, in the unit of what the model maximises.
        values: Every parameter, by its key.
        years: The calendar years of the columns' entries.
        columns: Each output at those years, in its own unit.
        costates: For each state, the objective gained per unit added to it in those years.
        statistics: The solver's start, iterations and seconds.
        problem: What was solved.
        branch: Its place in a scenario tree, which has a solution for each branch.
        past: The plan that was followed until a surprise, if there was one.

    Example:
        >>> solution = madiam.prepare("model=dice2016r").solve()
        >>> print(solution.years[0], solution["warming_k"][0])
        2015 0.85
    """

    status: str
    objective: float
    values: dict[str, float]
    years: np.ndarray
    columns: dict[str, np.ndarray]
    costates: dict[str, np.ndarray]
    statistics: dict[str, Any]
    problem: Problem
    numbers: Numbers
    iterate: Iterate
    branch: int = 0
    past: Solution | None = None
    memo: dict[str, Any] = field(default_factory=dict)  # what has been worked out about this iterate

    def __getstate__(self) -> dict[str, Any]:
        """A pickled solution keeps its numbers. Its problem is made of symbols, which do not travel."""
        return vars(self) | {"problem": _LeftBehind(), "memo": {"controls": self.controls}}

    def __getitem__(self, column: str) -> np.ndarray:
        return self.columns[column]

    def __repr__(self) -> str:
        return f"<Solution: {self.status}, objective {self.objective:.6g}>"

    def at(self, column: str, year: float) -> float:
        """The value of a column in a calendar year.

        Args:
            column: Its name.
            year: Between two years of the grid the value is linear, and beyond its ends constant.

        Returns:
            The value, in the unit of the column.

        Example:
            >>> round(madiam.prepare("model=dice2016r").solve().at("warming_k", 2100), 2)
            3.48
        """
        return float(np.interp(year, self.years, self[column]))

    @property
    def controls(self) -> dict[str, np.ndarray]:
        """The columns by which the controls are given, for each interval: what `Problem.simulate` takes."""
        if "controls" in self.memo:
            return self.memo["controls"]
        model = self.problem.model
        return {control.column: self[control.column][: model.grid.intervals] for control in model.controls}

    def with_rivals_of(self, other: Solution) -> Solution:
        """For the engine: this solution, with the record of the multistart that gave `other`."""
        return replace(self, memo=self.memo | {"rivals": other.memo["rivals"]}) if "rivals" in other.memo else self

    def shadow_price(self, constraint: str) -> float:
        """What it is worth to raise the bound of a constraint at all times.

        Args:
            constraint: Its name, such as "warming limit".

        Returns:
            The objective gained per unit of the constraint. It is zero if the constraint does not bind.

        Raises:
            InputError: The model has no such constraint.

        Example:
            >>> madiam.prepare("model=dice2016r", "limits.warming=3").solve().shadow_price("warming limit") > 0
            True
        """
        sites = {site.item.name: site for site in self.problem.layout.sites if site.is_row}
        if constraint not in sites:
            raise InputError(f"The model has no constraint '{constraint}'.{did_you_mean(constraint, sites)}")
        site = sites[constraint]
        total = self.iterate.lam_g[site.indices[self.branch]].sum() / site.item.scale
        return float(total / self.numbers.probabilities[self.branch])


class Problem:
    """A model with its compiled program, to be solved for any values of its parameters.

    Values that a solve does not change, and the solver's options, always come from `model`.

    Args:
        model: A complete declaration.
        branches: States of the world. With more than one, the problem is a scenario tree.
        learn_year: The calendar year before which all branches have the same controls.
        nlp: The program of a model with the same equations, to save compiling. `Problem.shared` finds one by itself.

    Raises:
        InputError: The declaration is incomplete or too large.

    Example:
        >>> madiam.Problem(case.model).solve()
        <Solution: optimal, objective 4517.31>
    """

    def __init__(
        self, model: Declaration, branches: int = 1, learn_year: float = -inf, *, nlp: Nlp | None = None
    ) -> None:
        self.model, self.nlp = model, nlp or Nlp(model, branches, learn_year)

    @classmethod
    def shared(cls, model: Declaration) -> Problem:
        """Like `Problem(model)`, but with no compiling if a model with the same equations was solved a moment ago.

        Args:
            model: A complete declaration.

        Returns:
            A problem with this model's values.

        Example:
            >>> madiam.Problem.shared(case.model).nlp is madiam.Problem.shared(case.model).nlp
            True
        """
        return cls(model, nlp=shared(model))

    def __getattr__(self, name: str) -> Any:
        if name in MOVED_TO_NLP:
            return getattr(self.nlp, name)
        raise AttributeError(f"a Problem has no attribute {name!r}")

    @property
    def layout(self) -> Layout:
        """Where each variable and constraint sits in the program."""
        return self.nlp.layout

    def solve(self, values: Values | None = None, start: Solution | None = None) -> Solution:
        """Find a local optimum, or an equilibrium if the model takes something as given. It takes one start.

        Args:
            values: Parameters that differ from the model's, by key. Their ranges are not checked.
            start: An earlier solution of the same equations, from which the solve is quicker.

        Returns:
            The solution.

        Raises:
            InfeasibleError: A limit cannot be met.
            SolveError: No optimum was found.

        Example:
            >>> case.problem.solve({"damage.coefficient": 0.004})
            <Solution: optimal, objective 4462.91>
        """
        return self.solve_tree([values or {}], [1.0], start)[0]

    def solve_tree(
        self, values: Sequence[Values], probabilities: Sequence[float], start: Solution | None = None
    ) -> list[Solution]:
        """Maximise the expected objective over the branches.

        Args:
            values: For each branch, the parameters that differ from the model's.
            probabilities: For each branch. They are above zero, and add up to 1.
            start: As in `solve`.

        Returns:
            A solution for each branch.

        Raises:
            InputError: The values or probabilities do not fit the branches.
            SolveError: As in `solve`.

        Example:
            >>> tree = madiam.Problem(case.model, branches=2, learn_year=2050)
            >>> mild, severe = tree.solve_tree([{"climate.sensitivity": s} for s in (2, 5)], [0.5, 0.5])
            >>> print(mild["abatement"][3] == severe["abatement"][3])
            True
        """
        weights = np.array(probabilities, dtype=float)
        if not len(values) == len(weights) == self.layout.branches:
            raise InputError(f"This problem needs values and a probability for {self.layout.branches} branches.")
        if not ((weights > 0).all() and abs(weights.sum() - 1) < 1e-9):
            raise InputError("The probabilities must be above zero and add up to 1.")
        past = None if self.model.surprise_year is None else self.baseline(values[0])
        return self._optimise(values, weights, start, past)

    def baseline(self, values: Values | None = None) -> Solution:
        """The optimum with every policy turned off. It is solved cold, and kept for others with the same values.

        Args:
            values: As in `solve`. Those of policies are ignored.

        Returns:
            The solution with each policy at the `neutral` value that the model gave it.

        Raises:
            SolveError: No optimum was found.

        Example:
            >>> madiam.prepare("model=dice2016r", "limits.warming=3").problem.baseline()
            <Solution: optimal, objective 4517.31>
        """
        if self.nlp.unsplit is not self.nlp:
            return Problem(self.model, nlp=self.nlp.unsplit).baseline(values)
        model, kept = self.model, self.nlp.kept.setdefault("baselines", {})
        wanted = model.values | dict(values or {}) | model.neutral_values
        key = (
            *(v for k, v in wanted.items() if k not in model.idle_without_policy),
            repr([model.cold_options(wanted) | model.ipopt, model.starts, model.has_own_equations]),
        )
        with IN_TURN:
            found = recent(kept, key, lambda: self._baseline_or_error(wanted), KEPT_BASELINES)
            # Callers get copies, which are theirs to change.
            if isinstance(found, SolveError):
                raise copy.deepcopy(found)
            if found.values == wanted:
                own = ("values", "years", "columns", "costates", "statistics")
                return replace(found, problem=self, **{name: _copied(getattr(found, name)) for name in own})
            parameters = self.parameters([wanted] * self.layout.branches)
            numbers = self.nlp.transcription.numbers(parameters, found.numbers.probabilities)
            numbers = self.layout.frozen(numbers, found.iterate.x)
            return self.solutions("optimal", found.iterate, numbers, found.statistics)[0].with_rivals_of(found)

    def simulate(self, controls: Mapping[str, Any], values: Values | None = None) -> Solution:
        """Follow given controls, and optimise nothing.

        Args:
            controls: For each control's column a number, or one for each interval, in that column's unit.
            values: As in `solve`.

        Returns:
            The solution, with the status "simulated".

        Raises:
            InputError: A control is missing or unknown.
            SolveError: The controls lead to where the model does not hold.

        Example:
            >>> case.problem.simulate({"abatement": 0.5, "saving": 0.25}).status
            'simulated'
        """
        started = time.perf_counter()
        numbers = self.nlp.transcription.numbers(self.parameters([values or {}]), np.ones(1))
        with IN_TURN:
            refuse_start_outside(self.nlp, numbers)
            iterate = follow(self.nlp, numbers, controls)
        statistics = {"name": "Newton, interval by interval", "seconds": time.perf_counter() - started}
        return self.solutions("simulated", iterate, numbers, statistics)[0]

    def parameters(self, values: Sequence[Values]) -> np.ndarray:
        """For the engine: all parameters by branch, in the program's order."""
        declared = self.model.values
        for key, value in (item for branch in values for item in branch.items()):
            if key not in declared:
                raise InputError(f"{key} is not a continuous parameter of this model.{did_you_mean(key, declared)}")
            if not isfinite(value):
                raise InputError(f"{key} is {value}; it must be a finite number.")
        return np.array([list((declared | dict(branch)).values()) for branch in values], dtype=float)

    def solutions(
        self, status: str, iterate: Iterate, numbers: Numbers, statistics: dict[str, Any], past: Solution | None = None
    ) -> list[Solution]:
        """For the engine: the program's variables and multipliers, read out for each branch."""
        model, layout = self.model, self.layout
        for array in (iterate.x, iterate.lam_x, iterate.lam_g, *numbers.arrays):
            array.setflags(write=False)  # later solves start from these
        outputs, costates = self.nlp.readout(iterate.x, iterate.lam_g, numbers)
        costs = sum(
            at_points(points.block.cost, iterate.x[points.columns], constants)[0].sum(axis=(1, 2))
            for points, constants in zip(layout.all_points, numbers.constants, strict=True)
        )
        sizes = {"variables": layout.width, "constraints": layout.height}
        sizes |= {"intervals_split": int((layout.elements > 1).sum())} if self.nlp is not self.nlp.unsplit else {}
        return [
            Solution(
                status,
                float(objective),
                dict(zip(model.parameters, numbers.parameters[b].tolist(), strict=True)),
                model.grid.years.copy(),
                dict(zip(model.outputs, outputs[b].T, strict=True)),
                {state.name: costates[b, :, i] for i, state in enumerate(model.states)},
                statistics | sizes,
                self,
                numbers,
                iterate,
                b,
                past,
            )
            for b, objective in enumerate(-costs / numbers.probabilities)
        ]

    def best_of_starts(self, first: Solution, refine: Callable[[Solution], Solution] = lambda one: one) -> Solution:
        """For the engine: a multistart. Its statistics say how many starts led to an optimum, and how far apart."""
        found, rivals = [first], self.rivals(first)
        work = first.statistics["iterations"] * first.statistics["variables"]
        for _ in range(self.model.starts - 1):
            if work > MOST_WORK:
                break
            if rival := next(rivals):
                found.append(rival)
            work += RIVAL_ITERATIONS * first.statistics["variables"]
        least = first.objective + SAME_OBJECTIVE * abs(first.objective)
        # A rival may owe its lead to an interval in which the mesh is too coarse for it.
        found = [refine(one) if one.objective > least else one for one in found]
        best = max(found, key=lambda one: one.objective if one is first or one.objective > least else -inf)
        spread = {"starts": len(found), "objective_spread": float(np.ptp([one.objective for one in found]))}
        paths = {"rivals": [_copied(one.columns) for one in found]}
        return replace(best, statistics=best.statistics | spread, memo=best.memo | paths)

    def rivals(self, solution: Solution) -> Iterator[Solution | None]:
        """For the engine: the optima for the same values from ever more starts; None where one leads nowhere."""
        named = self.model.further_starts if self.model.has_local_optima(solution) else ()
        for start in dict.fromkeys([*named, *FURTHER_STARTS]):
            rival, was_tried = self._rival(solution, {"low": -1.0, "high": 1.0}.get(start, start))
            if was_tried or start != "suggested":
                yield rival
        for seed in count():
            yield self._rival(solution, np.random.default_rng(seed).uniform(-1, 1, len(self.model.controls)))[0]

    def split(self, solution: Solution, elements: Sequence[int]) -> Solution | None:
        """For the engine: the same solution with this many elements in each interval, if it can be found."""
        with IN_TURN:
            finer = Problem(self.model, nlp=self.nlp.split(elements))
            if solution.status == "simulated":
                return finer.simulate(solution.controls, solution.values)
            search = finer._search(solution.numbers.parameters, solution.numbers.probabilities, solution.past)
            found = search.on_finer_mesh(solution.iterate, self.nlp)
            return finer._optima(search, found, solution.past)[solution.branch] if found else None

    def _baseline_or_error(self, values: Values) -> Solution | SolveError:
        """An error is kept too, or the baseline would fail again for each job of a sweep."""
        branches = self.layout.branches
        try:
            first = self._optimise([values] * branches, np.full(branches, 1 / branches), None, None)[0]
            has_rivals = branches == 1 and self.model.starts > 1 and self.model.may_have_other_optima(first)
            return self.best_of_starts(first) if has_rivals else first
        except SolveError as error:
            return copy.copy(error)

    def _rival(self, solution: Solution, start: str | float | np.ndarray) -> tuple[Solution | None, bool]:
        """The optimum from a named start, or from a guess in these directions; and whether there was such a start."""
        if not isinstance(start, str):
            kept = self.model.unshifted_controls()
            start = start * np.array([control.column not in kept for control in self.model.controls])
            if not start.any():
                return None, False
        with IN_TURN:
            search = self._search(solution.numbers.parameters, solution.numbers.probabilities, solution.past)
            each = total = RIVAL_ITERATIONS
            if not isinstance(start, str):
                each, total = DISTANT_ITERATIONS, DISTANT_ITERATIONS + solution.statistics["iterations"]
            request = search.request
            search.request = replace(request, ipopt=request.ipopt | {"max_iter": each}, most_iterations=total)
            found = None
            if not isinstance(start, str):
                found = search.from_distant_guess(start)
            elif start == "baseline":
                with suppress(SolveError):
                    if solution.values | self.model.neutral_values != solution.values:  # else it is this very run
                        baseline = self.baseline(solution.values).iterate
                        found = search.from_baseline(refined(baseline, self.nlp.unsplit.layout, self.layout))
            else:
                if not solution.iterate.barrier:  # else that optimum came from the suggestion
                    found = search.from_other_guess(solution.iterate)
                if start == "suggested or medium barrier" and not search.tried:
                    found = search.with_medium_barrier()
            return self._optima(search, found, solution.past)[0] if found else None, bool(search.tried)

    def _optimise(
        self, values: Sequence[Values], probabilities: np.ndarray, start: Solution | None, past: Solution | None
    ) -> list[Solution]:
        """A start from the same equations also brings its mesh."""
        is_warm = start is not None and start.problem.nlp is not None and start.problem.nlp.unsplit is self.nlp.unsplit
        problem = (
            Problem(self.model, nlp=start.problem.nlp)
            if start and is_warm and start.problem.nlp is not self.nlp
            else self
        )
        with IN_TURN:
            search = problem._search(self.parameters(values), probabilities, past)
            refuse_start_beyond_a_limit(search)
            return problem._optima(search, search.run(start.iterate if start and is_warm else None), past)

    def _search(self, parameters: np.ndarray, probabilities: np.ndarray, past: Solution | None) -> Search:
        request = Request.of(self.model, parameters, probabilities)
        if past is not None:
            settled = past.iterate.x[past.problem.layout.settled_controls]
            columns = np.column_stack(list(past.controls.values()))[: len(settled)]
            request = replace(request, settled=settled, settled_columns=columns)
        return Search(self.nlp, request, examine_constraints)

    def _optima(self, search: Search, found: Iterate, past: Solution | None) -> list[Solution]:
        return self.solutions("optimal", found, self.layout.frozen(search.numbers, found.x), search.statistics(), past)


for _old, _new in PROBLEM_METHODS.items():
    setattr(Problem, _old, getattr(Problem, _new))


def _copied(item: Any) -> Any:
    if isinstance(item, dict):
        return {key: value.copy() if isinstance(value, np.ndarray) else value for key, value in item.items()}
    return item.copy()
