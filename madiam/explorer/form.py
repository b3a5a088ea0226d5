"""The page's controls for one model, and the values that they show. Both are read from the model as it is declared."""

from hashlib import sha256
from typing import Any

from madiam.config import CONFIG_DIR
from madiam.config.schema import Schema, read
from madiam.config.wording import FILE, Wording, in_words
from madiam.explorer.controls import control, kind_of, offered
from madiam.instruments import Instrument
from madiam.model import Model
from madiam.settings import flatten
from madiam.studies.case import READ_LATER, Case
from madiam.units import CO2_PER_C

MOST_OWN = 10  # main controls from a user's own model file
CONVERSIONS = {("USD/tC", "USD/tCO2"): 1 / CO2_PER_C, ("USD/tCO2", "USD/tC"): CO2_PER_C}


def stamp(schema: Schema) -> str:
    """A digest of the config files. A new one tells the page that its controls are out of date."""
    files = [*schema.files, *(path for folder in schema.folders if (path := folder / FILE).is_file())]
    return sha256(b"\0".join(path.read_bytes() for path in files)).hexdigest()[:16]


def controls(case: Case) -> list[dict[str, Any]]:
    """The main ones first. An instrument has one control, however many settings can give it."""
    schema, wording, model = case.schema, Wording(case.schema.folders), _model(case)
    entries, values, helps = offered(schema), shown(case)["values"], wording.helps(schema)
    levels = {one.level: one for one in _instruments(case) if one.level in entries}
    paths = {one.path[1]: one.path[0] for one in _instruments(case) if one.path and not one.level}
    rivals = {
        key: {other: values[other] for other in one.at_level(0) if other != key and other in values}
        for key, one in levels.items()
    }
    keys = [key for key, entry in entries.items() if kind_of(entry) != "list" or key in paths]
    keys = [key for key in keys if not any(key in others for others in rivals.values())]
    parts = {key: part for part in schema.parts for key in _brought_by(schema, part) if key in keys}
    main = {key: heading for key, heading in _main(schema, wording, [*levels, *paths]).items() if key in keys}
    years = model.grid.years.tolist() if model else []

    found = []
    for key in dict.fromkeys([*main, *keys]):
        one = control(entries[key], values.get(key), wording, years)
        one |= {"main": key in main or key in parts, "part": parts.get(key), "help": helps[key]}
        one |= {"heading": main.get(key) or in_words(key.partition(".")[0]), "rivals": rivals.get(key, {})}
        one |= {"optional": key in schema.nullable and not (key in levels and values.get(key) is not None)}
        if key in paths:
            first = wording.of(key).get("first") or [years[:1], [0]]
            one |= {"kind": "path", "years": paths[key], "years_value": values.get(paths[key]), "first": first}
        found.append(one)
    return found


def shown(case: Case) -> dict[str, Any]:
    """The value with which each setting is solved, and those settings that have no effect beside the others."""
    model, entries, wording = _model(case), offered(case.schema), Wording(case.schema.folders)
    settings = flatten(case.settings.to_dict())
    values = {key: settings.get(key) for key in entries}
    for one in _instruments(case):
        if model and one.level in values and values[one.level] is None:
            values[one.level] = _level(case, model, one)

    def is_needed(key: str) -> bool:
        needs = wording.of(key).get("needs", {})
        return all(
            other not in settings or (settings[other] in wanted if wanted else settings[other] is not None)
            for other, wanted in needs.items()
        )

    idle = [key for key in entries if not is_needed(key) or (model and not _is_read(case, key))]
    return {"values": values, "idle": idle, "stamp": stamp(case.schema)}


def _is_read(case: Case, key: str) -> bool:
    known = case.settings.read
    return key in known or key.startswith(READ_LATER) or any(key.startswith(f"{section}.") for section in known)


def _level(case: Case, model: Model, instrument: Instrument) -> float | None:
    """In the unit of its level, if a scenario or a setting in another unit gives it as one number."""
    entries, keys = case.schema.entries, instrument.keys(model.values)
    if len(keys) != 1 or keys[0] not in instrument.sources or instrument.level is None:
        return None
    units = entries[keys[0]].unit, entries[instrument.level].unit
    factor = 1.0 if units[0] == units[1] else CONVERSIONS.get(units)
    return None if factor is None else float(f"{model.values[keys[0]] * factor:.6g}")


def _model(case: Case) -> Model | None:
    return case.declared if isinstance(case.declared, Model) else None


def _instruments(case: Case) -> list[Instrument]:
    return list(model.instruments.values()) if (model := _model(case)) else []


def _brought_by(schema: Schema, part: str) -> set[str]:
    others = [name for name in schema.parts if name != part]
    return schema.entries.keys() - Schema.of(schema.choices, schema.folders[1:], others).entries.keys()


def _main(schema: Schema, wording: Wording, policies: list[Any]) -> dict[str, str]:
    """Each with its heading: a user's instruments, the usual ones, and the first of a user's or a small model."""
    usual = {key: wording.of(key)["heading"] for key in wording.main_keys if key in schema.entries}
    main = {key: "Policy" for key in policies if key not in usual} | usual
    file = schema.find(f"model/{schema.choices['model']}")
    if file and (CONFIG_DIR not in file.parents or len(main) < 3):
        own = [key for key in read(file)[1] if key in offered(schema) and not key.startswith("time.")]
        main |= {key: "The model" for key in own[:MOST_OWN] if key not in main}
    return main
