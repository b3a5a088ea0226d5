"""Interchangeable climate modules and damage functions."""

from madiam.climate.interface import Climate, add_climate, add_climate_outputs, damage_share, tabulated_state

__all__ = ["Climate", "add_climate", "add_climate_outputs", "damage_share", "tabulated_state"]
