"""US dollars of one year in those of another."""

from madiam.dollars import inflation

__all__ = ["inflation"]
