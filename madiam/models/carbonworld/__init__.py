"""CarbonWorld (Machanick, Liebman and Fritzson): what abatement does to CO2 and to the price of energy."""

from madiam.models.carbonworld.given import follow_plan
from madiam.models.carbonworld.model import CarbonWorld
from madiam.models.carbonworld.optimal import LeastCost
from madiam.results.result import Result
from madiam.settings import Settings

__all__ = ["CarbonWorld", "LeastCost", "run"]


def run(settings: Settings) -> LeastCost | Result:
    """Follow a plan, or declare the least-cost problem. `model=carbonworld` calls this.

    Args:
        settings: Those of configs/model/carbonworld.yaml.

    Returns:
        The result of the plan; or with `plan.optimise` the model, for a study to solve.

    Raises:
        InputError: The plan cannot be read or followed, or a setting has no effect on it.

    Example:
        >>> plan = run(madiam.prepare("model=carbonworld", "time.step=5").settings)
        >>> round(plan.summary["peaks"]["co2_ppm"]["value"])
        445
    """
    return LeastCost(settings) if settings.plan.optimise else follow_plan(settings)
