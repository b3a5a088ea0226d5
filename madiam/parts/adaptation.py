"""Adaptation: spending that averts a share of the damage. The form is that of AD-DICE (de Bruin et al. 2009)."""

from madiam.model import Model


def adaptation(model: Model) -> None:
    """Averting the share P of damage costs `cost` P^`exponent` of gross output."""
    p = model.p.adaptation
    P = model.control("adaptation", 0.2, lower=1e-6, upper=1, unit="share", label="Damage averted by adaptation")
    model.replace("damage", (1 - P) * model["damage"])
    model.add("cost", p.cost * P**p.exponent * model["gross output"])
