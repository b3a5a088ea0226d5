"""MADIAM from the world of 2025, with small firms and learning. It is our own extension, and no published model."""

from madiam.models.madiam2025.model import Madiam2025

__all__ = ["Madiam2025"]
