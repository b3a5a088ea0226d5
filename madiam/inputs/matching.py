"""Which of a file's series is the wanted quantity, and in what unit."""

import re
from dataclasses import dataclass

from madiam.inputs.layouts import Offer
from madiam.inputs.names import key, split_brackets, words
from madiam.inputs.quantities import Quantity
from madiam.inputs.sheet import quoted

# Before a unit, these would change its scale or its currency.
QUALIFIER = re.compile(
    r"(hundred|thousand|million|billion|trillion|cent)s?|kilo|mega|bn|mn|mio|1?000|log|ln|per|percent"
    r"|eur|gbp|cad|aud|nzd|sgd|hkd|canadian|australian|zealand|singapore"
)


@dataclass(frozen=True)
class Match:
    offer: Offer
    unit: str  # as its key
    factor: float


def matches(offers: list[Offer], quantity: Quantity) -> list[Match]:
    """The series that hold the quantity. One that has its name but no usable unit is refused, if no other serves."""
    units = {key(unit): factor for unit, factor in quantity.units.items()}
    named = [(offer, unit) for offer in offers if (unit := _unit_in_name(offer.name, quantity)) is not None]
    if not named and quantity.any_name and len({offer.name for offer in offers}) == 1:
        named = [(offer, _unit_after_any_name(offer.name, quantity)) for offer in offers]
    found, faults = [], []
    for offer, in_name in named:
        stated = [unit for unit in (in_name, key(offer.unit)) if unit]
        if stated[1:] == ["usd"] and in_name.startswith("usdper"):  # a bare $ below usd_per_tc
            stated.pop()
        if not stated and quantity.column and key(offer.name) == key(quantity.column):
            found.append(Match(offer, "", 1.0))
        elif fault := _fault(offer, stated or [""], units):
            faults.append((offer, fault))
        else:
            unit = stated[0] if stated else ""
            found.append(Match(offer, unit, units[unit]))
    if faults and not found:
        offer, fault = faults[0]
        offer.numerals.sheet.refuse(offer.row, f"{quoted(offer.name)} {fault}. {advice(quantity)}")
    found = [match for match in found if key(match.offer.name) == key(quantity.names[0])] or found
    return [match for match in found if key(match.offer.region) == "world"] or found


def advice(quantity: Quantity) -> str:
    units = [unit for unit in quantity.units if unit]
    name = min(filter(None, quantity.names[:2]), key=len)
    example = f"{name} ({units[0]})" if units else name
    return f"Write a header such as '{example}'" + (f"; the units include {', '.join(units[:4])}" if units[1:] else "")


def _fault(offer: Offer, stated: list[str], units: dict[str, float]) -> str | None:
    if stated == [""] and "" not in units:
        return "has no unit that can be read, and a unit is never guessed, nor a currency converted"
    if stated[-1] not in units and offer.unit:
        return f"is in {quoted(offer.unit)}, which is not a unit that can be converted"
    if stated[0] not in units:
        return "has a unit that cannot be converted"
    if units[stated[0]] != units[stated[-1]]:
        return f"names one unit, but {quoted(offer.unit)} is given as well"
    return None


def _unit_in_name(header: str, quantity: Quantity) -> str | None:
    """The key of what follows one of the quantity's names: "" if nothing does, and None for another name."""
    names, units = {key(name) for name in quantity.names}, {key(unit) for unit in quantity.units}
    whole = key(header)
    for unit in sorted(filter(None, units), key=len, reverse=True):
        if whole.endswith(unit) and whole.removesuffix(unit) in names:
            return unit
    if whole and whole in names:
        return ""
    name, bracketed = split_brackets(header)
    if not key(name) or not bracketed:
        return None
    in_name = _unit_in_name(name, quantity)
    is_rescaled = in_name in units and any(map(QUALIFIER.fullmatch, words(bracketed)))
    if in_name and not is_rescaled and key(bracketed) not in units:
        return in_name  # the brackets hold a remark
    if in_name and _factor(quantity, in_name) != _factor(quantity, key(bracketed)):
        return whole  # two units that disagree
    return None if in_name is None else key(bracketed)


def _factor(quantity: Quantity, unit: str) -> float | None:
    return next((factor for name, factor in quantity.units.items() if key(name) == unit), None)


def _unit_after_any_name(header: str, quantity: Quantity) -> str:
    name, bracketed = split_brackets(header)
    parts = words(header)
    cuts = [len(words(name))] if bracketed else range(len(parts))
    for cut in cuts:
        before, unit = parts[:cut], "".join(parts[cut:])
        if _factor(quantity, unit) is not None:
            prefixed = not bracketed and bool(before) and len(before[-1]) <= 2  # as in "k USD" or "NZ $"
            return "".join(parts) if prefixed or any(map(QUALIFIER.fullmatch, before)) else unit
    return key(bracketed)
