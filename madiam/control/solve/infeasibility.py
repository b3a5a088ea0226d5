"""Whether a limit can be met at all: the least value that any controls can hold it to."""

from dataclasses import replace
from decimal import ROUND_CEILING, Context

import casadi as ca
import numpy as np

from madiam.control.declaration import Constraint, Declaration, Expression, structure_of
from madiam.control.nlp.compiled import Nlp
from madiam.control.nlp.evaluation import at_points, evaluate
from madiam.control.nlp.layout import Numbers
from madiam.control.nlp.symbols import column, symbols
from madiam.control.solve.search import Search
from madiam.errors import InfeasibleError, SolveError

# The excess is minimised. The model's objective, scaled to about 1, only settles the controls that do not bear on it.
PENALTY = 1e4
WEIGHT = "weight of the objective"
TOLERANCE = 1e-6
IPOPT = {"mu_init": 1.0, "tol": TOLERANCE, "constr_viol_tol": TOLERANCE}


class _ElasticSearch(Search):
    TAKES_AS_GIVEN = False  # the question is what any controls can do, not what an optimiser believes

    def guess(self, numbers: Numbers) -> np.ndarray:
        """With enough excess to be feasible."""
        w, layout = super().guess(numbers), self.nlp.layout
        shortfall = (evaluate(self.nlp.transcription.values, w, numbers.p)[1] - numbers.ubg)[numbers.lbg < numbers.ubg]
        w[layout.nodes[..., -1]] = w[layout.inner_states[..., -1]] = 1.1 * max(np.nanmax(shortfall), 0) + 0.01
        return w


def refuse_start_beyond_a_limit(search: Search) -> None:
    """Collocation holds a limit only from the first point after the start on."""
    nlp, numbers = search.nlp, search.numbers
    if not nlp.structure.limits:
        return
    context = nlp.layout.start.context(numbers.parameters, numbers.probabilities)[:, 0]
    if (at_points(nlp.once(_initial_excesses), context)[0] > TOLERANCE).any():
        controls_within_limits(search)
        raise InfeasibleError("The model's initial state is beyond a limit.")


def _initial_excesses(nlp: Nlp) -> ca.Function:
    excesses = column(_initial_excess(nlp.structure, limit) / limit.scale for limit in nlp.structure.limits)
    return ca.Function("excess", [nlp.symbols.context], [excesses])


def _initial_excess(model: Declaration, limit: Constraint) -> Expression:
    """Zero unless the initial states alone break the limit."""
    given = [state for state in model.states if state.start is not None]
    excess = ca.substitute(ca.SX(limit.value - limit.upper), symbols(given), column(state.start for state in given))
    open_symbols = column([symbols(model.variables), *(probe.flow for probe in model.probes)])
    if limit.at == "end" or ca.depends_on(excess, open_symbols):
        return 0.0
    return ca.fmax(ca.substitute(excess, column([model.t, model.t_start]), ca.SX.zeros(2)), 0)


def controls_within_limits(search: Search) -> np.ndarray | None:
    """Control columns that meet a limit, by branch and interval. Raises InfeasibleError if there are none."""
    nlp, request, controls = search.nlp, search.request, None
    weights = np.full((nlp.layout.branches, 1), 1 / _size_of_objective(search))
    request = replace(
        request,
        parameters=np.c_[request.parameters, weights],
        ipopt=request.ipopt | IPOPT,
    )
    for index, limit in enumerate(nlp.structure.limits):
        elastic = nlp.once(_elastic, index)
        attempt = _ElasticSearch(elastic, request)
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
            year = nlp.structure.grid.first_year if at_start else site.years[point]
            raise _error(limit, float(wanted), float(excesses[branch] * limit.scale), round(year))
        model, outputs = nlp.structure, elastic.readout(found.x, found.lam_g, attempt.numbers)[0]
        controls = outputs[:, : model.grid.intervals, [list(model.outputs).index(c.column) for c in model.controls]]
    return controls


def _size_of_objective(search: Search) -> float:
    w = search.guess(search.numbers)
    pairs = zip(search.nlp.layout.all_points, search.numbers.constants, strict=True)
    terms = [at_points(points.block.cost, w[points.columns], constants)[0] for points, constants in pairs]
    return max(float(sum(np.nansum(np.abs(term)) for term in terms)), 1.0)


def _elastic(nlp: Nlp, index: int) -> Nlp:
    """The same model without its other limits, which may pass this one by a constant excess."""
    model, limit = nlp.structure, nlp.structure.limits[index]
    elastic = structure_of(model)
    excess = elastic.state("excess over the limit", None, lower=_initial_excess(model, limit), scale=limit.scale)
    elastic.states[-1].equation = excess if model.grid.discrete else 0.0
    elastic.constraints = [constraint for constraint in model.constraints if not constraint.setting]
    elastic.constraints.append(replace(limit, value=limit.value - excess, setting=None))
    weight = elastic.parameter(WEIGHT, 1.0)
    elastic.maximise(weight * model.reward, weight * model.terminal_reward - PENALTY * excess / limit.scale)
    return nlp.like(elastic)


def _error(limit: Constraint, wanted: float, excess: float, year: int) -> InfeasibleError:
    # Rounded up, so that the figure can be used as it is shown.
    lowest = float(Context(prec=4, rounding=ROUND_CEILING).create_decimal(f"{wanted + excess:.7g}"))
    return InfeasibleError(
        f"{limit.setting}={wanted:g} cannot be met: at best, the {limit.name} is exceeded by {excess:.3g} {limit.unit} "
        f"in {year}. The lowest limit that can be met is {lowest:g} {limit.unit}.",
        {"lowest_limit": lowest, "limit_excess": excess, "limit_excess_year": year},
    )
