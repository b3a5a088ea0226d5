"""Which settings the page may change, and the control that each gets."""

from collections.abc import Iterable, Mapping
from typing import Any

from madiam.config.check import is_descriptive
from madiam.config.ranges import INTERVAL, Entry
from madiam.config.schema import Schema
from madiam.config.wording import Wording
from madiam.explorer.sliders import grid_stops, stops

NOT_OFFERED = ("report", "study.")


def offered(schema: Schema) -> dict[str, Entry]:
    """Numbers, lists of them, switches and choices. No text and no file can be set from a page."""
    wording = Wording(schema.folders)
    return {
        key: entry
        for key, entry in schema.entries.items()
        if kind_of(entry) and not is_descriptive(key) and not key.startswith(NOT_OFFERED) and "_target_" not in key
        if not wording.of(key).get("hidden")
    }


def kind_of(entry: Entry) -> str:
    if entry.options:
        return "choice"
    if entry.allowed == "flag" or (not entry.allowed and isinstance(entry.default, bool)):
        return "flag"
    if INTERVAL.fullmatch(entry.allowed):
        return "list" if "list" in entry.allowed or isinstance(entry.default, list) else "number"
    return "number" if not entry.allowed and isinstance(entry.default, int | float) else ""


def options_of(entry: Entry) -> list[Any]:
    """A choice's options. Years stay numbers, as in the config."""
    return [int(name) if name.isdecimal() and not isinstance(entry.default, str) else name for name in entry.options]


def control(entry: Entry, value: Any, wording: Wording, years: Iterable[float]) -> dict[str, Any]:
    """`value` is what the chosen files give the setting, and `years` is the model's time grid."""
    words, kind, years = wording.of(entry.key), kind_of(entry), list(years)
    unit, power = wording.unit(entry)
    titles: Mapping[Any, str] = words.get("options", {})
    kind = "choice" if kind == "number" and titles else kind
    within, found = words.get("slider"), []
    if kind == "number" and within is not False:
        is_grid_year = (
            entry.unit == "year" and years and ("whole" not in entry.allowed or entry.interval[0] >= years[0])
        )
        found = grid_stops(entry, value, years, within) if is_grid_year else stops(entry, value, within)
    return {
        "key": entry.key,
        "kind": kind,
        "label": wording.label(entry.key),
        "unit": unit,
        "power": power,
        "empty": words.get("empty", "none"),
        "value": value,
        "interval": [end if abs(end) < float("inf") else None for end in entry.interval],
        "options": [[name, titles.get(name, str(name).replace("_", " "))] for name in options_of(entry) or titles],
        "stops": found,
        "carries": words.get("carries"),
    }
