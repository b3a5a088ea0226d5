"""The test of feasibility, by an elastic problem: one constraint is relaxed, and its violation is minimised.

If the least violation is above zero the constraint cannot be met, and the nearest bound that can is known.
"""

from collections.abc import Iterator
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from math import inf

import casadi as ca
import numpy as np

from madiam.control.declaration import Constraint, Declaration, Expression, structure_of
from madiam.control.nlp.compiled import Nlp
from madiam.control.nlp.evaluation import at_points, evaluate
from madiam.control.nlp.layout import Numbers, Site
from madiam.control.nlp.symbols import column, symbols
from madiam.control.solve.search import Search
from madiam.control.solve.solvers import Iterate
from madiam.errors import InfeasibleError, SolveError
from madiam.record.formatting import in_celsius

# The excess is minimised. The model's objective, scaled to about 1, only settles the controls that do not bear on it.
PENALTY = 1e4
WEIGHT, SIZE = "weight of the objective", "size of the constraint"
TOLERANCE = 1e-6
IPOPT = {"mu_init": 1.0, "tol": TOLERANCE, "constr_viol_tol": TOLERANCE}
SIDES = {"upper": 1, "lower": -1}
MOST_EXAMINED = 12  # constraints


class _ElasticSearch(Search):
    TAKES_AS_GIVEN = False  # the question is what any controls can do, not what an optimiser believes

    def guess(self, numbers: Numbers) -> np.ndarray:
        """The usual guess, with enough excess to be feasible."""
        w, layout = super().guess(numbers), self.nlp.layout
        g = evaluate(self.nlp.transcription.values, w, numbers.p)[1]
        shortfall = np.maximum(g - numbers.ubg, numbers.lbg - g)[numbers.lbg < numbers.ubg] / numbers.parameters[0, -1]
        w[layout.knots[..., -1]] = w[layout.inner_states[..., -1]] = 1.1 * np.nanmax(shortfall, initial=0) + 0.01
        return w

    def _meets_second_order(self, found: Iterate, guess: np.ndarray | None) -> bool:
        """Most controls hardly matter here, so the inertia is always in doubt."""
        return True


def refuse_start_beyond_a_limit(search: Search) -> None:
    """Collocation holds a constraint only from the first point after the start on."""
    nlp, numbers = search.nlp, search.numbers
    context = nlp.layout.start.context(numbers.parameters, numbers.probabilities)[:, 0]
    excesses = at_points(nlp.unsplit.once(_initial_excesses), context)[0].max(axis=0)
    for constraint, excess in zip(nlp.structure.constraints, excesses, strict=True):
        if excess > 0 and excess > TOLERANCE * constraint.scale * _size(search, constraint):
            examine_constraints(search, bool(constraint.setting))
            raise InfeasibleError(
                f"The model's initial state breaks the {constraint.name} by {excess:.3g} {in_celsius(constraint.unit)}."
            )


def _initial_excesses(nlp: Nlp) -> ca.Function:
    excesses = column(_initial_excess(nlp.structure, constraint) for constraint in nlp.structure.constraints)
    return ca.Function("excess", [nlp.symbols.context], [excesses])


def _initial_excess(model: Declaration, constraint: Constraint) -> Expression:
    """Zero unless the initial states alone break the constraint."""
    given = [state for state in model.states if state.start is not None]
    excess = ca.SX(ca.fmax(constraint.value - constraint.upper, constraint.lower - constraint.value))
    excess = ca.substitute(excess, symbols(given), column(state.start for state in given))
    open_symbols = column([symbols(model.variables), *(probe.flow for probe in model.probes)])
    open_symbols = column([open_symbols, *(held.previous for held in model.helds)])
    if constraint.at == "end" or ca.depends_on(excess, open_symbols):
        return 0.0
    return ca.fmax(ca.substitute(excess, column([model.t, model.t_start]), ca.SX.zeros(2)), 0)


def examine_constraints(search: Search, limits_only: bool) -> np.ndarray | None:
    """Control columns that meet a constraint, by branch and interval. Raises InfeasibleError if there are none."""
    nlp, controls = search.nlp.unsplit, None
    model, weight = nlp.structure, 1 / _size_of_objective(search)
    for index, kept in _questions(model, limits_only):
        constraint = model.constraints[index]
        size = _size(search, constraint)
        parameters = np.c_[search.request.parameters, np.tile([weight, size], (nlp.layout.branches, 1))]
        elastic = nlp.once(_elastic, index, kept)
        attempt = _ElasticSearch(
            elastic, replace(search.request, parameters=parameters, ipopt=search.request.ipopt | IPOPT)
        )
        try:
            found = attempt.run(None)
        except SolveError:
            continue
        if found.x[elastic.layout.nodes[:, 0, -1]].max() > TOLERANCE:
            raise _error(constraint, [model.constraints[other].name for other in kept], attempt, found, size)
        outputs = elastic.readout(found.x, found.lam_g, attempt.numbers)[0]
        controls = outputs[:, : model.grid.intervals, [list(model.outputs).index(c.column) for c in model.controls]]
    return controls


