"""Whether a header names a quantity, and which unit it adds to that name."""

import re
import unicodedata
from collections.abc import Callable

from madiam.inputs.names import QUALIFIER, key, split_brackets, words
from madiam.inputs.quantities import UNSCALED, Quantity

MEASURE = r"usd|\w+dollar|([kmg]?t|[pt]g|k?g)(c|co2\w*|ch4|n2o)?|pp[mbt]v?|k|deg\w*|yr|[kmgt]wh?|[egp]j"
UNIT_WORD = re.compile(rf"\b(?:(?<=per )\w+|{MEASURE}|{QUALIFIER.pattern}|c|co2\w*|ch4|n2o|\d+)\b")


def advice(quantity: Quantity) -> str:
    units = [unit for unit in quantity.units if unit]
    name = min(filter(None, quantity.names[:2]), key=len)
    example = f"{name} ({units[0]})" if units else name
    return f"Write a header such as '{example}'" + (f"; the units include {', '.join(units[:4])}" if units[1:] else "")


def looks_like_unit(text: str) -> bool:
    """Whether a text is a unit, and no remark such as "central case"."""
    return any(re.fullmatch(MEASURE, word) or QUALIFIER.fullmatch(word) for word in words(text))


def unit_in_name(header: str, quantity: Quantity) -> str | None:
    """The key of what follows one of the quantity's names: "" if nothing does, and None for another name."""
    units, whole = quantity.spellings, key(header)
    if not whole.startswith(tuple(filter(None, quantity.name_keys))) and "" not in quantity.name_keys:
        return None
    for name in quantity.name_keys:
        if whole.startswith(name) and (unit := whole.removeprefix(name)) and unit in units:
            return unit
    if whole and whole in quantity.name_keys:
        return ""
    name, bracketed = split_brackets(header)
    if not key(name) or not bracketed:
        return None
    in_name = unit_in_name(name, quantity)
    is_rescaled = in_name in units and any(map(QUALIFIER.fullmatch, words(bracketed)))
    if in_name and not is_rescaled and key(bracketed) not in units:
        return in_name  # the brackets hold a remark
    if in_name and quantity.factors.get(in_name) != quantity.factors.get(key(bracketed)):
        return whole  # two units that disagree
    return None if in_name is None else key(bracketed)


def unit_after_any_name(header: str, readable: Callable[[str], str | None]) -> str:
    """The key of the unit in a header's brackets, or at its end. Beside a word that would rescale it, it is none."""
    header, parts = unicodedata.normalize("NFKC", header[:200]), words(header)
    bracketed = split_brackets(header)[1]
    groups = [bracketed, *re.findall(r"[(\[]([^()\[\]]+)[)\]]", header)[::-1]] if bracketed else []
    for group in groups:
        if readable(key(group)):
            return "".join(parts) if any(map(QUALIFIER.fullmatch, words(header.replace(group, " ")))) else key(group)
    before_brackets = words(split_brackets(header)[0])
    for cut in range(len(before_brackets)):
        before, unit = before_brackets[:cut], "".join(before_brackets[cut:])
        if (found := readable(unit)) and (not UNSCALED.fullmatch(found) or not before):
            prefixed = bool(before) and len(before[-1]) <= 2  # as in "k USD"
            is_rescaled = prefixed or any(map(QUALIFIER.fullmatch, before)) or looks_like_unit(bracketed)
            return "".join(parts) if is_rescaled else unit
    return key(bracketed)
