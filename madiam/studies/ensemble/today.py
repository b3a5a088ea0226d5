"""Whether the draws agree on today's warming. It is known, so a draw's parameters must not move it."""

import numpy as np

from madiam.account.answer import TODAY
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
    weights = np.array([np.interp(year, years, unit) for unit in np.eye(len(years))])
    now = draws[:, weights > 0] @ weights[weights > 0]
    central = warming.factor * central[: len(years)]
    central_now = np.interp(year, years, central)
    if not np.ptp([*np.percentile(now - draws[:, 0], (5, 95)), central_now - central[0]]) > MOST_SPREAD:
        return Findings()
    low, high = np.percentile(now, (5, 95))
    causes = [key for key in outcomes.keys if key.startswith(("climate.", "forcing."))] or outcomes.keys
    known = "though that is observed" if year <= TODAY else f"only {year - years[0]:g} years after the start"
    return Findings(
        warnings=[
            f"The draws disagree on the warming of {year:g}, {known}: P5 to P95 is {low:.2f} to {high:.2f} K, and the "
            f"central run has {central_now:.2f} K. Each has its own {' and '.join(causes)}, but none is fitted to the "
            "observed warming. So the spread in the coming decades, and the chances of passing 1.5 and 2 K, are an "
            "artefact of how the draws start."
        ]
    )
