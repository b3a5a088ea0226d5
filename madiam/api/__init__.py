"""madiam from Python: the settings of the command line as strings or keywords, and nothing written unasked."""

from madiam.api.composing import case_of, explained
from madiam.api.hydra_internals import HYDRA_VERSION
from madiam.api.runs import prepare, run, run_study
from madiam.api.sweeps import sweep

__all__ = ["HYDRA_VERSION", "case_of", "explained", "prepare", "run", "run_study", "sweep"]
