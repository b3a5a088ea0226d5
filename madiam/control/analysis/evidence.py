"""What speaks for a solution: its residuals, the constraints that shape it, and a second integration."""

from dataclasses import dataclass, field

import numpy as np

from madiam.control.analysis.barrier import set_by_barrier
from madiam.control.analysis.integration import Integration, integrate
from madiam.control.declaration import Constraint, Variable
from madiam.control.nlp.evaluation import evaluate
from madiam.control.nlp.layout import Site
from madiam.control.nlp.scaling import Scaler
from madiam.control.problem import Solution

NEAR = 1e-4  # in scaled units


@dataclass(frozen=True)
class Contact:
    """A bound or constraint that the solution touches, or that given controls break."""

    name: str
    kind: str
    years: str
    shadow_price: float | None  # of a named constraint, as `Solution.shadow_price`
    safeguard: bool


@dataclass(frozen=True)
class Evidence:
    """The largest residuals, in units that fit the solution. A simulation has only `feasibility`."""

    feasibility: float
    stationarity: float | None
    complementarity: float | None
    binding: list[Contact]
    broken: list[Contact]
    integration: Integration | None  # difference equations have no error of discretisation
    equilibrium: float | None = None  # the largest relative gap between what is taken as given and what comes about
    unsettled: dict[str, str] = field(default_factory=dict)  # by control, the years in which the barrier has set it


def examine(solution: Solution) -> Evidence:
    """Recompute everything from the solution itself, and take nothing from the solver's report."""
    problem, numbers, iterate = solution.problem, solution.numbers, solution.iterate
    nlp, w = problem.nlp.transcription, iterate.x
    g, jacobian = evaluate(nlp.jacobian, w, numbers.p)
    scaler = problem.nlp.once(Scaler)
    scaling = scaler.fitted(iterate.scaling or scaler.plain, w, numbers)
    sizes = np.r_[scaling.variables[scaler.columns], scaling.rows[scaler.rows]]
    value, lam = np.r_[w, g] / sizes, np.r_[iterate.lam_x, iterate.lam_g] * sizes / scaling.objective
    lower, upper = np.r_[numbers.lbx, numbers.lbg] / sizes, np.r_[numbers.ubx, numbers.ubg] / sizes
    binding, broken = [], []
    for site in problem.layout.sites:
        indices = site.indices[solution.branch] + site.is_row * w.size
        touched, passed = _contacts(solution, site, value[indices], lam[indices], lower[indices], upper[indices])
        binding += touched if solution.status == "optimal" else []
        broken += passed
    integration = None if problem.model.grid.discrete else integrate(solution)
    if solution.status != "optimal":
        return Evidence(
            float(np.abs(value[w.size :][numbers.lbg == numbers.ubg]).max()), None, None, [], broken, integration
        )

    gradient = nlp.lagrangian_gradient(evaluate(nlp.gradient, w, numbers.p)[1], jacobian, iterate.lam_g)
    slack = np.where(lam > 0, upper - value, value - lower)
    return Evidence(
        float(np.maximum(lower - value, value - upper).max(initial=0)),
        float(
            np.abs((gradient + iterate.lam_x) * sizes[: w.size] / scaling.objective)[numbers.lbx < numbers.ubx].max()
        ),
        float(np.abs(lam * np.minimum(slack, 1))[lower < upper].max()),
        binding,
        broken,
        integration,
        _equilibrium_gap(solution) if problem.model.givens else None,
        {name: _spans(solution.years[: held.size], held) for name, held in set_by_barrier(solution, scaling).items()},
    )


def jump_warnings(solution: Solution) -> list[str]:
    """A jump has no derivative, so a solver walks over one without seeing what it costs. No residual shows that."""
    problem = solution.problem
    if solution.status != "optimal" or not problem.model.has_own_equations:
        return []
    if not (crossed := problem.nlp.switches.crossed_jump(solution.iterate.x, solution.numbers)):
        return []
    switch, year = crossed
    return [
        f"In {year:.0f} this plan crosses a jump of {switch.place}, at {switch.operation} of a state or a control. The "
        f"solver cannot see a jump, so the plan may be no optimum. Write it with madiam.shapes.{switch.smooth_form}."
    ]


def _equilibrium_gap(solution: Solution) -> float:
    nlp, iterate = solution.problem.nlp, solution.iterate
    rows = nlp.equilibrium_rows(iterate.x, iterate.lam_g, solution.numbers)
    return float(nlp.layout.given_residuals(iterate.x, rows).max())


def _contacts(
    solution: Solution, site: Site, value: np.ndarray, lam: np.ndarray, lower: np.ndarray, upper: np.ndarray
) -> tuple[list[Contact], list[Contact]]:
    item = site.item
    safeguard = isinstance(item, Variable) and item.safeguard
    touched, passed = [], []
    for side, slack, push in (("lower", value - lower, -lam), ("upper", upper - value, lam)):
        kind = "constraint" if isinstance(item, Constraint) else f"{side} {'safeguard' if safeguard else 'bound'}"
        if (active := (slack < NEAR) & (push > slack) & (lower < upper)).any():
            price = solution.shadow_price(item.name) if site.is_row else None
            touched.append(Contact(item.name, kind, _spans(site.years, active), price, safeguard))
        if (beyond := slack < -NEAR).any():
            passed.append(Contact(item.name, kind, _spans(site.years, beyond), None, safeguard))
    return touched, passed


def _spans(years: np.ndarray, chosen: np.ndarray, most: int = 4) -> str:
    edges = np.diff(np.r_[0, chosen, 0])
    firsts, lasts = years[edges[:-1] == 1].round(), years[edges[1:] == -1].round()
    apart = firsts[1:] > lasts[:-1] + 1  # a gap that holds no whole year cannot be shown
    pairs = zip(firsts[np.r_[True, apart]], lasts[np.r_[apart, True]], strict=True)
    spans = [f"{first:.0f}" if first == last else f"{first:.0f}-{last:.0f}" for first, last in pairs]
    return ", ".join(spans if len(spans) <= most else [*spans[: most - 1], "...", spans[-1]])
