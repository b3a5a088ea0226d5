"""Whether the end of the run cuts the social cost of carbon (SCC): damage after the horizon is not counted."""

from typing import Any

import numpy as np

from madiam.control.problem import Problem, Solution
from madiam.errors import MadiamError
from madiam.instruments import policies
from madiam.model import roles_of
from madiam.record.record import Findings
from madiam.welfare import marginal_welfare

MOST_CUT = 0.03
# In 46 trial runs the estimate was never below 0.6 of the true cut, and far above it where late warming is undone.
WORTH_A_SOLVE = MOST_CUT / 2
MORE_YEARS, LONGEST, LATE_STEP = 400, 1500, 10
MOST_ITERATIONS = 150  # a check may not take much longer than its run
LAG = 10  # years from an emission to its warming
TREND_YEARS = 30


def remarks(solution: Solution, changed: frozenset[str]) -> Findings:
    """A quick estimate, and a longer run where that raises doubt. A preset's horizon is part of its definition."""
    model: Any = solution.problem.model
    horizon = model.grid.times[-1]
    if not (estimate := _estimated_cut(solution)) > (WORTH_A_SOLVE if changed else MOST_CUT):
        return Findings()
    if (longer := _longer_run(solution)) is not None:
        runs: Any = solution, longer
        costs = (np.interp(model.scc_years, run.years, run.problem.model.social_cost(run)) for run in runs)
        cut = [
            f"{ours:.4g} against {full:.4g} USD/tCO2 in {year}"
            for year, ours, full in zip(model.scc_years, *costs, strict=True)
            if abs(ours - full) > MOST_CUT * max(abs(full), 1.0)
        ]
        if not cut:
            return Findings()
        years = longer.problem.model.grid.times[-1]
        ends = ", and ".join(dict.fromkeys([cut[0], cut[-1]]))
        text = f"The horizon of {horizon:g} years cuts the SCC. Beside a run of {years:g} years it is {ends}."
    elif estimate > (2 if model.givens else 1) * MOST_CUT:  # an equilibrium gets no longer run, so doubt must be larger
        size = f"by roughly {estimate:.0%}" if estimate < 1 else "by most of its value"
        year = model.scc_years[-1]
        text = f"The horizon of {horizon:g} years may cut the SCC of {year} {size}, on the trend of damage."
    else:
        return Findings()
    advice = "Raise time.horizon" if horizon < LONGEST else "Discount more"
    text += f" Damage after {model.grid.first_year + horizon:g} is not counted. {advice}."
    return Findings(warnings=[text]) if changed else Findings(notes=[text])


def doubts(solution: Solution) -> list[str]:
    """For a draw, which gets no longer run. Where warming is being undone the estimate is too high to go by."""
    if not _estimated_cut(solution) > 2 * MOST_CUT:
        return []
    warming = roles_of(solution.problem.model)["warming"].of(solution)
    return ["The horizon may cut the SCC; raise time.horizon."] if warming[-1] > 0.9 * warming.max() else []


def _estimated_cut(solution: Solution) -> float:
    """The share of the last reported SCC that lies past the horizon, if a tonne warms for good and trends go on."""
    model: Any = solution.problem.model
    grid, roles, needed = model.grid, roles_of(model), ("output", "damage", "warming", "consumption")
    if roles.lacking(*needed) or model.social_cost(solution) is None or (money := marginal_welfare(solution)) is None:
        return 0.0
    output, damage, warming, consumption = (roles[role].of(solution) for role in needed)
    end, first = grid.first_year + grid.times[-1], model.scc_years[-1] + LAG
    per_kelvin = money * output * damage / np.maximum(warming, 0.01)
    if not per_kelvin.any():
        return 1.0 if any(one.is_limit for one in policies(solution)) and grid.times[-1] < MORE_YEARS else 0.0

    def at(path: np.ndarray, years: Any) -> Any:
        return np.exp(np.interp(years, solution.years, np.log(np.maximum(path, 1e-300))))

    weight = money * consumption
    decay = np.log(at(weight, end - LAG - TREND_YEARS) / at(weight, end - LAG)) / TREND_YEARS
    if decay <= 0 or end <= first:
        return 1.0
    years, tail = np.linspace(first, end, 200), at(per_kelvin, end - LAG) * np.exp(-LAG * decay) / decay
    return float(tail / (tail + np.trapezoid(at(per_kelvin, years), years)))


def _longer_run(solution: Solution) -> Solution | None:
    """None for given controls or a hedge, which end with the horizon, and if the longer run has no solution."""
    model: Any = solution.problem.model
    horizon = model.grid.times[-1]
    if solution.status != "optimal" or solution.problem.layout.branches > 1 or horizon >= LONGEST:
        return None
    if model.givens or "time.horizon" not in model.settings:
        return None
    roles = roles_of(model)
    if roles.tax and roles.abatement and roles.abatement_cap and roles.abatement.of(solution)[-1] < 1:
        return None  # such a world warms on: the estimate suits it, and a longer run may end in ruin
    changes = {"time.horizon": min(horizon + MORE_YEARS, LONGEST)}
    if not model.grid.discrete and model.settings.get("time.late_from", 0) is None:
        changes |= {"time.late_from": model.grid.first_year + horizon, "time.late_step": LATE_STEP}
    try:
        longer = model.rebuilt(changes)
        longer.ipopt = longer.ipopt | {"max_iter": MOST_ITERATIONS}
        problem = Problem.shared(longer)
        values = {key: solution.values.get(key, value) for key, value in longer.values.items()}
        if values.keys() - solution.values.keys():  # such as a weight for each year, which a first solve gives
            values |= longer.derived_values(problem, values)
        return problem.solve(values)
    except MadiamError:
        return None