def _questions(model: Declaration, limits_only: bool) -> Iterator[tuple[int, tuple[int, ...]]]:
    """A constraint to loosen, and those to keep meanwhile."""
    everything = range(len(model.constraints))
    limits = [i for i in everything if model.constraints[i].setting]
    others = tuple(i for i in everything if i not in limits)
    if limits_only:
        yield from ((i, others) for i in limits)
    elif others or limits[1:]:
        # Each joins those before it, so the first that cannot be met is the one at which a conflict arises.
        order = [*others, *limits][:MOST_EXAMINED]
        yield from ((i, tuple(order[:place])) for place, i in enumerate(order))


def _sites(nlp: Nlp, name: str) -> list[Site]:
    return [site for site in nlp.layout.sites if site.is_row and site.item.name == name]


def _size(search: Search, constraint: Constraint) -> float:
    """The size of a constraint's rows, where its scale is far off."""
    scaling = search.scaler.fitted(search.scaler.plain, search.guess(search.numbers), search.numbers)
    return float(scaling.rows[search.scaler.rows[_sites(search.nlp, constraint.name)[0].indices[0, 0]]])


def _size_of_objective(search: Search) -> float:
    w = search.guess(search.numbers)
    pairs = zip(search.nlp.layout.all_points, search.numbers.constants, strict=True)
    terms = [at_points(points.block.cost, w[points.columns], constants)[0] for points, constants in pairs]
    least = search.scaler.fitted(search.scaler.plain, w, search.numbers).objective
    return max(float(sum(np.nansum(np.abs(term)) for term in terms)), least)


def _elastic(nlp: Nlp, index: int, kept: tuple[int, ...]) -> Nlp:
    """The elastic problem: it keeps some constraints, and may pass this one by a constant excess, at a penalty."""
    model, loose = nlp.structure, nlp.structure.constraints[index]
    elastic = structure_of(model)
    weight, size = elastic.parameter(WEIGHT, 1.0), elastic.parameter(SIZE, 1.0) * loose.scale
    excess = elastic.state("excess over the limit", None, lower=_initial_excess(model, loose) / size)
    elastic.states[-1].equation = excess if model.grid.discrete else 0.0
    elastic.constraints = [replace(model.constraints[other], setting=None) for other in kept]
    for side, sign in SIDES.items():
        if not (bound := ca.SX(getattr(loose, side))).is_constant() or abs(float(bound)) < inf:
            open_side = {"lower": -inf} if side == "upper" else {"upper": inf}
            value = loose.value - sign * size * excess
            elastic.constraints.append(replace(loose, name=side, value=value, setting=None, **open_side))  # type: ignore[arg-type]
    elastic.maximise(weight * model.reward, weight * model.terminal_reward - PENALTY * excess)
    return nlp.like(elastic)


def _error(loose: Constraint, kept: list[str], attempt: Search, found: Iterate, size: float) -> InfeasibleError:
    layout, numbers = attempt.nlp.layout, attempt.numbers
    excesses = found.x[layout.nodes[:, 0, -1]]
    branch = int(excesses.argmax())
    at_start = excesses[branch] < numbers.lbx[layout.nodes[branch, -1, -1]] + TOLERANCE
    g = evaluate(attempt.nlp.transcription.values, found.x, numbers.p)[1]
    candidates = []
    for side, sign in SIDES.items():
        for site in _sites(attempt.nlp, side)[-1:]:
            rows, bounds = site.indices[branch], site.bounds(numbers)[side == "upper"][branch]
            point = 0 if at_start else int((sign * found.lam_g[rows]).argmax())
            weight = sign * (g[rows[0]] - bounds[0] if at_start else found.lam_g[rows[point]])
            candidates.append((weight, side, float(bounds[point] * loose.scale), site.years[point]))
    _, side, wanted, year = max(candidates)
    year = round(attempt.nlp.structure.grid.first_year if at_start else year)
    excess, unit = float(excesses[branch] * size * loose.scale), f" {in_celsius(loose.unit)}".rstrip()
    # Rounded outwards, so that the figure can be used as it is shown.
    rounding, verb, best = (
        (ROUND_CEILING, "exceeded", "lowest") if side == "upper" else (ROUND_FLOOR, "missed", "highest")
    )
    reachable = float(Context(prec=4, rounding=rounding).create_decimal(f"{wanted + SIDES[side] * excess:.7g}"))
    what = f"{loose.setting}={wanted:g}" if loose.setting else f"The constraint '{loose.name}', at {wanted:g}{unit},"
    binding = [name for name in kept if np.abs(found.lam_g[_sites(attempt.nlp, name)[0].indices]).max() > 1]
    together = f" together with the {' and the '.join(binding)}" if binding else ""
    return InfeasibleError(
        f"{what} cannot be met{together}: at best, the "
        f"{loose.name} is {verb} by {excess:.3g}{unit} in {year}. "
        f"The {best} limit that can be met is {reachable:g}{unit}.",
        {f"{best}_limit": reachable, "limit_excess": excess, "limit_excess_year": year},
        loose.setting,
    )
