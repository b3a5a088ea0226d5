"""Whether a limit can be met at all: the least value that any controls can hold it to."""

import copy
from dataclasses import replace
from decimal import ROUND_CEILING, Context

import casadi as ca
import numpy as np

from madiam.control.declaration import Constraint, Declaration, Expression
from madiam.control.evaluation import at_points, evaluate
from madiam.control.layout import Numbers
from madiam.control.problem import Problem
from madiam.control.search import Search
from madiam.control.symbols import column, symbols
from madiam.errors import InfeasibleError, SolveError

# The excess is minimised. The model's objective, scaled to about 1, only settles the controls that do not bear on it.
PENALTY = 1e4
WEIGHT = "weight of the objective"
TOLERANCE = 1e-6
IPOPT = {"mu_init": 1.0, "tol": TOLERANCE, "constr_viol_tol": TOLERANCE}


class _ElasticSearch(Search):
    def guess(self, numbers: Numbers) -> np.ndarray:
        """With enough excess to be feasible."""
        w, layout = super().guess(numbers), self.problem.layout
        shortfall = (evaluate(self.problem.transcription.values, w, numbers.p)[1] - numbers.ubg)[
            numbers.lbg < numbers.ubg
        ]
        w[layout.nodes[..., -1]] = w[layout.inner_states[..., -1]] = 1.1 * max(np.nanmax(shortfall), 0) + 0.01
        return w


def starts_beyond_a_limit(search: Search) -> bool:
    """Collocation holds a limit only from the first point after the start on."""
    problem, numbers = search.problem, search.numbers
    if "initial excess" not in problem.kept:
        excesses = column(_initial_excess(problem.model, limit) / limit.scale for limit in problem.model.limits)
        problem.kept["initial excess"] = ca.Function("excess", [problem.symbols.context], [excesses])
    context = problem.layout.start.context(numbers.parameters, numbers.probabilities)[:, 0]
    return bool((at_points(problem.kept["initial excess"], context)[0] > TOLERANCE).any())


def _initial_excess(model: Declaration, limit: Constraint) -> Expression:
    """Zero unless the initial states alone break the limit."""
    given = [state for state in model.states if state.start is not None]
    excess = ca.substitute(ca.SX(limit.value - limit.upper), symbols(given), column(state.start for state in given))
    open_symbols = column([symbols(model.variables), *(probe.flow for probe in model.probes)])
    if limit.at_end or ca.depends_on(excess, open_symbols):
        return 0.0
    return ca.fmax(ca.substitute(excess, column([model.t, model.t_start]), ca.SX.zeros(2)), 0)


def controls_within_limits(search: Search) -> np.ndarray | None:
    """Control columns that meet a limit, by branch and interval. Raises InfeasibleError if there are none."""
    problem, numbers, controls = search.problem, search.numbers, None
    weights = np.full((problem.layout.branches, 1), 1 / _size_of_objective(search))
    for limit in problem.model.limits:
        key = f"elastic {limit.name}"
        if key not in problem.kept:
            problem.kept[key] = Problem(_elastic(problem.model, limit), problem.layout.branches, problem.learn_year)
        elastic = problem.kept[key]
        attempt = _ElasticSearch(elastic, np.c_[numbers.parameters, weights], numbers.probabilities, search.past)
        try:
            found = attempt.run(None)
        except SolveError:
            continue
        excesses = found.x[elastic.layout.nodes[:, 0, -1]]
        branch = int(excesses.argmax())
        if excesses[branch] > TOLERANCE:
            site = next(site for site in elastic.layout.sites if site.item.name == limit.name)
            point = found.lam_g[site.indices[branch]].argmax()
            wanted = site.bounds(attempt.numbers)[1][branch, point] * limit.scale
            at_start = excesses[branch] < attempt.numbers.lbx[elastic.layout.nodes[branch, -1, -1]] + TOLERANCE
            year = problem.model.grid.first_year if at_start else site.years[point]
            raise _error(limit, float(wanted), float(excesses[branch] * limit.scale), round(year))
        solutions = elastic.solutions("optimal", found, attempt.numbers, {})
        controls = np.array([np.column_stack(list(solution.controls.values())) for solution in solutions])
    return controls


def _size_of_objective(search: Search) -> float:
    w = search.guess(search.numbers)
    pairs = zip(search.problem.layout.all_points, search.numbers.constants, strict=True)
    terms = [at_points(points.block.cost, w[points.columns], constants)[0] for points, constants in pairs]
    return max(float(sum(np.nansum(np.abs(term)) for term in terms)), 1.0)


def _elastic(model: Declaration, limit: Constraint) -> Declaration:
    """The same model without its other limits, which may pass this one by a constant excess."""
    elastic = copy.copy(model)
    elastic.states, elastic.parameters = list(model.states), dict(model.parameters)
    elastic.ipopt = model.ipopt | IPOPT
    excess = elastic.state("excess over the limit", None, lower=_initial_excess(model, limit), scale=limit.scale)
    elastic.states[-1].equation = excess if model.grid.discrete else 0.0
    elastic.constraints = [constraint for constraint in model.constraints if not constraint.setting]
    elastic.constraints.append(replace(limit, value=limit.value - excess, setting=None))
    weight = elastic.parameter(WEIGHT, 1.0)
    elastic.maximise(weight * model.reward, weight * model.terminal_reward - PENALTY * excess / limit.scale)
    return elastic


def _error(limit: Constraint, wanted: float, excess: float, year: int) -> InfeasibleError:
    # Rounded up, so that the figure can be used as it is shown.
    lowest = float(Context(prec=4, rounding=ROUND_CEILING).create_decimal(f"{wanted + excess:.7g}"))
    return InfeasibleError(
        f"{limit.setting}={wanted:g} cannot be met: at best, the {limit.name} is exceeded by {excess:.3g} {limit.unit} "
        f"in {year}. The lowest limit that can be met is {lowest:g} {limit.unit}.",
        {"lowest_limit": lowest, "limit_excess": excess, "limit_excess_year": year},
    )
