"""The second route to a solution's paths: its controls, integrated by an adaptive solver."""

from dataclasses import dataclass
from itertools import chain

import casadi as ca
import numpy as np

from madiam.control.declaration import Variable
from madiam.control.nlp.compiled import Nlp
from madiam.control.nlp.evaluation import IN_TURN, at_points, evaluate
from madiam.control.nlp.scaling import Scaler
from madiam.control.nlp.symbols import column, scales
from madiam.control.nlp.symbols import symbols as symbols_of
from madiam.control.problem import Solution

OPTIONS = {"reltol": 1e-8, "abstol": 1e-8, "show_eval_warnings": False}  # at 1e-5 most of a gap of 1% can be missed
LEAST_OBJECTIVE = 1e-4  # scaled; a gap in a smaller one is the integrator's own
LOOKS = 4  # times in each interval at which limits are read


@dataclass(frozen=True)
class Integration:
    """How far a solution lies from the adaptive integration of its controls."""

    state_gap: float  # the largest, as a share of that state's largest value
    state: str
    year: float
    objective_gap: float  # as a share of the sum of the intervals' absolute rewards
    limit_excess: dict[str, float]  # for each of the users' limits, the most by which it is passed, over its scale


FAILED = Integration(np.inf, "", np.nan, np.inf, {})


def integrate(solution: Solution) -> Integration:
    if "integration" not in solution.memo:
        with IN_TURN:
            solution.memo["integration"] = _integrate(solution)
    return solution.memo["integration"]


def _integrate(solution: Solution) -> Integration:
    problem, w, b = solution.problem, solution.iterate.x, solution.branch
    model, layout = problem.model, problem.layout
    limits = [c.name for c in model.limits if c.at == "always"]
    looks = LOOKS if limits else 1
    run, integrator = _Run(solution), problem.nlp.unsplit.once(_integrator, looks)
    try:
        x, rewards, excess = evaluate(integrator, run.x[0], run.z[0], run.constant.repeat(looks, axis=0), run.p)
    except RuntimeError:
        return FAILED
    if np.isnan(x).any():
        return FAILED

    gaps = run.gaps(x.reshape(-1, len(model.states))[looks - 1 :: looks])
    node, state = np.unravel_index(gaps.argmax(), gaps.shape)
    costs = at_points(layout.inner.block.cost, w[layout.inner.columns[b]], solution.numbers.constants[1][b])[0]
    costs = costs / solution.numbers.probabilities[b] / run.scaling.objective
    objective_gap = abs(rewards[-1] + costs.sum()) / max(np.abs(costs).sum(), LEAST_OBJECTIVE)
    sizes = [run.row_size(name) for name in limits]
    excesses = excess.reshape(looks * len(run.z), -1).max(axis=0, initial=0) / sizes
    return Integration(
        float(gaps[node, state]),
        model.states[state].name,
        float(model.grid.years[node + 1]),
        float(np.nan_to_num(objective_gap, nan=np.inf)),
        dict(zip(limits, excesses.tolist(), strict=True)),
    )


def own_gaps(solution: Solution) -> np.ndarray:
    """The gap that each interval adds: that of an integration from the solution's own states at its start."""
    run, gaps = _Run(solution), []
    integrator = solution.problem.nlp.unsplit.once(_interval_integrator)
    for x, z, constant in zip(run.x, run.z, run.constant, strict=False):
        try:
            gaps.append(evaluate(integrator, x, z, constant, run.p)[0])
        except RuntimeError:
            gaps.append(np.full(x.size, np.inf))
    return run.gaps(np.array(gaps)).max(axis=1)


class _Run:
    """A solution as the integrators take it, in units that fit it."""

    def __init__(self, solution: Solution) -> None:
        nlp, w, b = solution.problem.nlp, solution.iterate.x, solution.branch
        model, layout, scaler = nlp.structure, nlp.layout, nlp.once(Scaler)
        self._nlp, self.scaling = nlp, solution.iterate.scaling or scaler.fitted(scaler.plain, w, solution.numbers)
        nx, nz = len(model.states), len(model.implicits)
        sizes, w_sized = self.scaling.variables[scaler.columns], w / self.scaling.variables[scaler.columns]
        implicit = nlp.unsplit.once(_equations).implicit
        self.x, self.z = w_sized[layout.nodes[b]], w_sized[layout.start_algebraics[b][:, implicit]]
        start = w[layout.start.columns[b]] * nlp.symbols.point(model.implicits)[1]
        self.constant = np.c_[start[:, nx : start.shape[1] - nz], layout.start.times[:, 1:3]]
        if model.given_prices:
            self.constant = np.c_[self.constant, _price_polynomials(solution)]
        rows = self.scaling.rows[scaler.rows[layout.inner.rows[0, 0, nx + implicit]]]
        own = sizes[layout.nodes[0, 0]], sizes[layout.start_algebraics[0, 0, implicit]], rows, self.scaling.objective
        self.p = np.hstack([solution.numbers.parameters[b], *own])

    def gaps(self, integrated: np.ndarray) -> np.ndarray:
        """At each node after the first, over each state's largest value."""
        gaps = np.abs(integrated - self.x[1:]) / np.maximum(np.abs(self.x[1:]).max(axis=0), 1e-2)
        return np.nan_to_num(gaps, nan=np.inf, posinf=np.inf)

    def row_size(self, name: str) -> float:
        site = next(site for site in self._nlp.layout.sites if site.is_row and site.item.name == name)
        return self.scaling.rows[self._nlp.once(Scaler).rows[site.indices[0, 0]]]


