"""How a model gets the damage function that the settings name, and what its runs say of that function."""

import casadi as ca
import numpy as np

from madiam.control.declaration import Declaration, Expression
from madiam.control.parameters import Parameters
from madiam.errors import InputError
from madiam.plugins import target
from madiam.settings import Settings

COLDEST = -0.01  # K; below zero by more than the solver's tolerance


def damage_share(model: Declaration, settings: Settings, warming: Expression, warming_rate: Expression) -> Expression:
    """The share of output that the damage function of the settings destroys.

    Args:
        model: It gets the function's parameters, and a note on its source if it has `notes`.
        settings: The run's settings, with their `damage` group.
        warming: In K.
        warming_rate: In K/yr, or None in a model of difference equations.

    Returns:
        A share of gross output. It is zero in a scenario without damage.

    Raises:
        InputError: The model or its scenario sets a coefficient that was meant for another function.

    Example:
        >>> damage_share(model, settings, x, None)
        SX((damage.coefficient*sq(x)))
    """
    damage, has_damage = settings.damage, settings.get("scenario.has_damage", True)
    has_variants = {"variant", "variants", "source", "valid_to"} <= set(damage)
    filled = _with_variant(damage) if has_variants else damage
    share = target(damage)(warming, warming_rate, Parameters(model, filled))
    damage.get("valid_to")  # it counts as used, though only the warnings read it
    if has_variants and damage.get("bounded"):
        share = share / (1 + share)
    if has_damage:
        if has_variants and (note := _described(filled)) not in (notes := getattr(model, "notes", [])):
            notes.append(note)
        return share
    # Where a coefficient of zero does it, the equations stay those of other scenarios, and share their build.
    coefficient = model.parameters.get("damage.coefficient")
    return share if coefficient and ca.substitute(ca.SX(share), coefficient.symbol, ca.SX(0)).is_zero() else 0.0


def damage_warnings(settings: Settings, years: np.ndarray, warming: np.ndarray) -> list[str]:
    """Say where a run leaves the range in which its damage function makes sense: from 0 K to `damage.valid_to`.

    Args:
        settings: The run's settings.
        years: Calendar years.
        warming: The run's warming in those years, in K.

    Returns:
        A sentence for each end of the range that is passed.

    Example:
        >>> damage_warnings(settings, np.array([2100, 2200]), np.array([4.0, 11.0]))
        ['Warming passes 10 °C in 2200 and reaches 11 °C by 2200, still rising. ...']
    """
    valid_to = settings.get("damage.valid_to")
    if valid_to is None or not settings.get("scenario.has_damage", True):
        return []
    warnings = []
    if (warming > valid_to).any():
        is_unbounded = settings.get("damage.bounded") is False
        advice = " To keep it below all of output, set damage.bounded=true." if is_unbounded else ""
        when = f" by {years[-1]:g}, still rising" if warming[-1] == warming.max() else ""
        warnings.append(
            f"Warming passes {valid_to:g} °C in {years[(warming > valid_to).argmax()]:g} and reaches "
            f"{warming.max():.3g} °C{when}. Beyond {valid_to:g} °C the damage function has no evidence behind it, so "
            f"later damage, and its part in prices and welfare, is an extrapolation.{advice}"
        )
    if (warming < COLDEST).any():
        warnings.append(
            f"Warming falls below 0 °C in {years[(warming < COLDEST).argmax()]:g}. The damage function says "
            "nothing of a world colder than its baseline, so do not trust the run from then on."
        )
    return warnings


def _with_variant(damage: Settings) -> Settings:
    """The settings, with the variant's value for each coefficient that the user left open."""
    tree = damage.to_dict()  # reading this copy marks no setting as used
    for name in tree["variants"][tree["variant"]]:
        key = damage.prefix + name
        if tree.get(name) is None:
            tree[name] = damage.variants[damage.variant][name]
        elif tree[name] and key not in damage.changed:
            raise InputError(
                f"This model or scenario sets {key} to {tree[name]:g}, which was meant for another function than "
                f"damage={damage.name}. Take another scenario, or add {key}=null for the function's own value."
            )
    return Settings(tree, damage.changed, damage.prefix, damage.read)


def _described(damage: Settings) -> str:
    tree = damage.to_dict()
    values = " and ".join(f"{name} {tree[name]:g}" for name in tree["variants"][tree["variant"]])
    return (
        f"The damage function is that of {damage.source}, with {values}. It takes this run's warming as it is, "
        f"whatever year that is measured from, and makes sense up to about {damage.valid_to:g} °C."
    )
