"""Whether the end of the run cuts the social cost of carbon (SCC): damage after the horizon is not counted."""

from typing import Any

import numpy as np

from dice.presentation import SCC, SCC_YEARS, TAX, value_in
from madiam import Findings, MadiamError, Problem, Solution

MOST_CUT = 0.03
# In 46 trial runs the estimate was never below 0.6 of the true cut, and far above it where late warming is undone.
WORTH_A_SOLVE = MOST_CUT / 2
MORE_YEARS, LONGEST, LATE_STEP = 400, 1500, 10
MOST_ITERATIONS = 150  # a check may not take much longer than its run
LAG = 10  # years from an emission to its warming
TREND_YEARS = 30


def remarks(solution: Solution, is_preset: bool) -> Findings:
    """A quick estimate, and a longer run where that raises doubt. A preset's horizon is part of its definition."""
    model: Any = solution.problem.model
    horizon = model.grid.times[-1]
    if not (estimate := _estimated_cut(solution)) > WORTH_A_SOLVE:
        return Findings()
    if (longer := _longer_run(solution)) is not None:
        pairs = {year: (value_in(solution, SCC, year), value_in(longer, SCC, year)) for year in SCC_YEARS[1:]}
        cut = [
            f"{ours:.4g} against {full:.4g} USD/tCO2 in {year}"
            for year, (ours, full) in pairs.items()
            if abs(ours - full) > MOST_CUT * max(abs(full), 1.0)
        ]
        if not cut:
            return Findings()
        years = longer.problem.model.grid.times[-1]
        text = f"The horizon of {horizon:g} years cuts the SCC, beside a run of {years:g} years: {'; '.join(cut)}."
    elif estimate > MOST_CUT:
        size = f"by roughly {estimate:.0%}" if estimate < 1 else "by most of its value"
        text = f"The horizon of {horizon:g} years may cut the SCC of {SCC_YEARS[-1]} {size}, on the trend of damage."
    else:
        return Findings()
    advice = "Raise time.horizon" if horizon < LONGEST else "Discount more"
    text += f" Damage after {model.grid.first_year + horizon:g} is not counted. {advice}."
    return Findings(notes=[text]) if is_preset else Findings(warnings=[text])


def doubts(solution: Solution) -> list[str]:
    """For a draw, which gets no longer run. Where warming is being undone the estimate is too high to go by."""
    is_cut = solution["warming_k"][-1] > 0.9 * solution["warming_k"].max() and _estimated_cut(solution) > 2 * MOST_CUT
    return ["The horizon may cut the SCC; raise time.horizon."] * bool(is_cut)


def _estimated_cut(solution: Solution) -> float:
    """The share of the last reported SCC that lies past the horizon, if a tonne warms for good and trends go on."""
    grid, money = solution.problem.model.grid, solution["welfare_per_tn_usd"]
    end, first = grid.first_year + grid.times[-1], SCC_YEARS[-1] + LAG
    per_kelvin = money * solution["gross_output_tn_usd"] * solution["damage_share"]
    per_kelvin = per_kelvin / np.maximum(solution["warming_k"], 0.01)
    is_limited = any(key.startswith("limits.") for key in solution.values)
    if not per_kelvin.any():
        return 1.0 if is_limited and grid.times[-1] < MORE_YEARS else 0.0

    def at(path: np.ndarray, years: Any) -> Any:
        return np.exp(np.interp(years, solution.years, np.log(np.maximum(path, 1e-300))))

    weight = money * solution["consumption_tn_usd"]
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
    if TAX in solution.columns and solution["abatement"][-1] < 1:
        return None  # such a world warms on: the estimate suits it, and a longer run may end in ruin
    changes = {"time.horizon": min(horizon + MORE_YEARS, LONGEST)}
    if not model.grid.discrete and model.settings.time.late_from is None:
        changes |= {"time.late_from": model.grid.first_year + horizon, "time.late_step": LATE_STEP}
    try:
        longer = type(model)(model.settings.replace(changes))
        longer.ipopt = longer.ipopt | {"max_iter": MOST_ITERATIONS}
        problem = Problem.shared(longer)
        values = {key: solution.values.get(key, value) for key, value in longer.values.items()}
        return problem.solve(values | longer.derived_values(problem, values))
    except MadiamError:
        return None
