"""The carbon emissions module of WITNESS: an account of CO2 for given paths of output, energy and land."""

from madiam.markets.emissions.account import run
from madiam.markets.emissions.equations import Parameters, flows, objective

__all__ = ["Parameters", "flows", "objective", "run"]
