"""The MADIAM business problem (Barth and Hasselmann), reconstructed from the paper's text."""

from madiam.models.madiam.model import Madiam

__all__ = ["Madiam"]
