"""Interchangeable climate modules and damage functions."""

from madiam.climate.chosen_damage import damage_share, damage_warnings
from madiam.climate.interface import (
    Climate,
    add_climate,
    add_climate_outputs,
    in_first_year,
    reference_period,
    tabulated_state,
)
from madiam.climate.other_gases import other_forcing_rate

__all__ = [
    "Climate",
    "add_climate",
    "add_climate_outputs",
    "damage_share",
    "damage_warnings",
    "in_first_year",
    "other_forcing_rate",
    "reference_period",
    "tabulated_state",
]
