"""Whether a limit can be met at all: the least value that any controls can hold it to."""

from __future__ import annotations

import copy
from dataclasses import replace
from decimal import ROUND_CEILING, Context
from typing import TYPE_CHECKING

from madiam.control.declaration import Constraint, Declaration
from madiam.errors import InfeasibleError, SolveError

if TYPE_CHECKING:
    from madiam.control.search import Search

# A trace of the objective settles the controls that do not bear on the limit.
TRACE = 1e-8
TOLERANCE = 1e-7


def refuse_impossible_limits(search: Search) -> None:
    """Raise InfeasibleError for the first limit that cannot be met even without the others."""
    from madiam.control.problem import Problem
    from madiam.control.search import Search

    problem, numbers = search.problem, search.numbers
    for limit in (constraint for constraint in problem.model.constraints if constraint.setting):
        key = f"elastic {limit.name}"
        if key not in problem.kept:
            problem.kept[key] = Problem(_elastic(problem.model, limit), problem.layout.branches, problem.learn_year)
        elastic = problem.kept[key]
        attempt = Search(elastic, numbers.parameters, numbers.probabilities, search.past)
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
            raise _error(limit, float(wanted), float(excesses[branch] * limit.scale), round(site.years[point]))


def _elastic(model: Declaration, limit: Constraint) -> Declaration:
    """The same model, but minimising a constant excess over this limit."""
    elastic = copy.copy(model)
    elastic.states = list(model.states)
    excess = elastic.state("excess over the limit", None, lower=-0.1 * limit.scale, scale=limit.scale)
    elastic.states[-1].equation = excess if model.grid.discrete else 0.0
    elastic.constraints = [constraint for constraint in model.constraints if not constraint.setting]
    elastic.constraints.append(replace(limit, value=limit.value - excess, setting=None))
    elastic.maximise(TRACE * model.reward, TRACE * model.terminal_reward - excess / limit.scale)
    return elastic


def _error(limit: Constraint, wanted: float, excess: float, year: int) -> InfeasibleError:
    lowest = wanted + excess
    rounded_up = Context(prec=4, rounding=ROUND_CEILING).create_decimal(lowest)
    return InfeasibleError(
        f"{limit.setting}={wanted:g} cannot be met: at best, the {limit.name} is exceeded by {excess:.3g} {limit.unit} "
        f"in {year}. The lowest limit that can be met is {float(rounded_up):g} {limit.unit}.",
        {"lowest_limit": lowest, "limit_excess": excess, "limit_excess_year": year},
    )
