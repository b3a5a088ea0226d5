"""The figures that the paper prints, beside ours."""

from madiam.control.problem import Solution
from madiam.record.record import Published
from madiam.settings import Settings

# They change how a run is computed or shown, and not what it is.
INCIDENTAL = ("report", "indicators.", "economy.discount_rate", "time.step", "time.degree", "time.late_")


def published_rows(settings: Settings, solution: Solution) -> list[Published]:
    """The paper's text gives two rounded figures. They are shown only for its own settings."""
    if any(not key.startswith(INCIDENTAL) for key in settings.changed):
        return []
    rows = {"early": (450.0, "fitted: the plan's first row"), "none": (800.0, "order of magnitude")}
    if settings.plan.built_in not in rows:
        return []
    (value, status), peak = rows[settings.plan.built_in], solution["co2_ppm"].argmax()
    ours, year = solution["co2_ppm"][peak], solution.years[peak]
    return [Published("Peak CO2", "ppm", value, ours, our_year=year, status=status, column="co2_ppm")]
