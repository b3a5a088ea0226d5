"""Nordhaus's RICE-2010: twelve regions that share a climate."""

from dice.rice.model import Rice2010

__all__ = ["Rice2010"]
