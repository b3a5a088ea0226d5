"""The second route to a solution's paths: its controls, integrated by an adaptive solver."""

from dataclasses import dataclass

import casadi as ca
import numpy as np

from madiam.control.nlp.compiled import Nlp
from madiam.control.nlp.evaluation import at_points, evaluate
from madiam.control.nlp.symbols import column, scales
from madiam.control.nlp.symbols import symbols as symbols_of
from madiam.control.problem import Solution

OPTIONS = {"reltol": 1e-8, "abstol": 1e-8, "show_eval_warnings": False}
LOOKS = 4  # times in each interval at which limits are read


@dataclass(frozen=True)
class Integration:
    """Gaps are infinite if the integration failed."""

    state_gap: float  # the largest, as a share of that state's largest value
    state: str
    year: float
    objective_gap: float  # as a share of the sum of the intervals' absolute rewards
    limit_excess: dict[str, float]  # for each of the users' limits, the most by which it is passed, over its scale


def integrate(solution: Solution) -> Integration:
    problem, w, b = solution.problem, solution.iterate.x, solution.branch
    model, layout = problem.model, problem.layout
    limits = [c.name for c in model.limits if c.at == "always"]
    looks = LOOKS if limits else 1
    nx, nz = len(model.states), len(model.implicits)
    start = w[layout.start.columns[b]] * problem.nlp.symbols.point(model.implicits)[1]
    constant = np.c_[start[:, nx : start.shape[1] - nz], layout.start.times[:, 1:3]].repeat(looks, axis=0)
    try:
        x, rewards, excess = evaluate(
            problem.nlp.once(_integrator, looks),
            w[layout.nodes[b, 0]],
            start[0, start.shape[1] - nz :],
            constant,
            solution.numbers.parameters[b],
        )
    except RuntimeError:
        return Integration(np.inf, model.states[0].name, model.grid.first_year, np.inf, {})

    ours = w[layout.nodes[b, 1:]]
    gaps = np.abs(x.reshape(-1, nx)[looks - 1 :: looks] - ours) / np.maximum(np.abs(ours).max(axis=0), 1e-2)
    gaps = np.nan_to_num(gaps, nan=np.inf, posinf=np.inf)
    node, state = np.unravel_index(gaps.argmax(), gaps.shape)
    costs = at_points(layout.inner.block.cost, w[layout.inner.columns[b]], solution.numbers.constants[1][b])[0]
    costs = costs / solution.numbers.probabilities[b]
    objective_gap = abs(rewards[-1] + costs.sum()) / max(np.abs(costs).sum(), np.finfo(float).tiny)
    return Integration(
        float(gaps[node, state]),
        model.states[state].name,
        float(model.grid.years[node + 1]),
        float(np.nan_to_num(objective_gap, nan=np.inf)),
        dict(zip(limits, excess.reshape(len(constant), -1).max(axis=0, initial=0).tolist(), strict=True)),
    )


def _integrator(nlp: Nlp, looks: int) -> ca.Function:
    symbols, model, grid = nlp.symbols, nlp.structure, nlp.structure.grid
    x, z, sizes = ca.SX.sym("x", len(model.states)), symbols_of(model.implicits), scales(model.states)
    u = column([symbols.constant_over_interval, model.t_start, model.dt])

    def plain(expressions: list) -> ca.SX:
        return ca.cse(ca.substitute(symbols.unprobed(symbols.unlifted(column(expressions))), symbols.states, x * sizes))

    dae = {
        "t": model.t,
        "x": x,
        "z": z,
        "u": u,
        "p": symbols.parameters,
        "ode": plain([state.equation / state.scale for state in model.states]),
        "alg": plain([variable.equation for variable in model.implicits]),
        "quad": plain([model.reward]),
    }
    times = np.interp(np.arange(1, looks * grid.intervals + 1) / looks, np.arange(grid.intervals + 1), grid.times)
    integrator = ca.integrator(
        "adaptive", "rosenbrock" if model.implicits else "erk", dae, 0.0, times.tolist(), OPTIONS
    )
    excesses = plain([(c.value - c.upper) / c.scale for c in model.limits if c.at == "always"])
    excess = ca.Function("excess", [model.t, x, z, u, symbols.parameters], [excesses]).map(len(times))

    x0, z0, p = (ca.MX.sym("start", vector.numel()) for vector in (x, z, symbols.parameters))
    held = ca.MX.sym("held", u.numel(), len(times))
    found = integrator(x0=x0, z0=z0, u=held, p=p)
    results = [found["xf"], found["qf"], excess(times[None], found["xf"], found["zf"], held, p)]
    return ca.Function("integrate", [x0, z0, held, p], [ca.densify(result) for result in results])
