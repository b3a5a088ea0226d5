"""The safety margin: the limit to which the central run must be held, so that the stated one holds with a chance."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from madiam.errors import InfeasibleError, SolveError
from madiam.report.progress import Progress
from madiam.studies.chance.trials import Draws, Policy, WarmingTarget
from madiam.studies.ensemble.spread import Spread

TOLERANCE = 2e-3  # K: the quantile ends at most this far below the limit
SAME = 1e-4  # K, in the central run's warming
MOST_TRIALS = 12  # for each chance


@dataclass(frozen=True)
class Trial:
    """The policy that a search finds for one limit on the central run."""

    policy: Any
    central: float  # the warming of that run
    spread: Spread
    is_slack: bool  # a looser limit would give the same policy
    is_strongest: bool  # no tighter one can be met


class MarginSearch:
    """The secant method on the central run's limit. The trials for one chance are the start for the next."""

    def __init__(self, target: WarmingTarget, find: Callable[[Any], Policy], draws: Draws, progress: Progress) -> None:
        self.target, self._find, self._draws, self._progress = target, find, draws, progress
        self.trials: list[Trial] = []

    def meet(self, chance: float) -> Trial:
        limit = self.target.limit
        for _ in range(MOST_TRIALS):
            trial = self._try(self._next_limit(chance))
            quantile = trial.spread.quantile(chance)
            if quantile == np.inf:
                raise SolveError(
                    f"Too many draws have no answer to reach a chance of {100 * chance:.3g}%. study=ensemble with the "
                    "same distributions says why they fail."
                )
            if quantile <= limit and (trial.is_slack or quantile >= limit - TOLERANCE):
                return trial
            if quantile > limit and trial.is_strongest:
                raise self._out_of_reach(chance, trial)
            enough, too_little = self._bracket(chance)
            if enough and too_little and too_little.central - enough.central < SAME:
                return enough  # the quantile jumps here
        raise SolveError(f"The search for a chance of {100 * chance:.3g}% did not settle in {MOST_TRIALS} trials.")

    def _try(self, limit: float) -> Trial:
        self._progress.stage(f"Trial {len(self.trials) + 1}: holding the central run to {limit:.3f} °C")
        target: Any = self.target
        try:
            policy, is_strongest = self._find(replace(target, limit=limit)), False
        except InfeasibleError as error:
            if (lowest := error.figures.get("lowest_limit")) is None:
                raise
            limit = lowest + SAME
            policy, is_strongest = self._find(replace(target, limit=limit)), True
        central = self.target.value(policy.solution)
        is_slack = central < limit - TOLERANCE and not is_strongest
        self.trials.append(Trial(policy, central, self._draws.spread(policy), is_slack, is_strongest))
        return self.trials[-1]

    def _next_limit(self, chance: float) -> float:
        aim = self.target.limit - TOLERANCE / 2
        if not self.trials:
            return self.target.limit
        points = [(trial.central, trial.spread.quantile(chance)) for trial in self.trials]
        (c, q), *others = sorted(points, key=lambda point: abs(point[1] - aim))
        slopes = ((q_other - q) / (c_other - c) for c_other, q_other in others if abs(c_other - c) > SAME)
        slope = next((slope for slope in slopes if 0 < slope < np.inf), q / c if q * c > 0 else 1.0)
        limit = c + (aim - q) / slope
        enough, too_little = self._bracket(chance)
        if enough and too_little and not enough.central < limit < too_little.central:
            return (enough.central + too_little.central) / 2
        return limit

    def _bracket(self, chance: float) -> tuple[Trial | None, Trial | None]:
        """The weakest policy that gives the chance, and the strongest that does not."""
        ordered = sorted(self.trials, key=lambda trial: trial.central)
        meets = [trial.spread.quantile(chance) <= self.target.limit for trial in ordered]
        enough = [trial for trial, is_met in zip(ordered, meets, strict=True) if is_met]
        too_little = [trial for trial, is_met in zip(ordered, meets, strict=True) if not is_met]
        return (enough[-1] if enough else None), (too_little[0] if too_little else None)

    def _out_of_reach(self, chance: float, strongest: Trial) -> InfeasibleError:
        limit, period = self.target.limit, self.target.period
        highest, lowest = strongest.spread.chance(limit), strongest.spread.quantile(chance)
        return InfeasibleError(
            f"No policy of this search holds warming to {limit:g} °C {period} with a chance of {100 * chance:.3g}%. "
            f"The strongest has a chance of about {highest:.0%}; with {100 * chance:.3g}% it holds "
            f"{np.ceil(100 * lowest) / 100:g} °C.",
            {"highest_chance": highest, "lowest_limit": lowest, "limit_excess": lowest - limit},
        )
