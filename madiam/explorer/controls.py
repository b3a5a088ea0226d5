"""A model's settings as controls, from the ranges, units and descriptions in its config files."""

import math
from typing import Any

from madiam.config import CONFIG_DIR
from madiam.config.check import is_descriptive
from madiam.config.ranges import INTERVAL, Entry
from madiam.config.schema import Schema, read
from madiam.settings import Settings, flatten

# The settings that come first where a model has them, under these headings and names.
MAIN = {
    "tax.usd_per_tco2": ("Policy", "Carbon price"),
    "tax.usd_per_tc": ("Policy", "Carbon price"),
    "tax.ramp_start": ("Policy", "It starts in"),
    "tax.ramp_end": ("Policy", "It is phased in by"),
    "tax.growth": ("Policy", "Its growth"),
    "tax.reinvest": ("Policy", "Revenue reinvested"),
    "tax.to_business": ("Policy", "The rest to business"),
    "limits.warming": ("Policy", "Warming limit"),
    "limits.co2_ppm": ("Policy", "CO2 limit"),
    "climate.sensitivity": ("Assumptions", "Climate sensitivity"),
    "damage": ("Assumptions", "Damage"),  # the first number of the chosen function
    "economy.discount_rate": ("Assumptions", "Pure time preference"),
    "economy.risk_aversion": ("Assumptions", "Elasticity of marginal utility"),
}
SCENARIO_PRICE = "tax.scenario_"  # and a unit: it holds while the price in that unit is not set
NOT_OFFERED = ("report", "study.", SCENARIO_PRICE)
CARRIES = {"tax.ramp_start": "tax.ramp_end"}  # a later start moves the end of the phase-in with it
MOST_OWN = 10


def offered(schema: Schema) -> dict[str, Entry]:
    """Single numbers, switches and choices from a list. No text and no file can be set from a page."""
    return {
        key: entry
        for key, entry in schema.entries.items()
        if kind_of(entry) and not is_descriptive(key) and not key.startswith(NOT_OFFERED) and "_target_" not in key
    }


def kind_of(entry: Entry) -> str:
    if entry.allowed.startswith("one of "):
        return "choice"
    if entry.allowed == "flag" or (not entry.allowed and isinstance(entry.default, bool)):
        return "flag"
    if INTERVAL.fullmatch(entry.allowed):
        return "" if "list" in entry.allowed or isinstance(entry.default, list) else "number"
    return "number" if not entry.allowed and isinstance(entry.default, int | float) else ""


def options_of(entry: Entry) -> list[str]:
    return entry.allowed.removeprefix("one of ").split(", ") if kind_of(entry) == "choice" else []


def controls(settings: Settings, schema: Schema) -> list[dict[str, Any]]:
    """The main ones first. Each has the value that the chosen files give it."""
    entries, values = offered(schema), flatten(settings.to_dict())
    main, meanings = _main(entries, schema), _meanings(schema)
    found = []
    for key in [*main, *(key for key in entries if key not in main)]:
        entry, value = entries[key], values.get(key)
        heading, label = main.get(key) or (_words(key.partition(".")[0]), _words(key.partition(".")[2] or key))
        otherwise = values.get(key.replace("tax.", SCENARIO_PRICE)) if key.startswith("tax.") else None
        control = {"key": key, "kind": kind_of(entry), "main": key in main, "heading": heading, "label": label}
        control |= {"value": value, "otherwise": otherwise, "optional": key in schema.nullable}
        control |= {"unit": "" if entry.unit in ("1", "-") else entry.unit, "meaning": meanings[key]}
        control |= {"range": entry.allowed, "options": options_of(entry), "carries": CARRIES.get(key)}
        found.append(control | {"stops": stops(entry, otherwise if value is None else value)})
    return found


def _main(entries: dict[str, Entry], schema: Schema) -> dict[str, tuple[str, str]]:
    """The usual ones; and the first of its own, for a user's model or one that has few of those."""
    other_price = "tax.usd_per_tco2" if f"{SCENARIO_PRICE}usd_per_tc" in schema.entries else "tax.usd_per_tc"
    damage = next((key for key, entry in entries.items() if key.startswith("damage.") and entry.default), "")
    main = {damage if key == "damage" else key: names for key, names in MAIN.items() if key != other_price}
    main = {key: names for key, names in main.items() if key in entries}
    file = schema.find(f"model/{schema.choices['model']}")
    if file and (CONFIG_DIR not in file.parents or len(main) < 3):
        own = [key for key in read(file)[1] if key in entries and key not in main and not key.startswith("time.")]
        main |= {key: ("The model", _words(key.partition(".")[2] or key)) for key in own[:MOST_OWN]}
    return main


def _meanings(schema: Schema) -> dict[str, str]:
    """A file is read line after line, but a control stands alone: "The same" needs what it is the same as."""
    meanings, subject = {}, ""
    for key, entry in schema.entries.items():
        if entry.meaning.startswith("The same, "):
            meanings[key] = entry.meaning.replace("The same", subject, 1)
        else:
            meanings[key], subject = entry.meaning.removesuffix(" ..."), entry.meaning.partition(",")[0]
    return meanings


def _words(name: str) -> str:
    return name.replace("_", " ").replace(".", ": ").capitalize()


def stops(entry: Entry, usual: Any) -> list[float]:
    """A slider's round values. Where the usual one lies near the start of a wide range, they are densest there."""
    lower, upper = entry.interval
    if kind_of(entry) != "number" or not 0 < (span := upper - lower) < math.inf:
        return []
    known = [usual] if entry.admits(usual) else []
    start = upper if upper <= 0 else lower
    gap = abs(usual - start) if known else 0
    is_wide = (lower, upper) != (0, 1) and gap < span / 10
    least = max(min(span / 400, gap / 20 or span), span / 1e5) if is_wide else span / 100
    least = 1 if entry.unit == "year" and is_wide else max(least, "whole" in entry.allowed or entry.unit == "year")
    found, value = {lower, upper, *known}, lower
    while value < upper:
        found.add(value)
        step = _round_below(max(least, abs(value - start) / 20 * is_wide))
        step = 5 if entry.unit == "year" and step == 2 else step
        value, before = float(f"{(math.floor(value / step + 1e-6) + 1) * step:.12g}"), value
        if value <= before:  # the range is too narrow for twelve digits
            break
    return sorted(value for value in found if entry.admits(value))


def _round_below(size: float) -> float:
    power = 10.0 ** math.floor(math.log10(size) + 1e-9)
    return power * max(digit for digit in (1, 2, 5) if digit * power <= size * (1 + 1e-6))
