"""Sixteen regions on today's data. It is our own model, and no published one."""

from dice.regional.model import Regional

__all__ = ["Regional"]
