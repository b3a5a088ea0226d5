"""MADIAM net zero: small firms that save energy, retire fossil capacity and remove CO2. It is our own extension."""

from madiam.models.netzero.model import NetZero

__all__ = ["NetZero"]
