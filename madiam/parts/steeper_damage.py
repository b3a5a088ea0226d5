"""A damage function of your own, in place of the model's."""

from madiam.model import Model


def steeper_damage(model: Model) -> None:
    """D = x / (1 + x) with x = a T^3, which stays below all of output."""
    x = model.p.steeper_damage.coefficient * model["warming"] ** 3
    model.replace("damage", x / (1 + x))
