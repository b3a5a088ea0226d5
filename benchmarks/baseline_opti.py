"""Baseline A, the textbook transcription: casadi.Opti, a Python loop and IPOPT's default options.

It takes its equations, its scaling and its first guess from the same declaration, so only the method differs.
"""

import casadi as ca
import numpy as np

from madiam import Case, Model
from madiam.control.nlp.symbols import Symbols, column, scales
from madiam.control.solve.simulation import Simulator


def solve_with_opti(model: Model, guess: dict[str, np.ndarray]) -> tuple[float, int]:
    """The objective and the iterations. `guess` holds scaled variables by interval, as `first_guess` gives them."""
    symbols, grid = Symbols(model), model.grid
    point, _ = symbols.point(model.lifteds)

    def function(expressions: list) -> ca.Function:
        inputs = [point, model.t, model.t_start, model.dt]
        values = ca.SX(list(model.values.values()))
        outputs = [ca.substitute(symbols.unprobed(column(e)), symbols.parameters, values) for e in expressions]
        return ca.Function("f", inputs, outputs)

    def variable(items: list, start: np.ndarray) -> ca.MX:
        v = opti.variable(len(items))
        opti.set_initial(v, start)
        for i, item in enumerate(items):
            lower, upper = bounds[item.name]
            if np.isfinite([lower, upper]).any():
                opti.subject_to(opti.bounded(lower, v[i], upper))
        return v * scales(items)

    inner = function([[s.equation for s in model.states], [v.equation for v in model.lifteds], [model.reward]])
    held = function([[h.equation for h in model.helds]])
    constants = function([[v.lower / v.scale, v.upper / v.scale, v.start] for v in model.variables])
    numbers = {v.name: n.full().ravel() for v, n in zip(model.variables, constants(0, 0, 0, 1), strict=True)}
    bounds = {name: values[:2] for name, values in numbers.items()}
    fractions, weights, slopes = grid.radau

    opti, objective = ca.Opti(), 0
    x, h_before = (ca.DM([numbers[v.name][2] for v in kind]) for kind in (model.states, model.helds))
    for k, (t, dt) in enumerate(zip(grid.times, grid.steps, strict=False)):
        u, h = variable(model.controls, guess["controls"][k]), variable(model.helds, guess["helds"][k])
        X = [variable(model.states, start) for start in guess["states"][k]]
        A = [variable(model.lifteds, start) for start in guess["lifted"][k]]
        opti.subject_to(h == held(ca.vertcat(x, u, h, h_before, A[0]), t, t, dt))
        for j, fraction in enumerate(fractions):
            rates, lifted, reward = inner(ca.vertcat(X[j], u, h, h_before, A[j]), t + fraction * dt, t, dt)
            opti.subject_to((ca.horzcat(x, *X) @ slopes[:, j] - dt * rates) / scales(model.states) == 0)
            opti.subject_to((A[j] - lifted) / scales(model.lifteds) == 0)
            objective += weights[j] * dt * reward
        x, h_before = X[-1], h
    opti.minimize(-objective)
    opti.solver("ipopt", {"print_time": False, "show_eval_warnings": False}, {"print_level": 0, "sb": "yes"})
    solution = opti.solve()
    return float(solution.value(objective)), solution.stats()["iter_count"]


def first_guess(case: Case) -> dict[str, np.ndarray]:
    problem, layout = case.problem, case.problem.layout
    w = problem.nlp.once(Simulator).guess(
        problem.nlp.transcription.numbers(problem.parameters([case.values()]), np.ones(1))
    )
    places = {
        "controls": layout.controls,
        "helds": layout.helds[:, 1:],
        "states": layout.inner_states,
        "lifted": layout.inner_algebraics,
    }
    return {name: w[indices[0]] for name, indices in places.items()}
