"""A power market under emission trading, with average-cost contracts for industry (Oggioni and Smeers 2009)."""

from madiam.models.power.model import run

__all__ = ["run"]
