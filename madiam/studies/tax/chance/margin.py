"""The safety margin: the limit to which the central run must be held, so that the stated one holds with a chance."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from madiam.errors import InfeasibleError, SolveError
from madiam.studies.ensemble.spread import Spread
from madiam.studies.response import Response
from madiam.studies.tax.answer import Answer
from madiam.studies.tax.chance.trials import Draws
from madiam.studies.tax.government import Government
from madiam.studies.tax.targets import Target, WarmingLimit

TOLERANCE = 2e-3  # K: the quantile ends at most this far below the limit
SAME = 1e-4  # K, in the central run's warming
MOST_TRIALS = 12  # for each chance


@dataclass(frozen=True)
class Trial:
    """The policy that a search finds for one limit on the central run."""

    answer: Answer
    targets: list[Target]  # with that limit
    policy: Response  # the answer's, with a value for every key that the search may change
    central: float  # the warming of that run
    spread: Spread
    is_slack: bool  # a looser limit would give the same policy
    is_strongest: bool  # no tighter one can be met

    @property
    def level(self) -> float:
        return self.answer.family.level(self.policy)


class MarginSearch:
    """The secant method on the central run's limit. The trials for one chance are the start for the next."""

    def __init__(
        self, government: Government, goal: Callable[[Government], Answer], target: WarmingLimit, draws: Draws
    ) -> None:
        self._government, self._goal, self.target, self._draws = government, goal, target, draws
        self._stated = government.targets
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
        government = self._government
        government.case.progress.stage(f"Trial {len(self.trials) + 1}: holding the central run to {limit:.3f} °C")
        try:
            answer, is_strongest = self._find(limit), False
        except InfeasibleError as error:
            if (lowest := error.figures.get("lowest_limit")) is None:
                raise
            answer, is_strongest = self._find(limit := lowest + SAME), True
        family, response = answer.family, answer.found.response
        government.last = response
        # The draws need the same keys of every policy, also of those that the search left as they were.
        keys = [*(lever.key for lever in family.levers(response)), family.setting("reinvest")]
        known = {key: response[key] for key in keys if key and key in response.case.parameters}
        policy, central = replace(response, changes=response.changes | known), self.target.value(response.solution)
        is_slack = central < limit - TOLERANCE and not is_strongest
        spread = self._draws.spread(policy)
        self.trials.append(Trial(answer, government.targets, policy, central, spread, is_slack, is_strongest))
        return self.trials[-1]

    def _find(self, limit: float) -> Answer:
        tightened = replace(self.target, limit=limit)
        self._government.targets = [tightened if target is self.target else target for target in self._stated]
        return self._goal(self._government)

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
        ordered, limit = sorted(self.trials, key=lambda trial: trial.central), self.target.limit
        enough = next((trial for trial in reversed(ordered) if trial.spread.quantile(chance) <= limit), None)
        return enough, next((trial for trial in ordered if trial.spread.quantile(chance) > limit), None)

    def _out_of_reach(self, chance: float, strongest: Trial) -> InfeasibleError:
        limit = self.target.limit
        highest, lowest = strongest.spread.chance(limit), strongest.spread.quantile(chance)
        return InfeasibleError(
            f"No policy of this search holds warming to {self.target.title} with a chance of {100 * chance:.3g}%. "
            f"The strongest has a chance of about {highest:.0%}; with {100 * chance:.3g}% it holds "
            f"{np.ceil(100 * lowest) / 100:g} °C.",
            {"highest_chance": highest, "lowest_limit": lowest, "limit_excess": lowest - limit},
        )
