"""DICE-2023's precautionary term grows with the square of risk aversion and of time, and can undo all discounting."""

from collections.abc import Mapping

import casadi as ca
import numpy as np

from dice.trends import Trends
from madiam import Findings, InputError, Model, welfare

DEVIATION = "economy.growth_deviation"
# The weight of a late year over that of the first, from which a run is warned, and from which it is refused.
DOUBTFUL, RUNAWAY = 0.5, 100.0
REBOUND = 1.25  # a weight that climbs by this factor from its low gets a note
ADVICE = f"Lower {DEVIATION} (0 turns the term off) or the risk_aversion."


class Weights:
    """What a percent of each year's consumption adds to welfare on the balanced path, relative to the first year."""

    def __init__(self, model: Model, x: Trends) -> None:
        p, self.years, self._keys = model.p.economy, model.grid.years, list(model.parameters)
        log_weight = ca.log(x.D * x.L) + (1 - welfare.preferences(model)[1]) / (1 - p.capital_share) * ca.log(x.A)
        symbols = ca.vertcat(*(parameter.symbol for parameter in model.parameters.values()))
        self._logs = ca.Function("weights", [model.t, symbols], [log_weight]).map(len(self.years))

    def highest_late(self, values: Mapping[str, float]) -> tuple[float, float, float]:
        """Where the term has made weights rise: the highest, its ratio to their earlier low, and its year."""
        if not values.get(DEVIATION):
            return 0.0, 1.0, self.years[0]
        logs, plain = self._at(values), self._at({**values, DEVIATION: 0.0})
        # Only what the term itself adds is laid to it.
        level = np.minimum(logs, logs - plain)
        rebound = np.minimum(logs - np.minimum.accumulate(logs), logs - plain)
        late = np.where(rebound > np.log(REBOUND), level, -np.inf)
        k = late.argmax()
        return float(np.exp(min(late[k], 700))), float(np.exp(min(rebound[k], 700))), self.years[k]

    def _at(self, values: Mapping[str, float]) -> np.ndarray:
        logs = self._logs((self.years - self.years[0])[None], [values[key] for key in self._keys]).full().ravel()
        return np.nan_to_num(logs - logs[0], nan=1e3, posinf=1e3)  # past its pole the term is not defined


def refuse_runaway(weights: Weights, values: Mapping[str, float]) -> None:
    weight, _, year = weights.highest_late(values)
    if weight > RUNAWAY:
        raise InputError(
            f"{_cause(values)} makes the year {year:g} weigh over {RUNAWAY:g} times as much as {weights.years[0]:g}, "
            f"so the optimum and its SCC would mean nothing. {ADVICE}"
        )


def remarks(weights: Weights, values: Mapping[str, float]) -> Findings:
    weight, rebound, year = weights.highest_late(values)
    if not weight:
        return Findings()
    if weight > DOUBTFUL:
        text = (
            f"{_cause(values)} undoes the discounting of late years: {year:g} weighs at least {weight:.2g} times as "
            f"much as {weights.years[0]:g}. That drives the SCC. {ADVICE}"
        )
        return Findings(warnings=[text])
    text = f"{_cause(values)} makes the weight of late years rise again, {rebound:.2g}-fold by {year:g}. {ADVICE}"
    return Findings(notes=[text])


def _cause(values: Mapping[str, float]) -> str:
    return (
        f"With a risk_aversion of {welfare.preferences_of(values)[1]:g} and {DEVIATION}={values[DEVIATION]:g}, "
        "DICE-2023's precautionary term"
    )