def _price_polynomials(solution: Solution) -> np.ndarray:
    """By interval, the coefficients of each given price, from the highest power down. No integration can find one."""
    layout, model = solution.problem.layout, solution.problem.model
    degree, (t, t_start, dt, weight, _) = model.grid.degree or 1, layout.inner.times.T
    columns = np.split(layout.given_prices[0], layout.branches)[solution.branch][model.grid.intervals :]
    paths, shares = solution.iterate.x[columns], (t - t_start) / dt
    intervals = np.split(np.arange(t.size), degree * layout.firsts[1:-1])
    return np.array([np.polyfit(shares[k], paths[k], degree - 1, w=weight[k] ** 0.5).T.ravel() for k in intervals])


@dataclass(frozen=True)
class _Equations:
    dae: dict[str, ca.SX]  # as CasADi's integrators take it
    excesses: ca.SX  # over each limit
    implicit: np.ndarray  # the indices of the algebraic variables that have no explicit form

    @property
    def method(self) -> str:
        return "rosenbrock" if self.implicit.size else "erk"


def _equations(nlp: Nlp) -> _Equations:
    symbols, model = nlp.symbols, nlp.structure
    residuals = {variable.name: variable.equation for variable in model.implicits}
    polynomials = [ca.SX.sym("coefficients", model.grid.degree) for _ in model.given_prices]
    for price, polynomial in zip(model.given_prices, polynomials, strict=True):
        residuals[price.name] = (
            ca.polyval(polynomial, (model.t - model.t_start) / model.dt) - price.symbol / price.scale
        )

    parts = [
        list(residuals.values()),
        [state.equation / state.scale for state in model.states],
        [model.reward],
        [(c.value - c.upper) / c.scale for c in model.limits if c.at == "always"],
    ]
    together = symbols.unprobed(symbols.unlifted(column(chain(*parts))))  # so that what they share is worked out once
    together, implicit = _without_explicit_givens(together, model.implicits)

    nx, nz, left = len(model.states), len(implicit), [model.implicits[i] for i in implicit]
    x, z = ca.SX.sym("x", nx), ca.SX.sym("z", nz)
    x_size, z_size, row_size, reward_size = (ca.SX.sym("size", count) for count in (nx, nz, nz, 1))
    own = column([symbols.states, symbols_of(left)])
    sized = column([x * x_size, z * z_size]) * scales([*model.states, *left])
    cuts = np.cumsum([0, *map(len, parts)]).tolist()
    alg, ode, reward, excesses = ca.vertsplit(ca.cse(ca.substitute(together, own, sized)), cuts)
    dae = {
        "t": model.t,
        "x": x,
        "z": z,
        "u": column([symbols.constant_over_interval, model.t_start, model.dt, *polynomials]),
        "p": column([symbols.parameters, x_size, z_size, row_size, reward_size]),
        "ode": ode / x_size,
        "alg": column(alg[i] for i in implicit) / row_size,
        "quad": reward / reward_size,
    }
    return _Equations(dae, excesses, np.array(implicit, int))


def _without_explicit_givens(expressions: ca.SX, variables: list[Variable]) -> tuple[ca.SX, list[int]]:
    """Substitute each given path in which its residual, at the head of `expressions`, is linear. The others stay.

    An ODE needs no Jacobian, and takes a fraction of the time of a DAE.
    """
    implicit = []
    for i, variable in enumerate(variables):
        slope = ca.jacobian(expressions[i], variable.symbol)
        if variable.is_given and slope.is_constant() and not slope.is_zero():
            value = -ca.substitute(expressions[i], variable.symbol, ca.SX(0)) / slope
            expressions = ca.substitute(expressions, variable.symbol, value)
        else:
            implicit.append(i)
    return expressions, implicit


def _integrator(nlp: Nlp, looks: int) -> ca.Function:
    grid, equations = nlp.structure.grid, nlp.once(_equations)
    dae = equations.dae
    times = np.interp(np.arange(1, looks * grid.intervals + 1) / looks, np.arange(grid.intervals + 1), grid.times)
    integrator = ca.integrator("adaptive", equations.method, dae, 0.0, times.tolist(), OPTIONS)
    excess = ca.Function("excess", [dae[name] for name in "txzup"], [equations.excesses]).map(len(times))

    x0, z0, p = (ca.MX.sym("start", dae[name].numel()) for name in "xzp")
    held = ca.MX.sym("held", dae["u"].numel(), len(times))
    found = integrator(x0=x0, z0=z0, u=held, p=p)
    results = [found["xf"], found["qf"], excess(times[None], found["xf"], found["zf"], held, p)]
    return ca.Function("integrate", [x0, z0, held, p], [ca.densify(result) for result in results])


def _interval_integrator(nlp: Nlp) -> ca.Function:
    """Over any one interval, whose time runs from 0 to 1."""
    model, equations, tau = nlp.structure, nlp.once(_equations), ca.SX.sym("tau")
    dae = equations.dae
    ode, alg = (ca.substitute(dae[name], model.t, model.t_start + tau * model.dt) for name in ("ode", "alg"))
    own = {name: dae[name] for name in "xzup"} | {"t": tau, "ode": model.dt * ode, "alg": alg}
    integrator = ca.integrator("interval", equations.method, own, 0.0, 1.0, OPTIONS)
    x0, z0, u, p = (ca.MX.sym("start", dae[name].numel()) for name in "xzup")
    return ca.Function("interval", [x0, z0, u, p], [ca.densify(integrator(x0=x0, z0=z0, u=u, p=p)["xf"])])
