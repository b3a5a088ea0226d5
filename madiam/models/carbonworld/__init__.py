"""CarbonWorld (Machanick, Liebman and Fritzson): what abatement does to CO2 and to the price of energy."""

from madiam.models.carbonworld.given import follow_plan
from madiam.models.carbonworld.model import CarbonWorld
from madiam.models.carbonworld.optimal import LeastCost
from madiam.results.result import Result
from madiam.settings import Settings

__all__ = ["CarbonWorld", "LeastCost", "run"]


def run(settings: Settings) -> LeastCost | Result:
    return LeastCost(settings) if settings.plan.optimise else follow_plan(settings)
