"""Whether the draws agree on today's warming. It is known, so a draw's parameters must not move it."""

import numpy as np

from madiam.account.comparison import TODAY
from madiam.config import CONFIG_DIR
from madiam.config.wording import Wording
from madiam.metrics.indicators import Source
from madiam.record.record import Findings
from madiam.studies.ensemble.outcomes import Outcomes
from madiam.studies.uncertainty import MOST_SPREAD

FIRST_YEARS = 5  # of a model that starts today: a start that does not fit shows as a jump in them
EARLIEST_CALENDAR_YEAR = 1750


def unsure_of_today(outcomes: Outcomes, warming: Source, central: np.ndarray) -> Findings:
    """A warning if they do not. What counts is the warming since the start, which a user may draw on purpose."""
    years, draws = outcomes.years, warming.factor * outcomes.paths_of_draws(warming.column)
    if not len(draws) or len(years) < 2 or years[0] < EARLIEST_CALENDAR_YEAR:
        return Findings()
    year = min(max(TODAY, years[0] + FIRST_YEARS), years[-1])
    central = warming.factor * central[: len(years)]
    runs = np.vstack([draws, central])

    def at(when: float) -> np.ndarray:
        weights = np.array([np.interp(when, years, unit) for unit in np.eye(len(years))])
        return runs[:, weights > 0] @ weights[weights > 0]

    rise = at(year) - runs[:, 0]
    if years[0] >= TODAY:  # a sensitive draw rightly warms faster; only a jump is an artefact
        rise -= at(year + FIRST_YEARS) - at(year)
    if not np.ptp([*np.percentile(rise[:-1], (5, 95)), rise[-1]]) > MOST_SPREAD:
        return Findings()
    now, central_now = at(year)[:-1], at(year)[-1]
    low, high = np.percentile(now, (5, 95))
    causes = [key for key in outcomes.keys if key.startswith(("climate.", "forcing."))] or outcomes.keys
    named = Wording([CONFIG_DIR]).named(causes)
    known = "though that is observed" if year <= TODAY else f"only {year - years[0]:g} years after the start"
    return Findings(
        warnings=[
            f"The draws disagree on the warming of {year:g}, {known}. Nine in ten lie from {low:.2f} to {high:.2f} "
            f"°C, and the central run has {central_now:.2f} °C. Each has its own {named}, but none is fitted to the "
            "observed warming. So the spread in the coming decades, and the chances of passing 1.5 and 2 °C, are an "
            "artefact of how the draws start."
        ]
    )
