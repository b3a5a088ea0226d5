"""The carbon emissions module of WITNESS: an account of CO2 for given paths of output, energy and land."""

from madiam.models.emissions.equations import Parameters, flows, objective
from madiam.models.emissions.model import run

__all__ = ["Parameters", "flows", "objective", "run"]
