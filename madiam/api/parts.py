"""The overrides that add parts. Hydra takes one override for a group, so they are joined into one list."""

from collections.abc import Iterable, Sequence
from itertools import chain, product
from pathlib import Path

from hydra.core.override_parser.types import Glob, QuotedString

from madiam.api.hydra_internals import parsed
from madiam.config import CONFIG_DIR
from madiam.config.schema import PART, PARTS, Schema, named_parts, read, refuse_unpackaged
from madiam.errors import InputError, did_you_mean
from madiam.settings import as_text


def with_parts_joined(overrides: Sequence[str], user_folders: Sequence[Path]) -> list[str]:
    """`+part=a part=b` becomes `+part=[a,b]`, and the sweep `+part=a,b +part=c` becomes `+part=[a,c],[b,c]`."""
    schema = Schema([CONFIG_DIR, *user_folders])
    axes = [_alternatives(override, schema) for override in overrides if _adds_parts(override)]
    lists = (list(dict.fromkeys(chain(*combination))) for combination in product(*axes))
    return _replaced(overrides, ",".join(dict.fromkeys(map(as_text, lists))))


def as_recorded(overrides: Iterable[str]) -> list[str]:
    """The overrides of one run, with its parts in one spelling: `+part=a`, `+part=[a,b]` or `+part=[]`."""
    overrides = list(overrides)
    names = list(dict.fromkeys(named_parts(overrides)))
    return _replaced(overrides, as_text(names[0] if len(names) == 1 else names))


def _adds_parts(override: str) -> bool:
    return override.lstrip("+").startswith(f"{PART}=")


def _replaced(overrides: Sequence[str], value: str) -> list[str]:
    """The one override takes the place of the first, which sets the order of a sweep's jobs."""
    first = next((place for place, override in enumerate(overrides) if _adds_parts(override)), None)
    if first is None:
        return list(overrides)
    return [*overrides[:first], f"+{PART}={value}", *(one for one in overrides[first:] if not _adds_parts(one))]


def _alternatives(override: str, schema: Schema) -> list[list[str]]:
    """The parts that one override adds, for each value of its sweep."""
    given = parsed(override)
    if isinstance(pattern := given.value(), Glob):
        values = pattern.filter(schema.options(PART)) or pattern.include
    else:
        values = list(given.sweep_iterator()) if given.is_choice_sweep() else [pattern]
    lists = ([] if value is None else value if isinstance(value, list) else [value] for value in values)
    return [[_existing(name, schema) for name in names] for names in lists]


def _existing(value: object, schema: Schema) -> str:
    name, known = value.text if isinstance(value, QuotedString) else str(value), schema.options(PART)
    if name not in known or not (path := schema.find(f"{PART}/{name}")):
        hint = schema.nearby(f"{PART}/{name}") or did_you_mean(name, known)
        listing = f" Choose from: {', '.join(known)}." if known else ""
        raise InputError(
            f"There is no {PART} '{name}'.{hint}{listing} A part of your own is the file "
            f"{PART}/NAME.yaml in the folder of --config-dir."
        )
    if not name.replace("-", "_").isidentifier():
        raise InputError(f"Name {path} with letters, digits and _ alone, and begin with a letter.")
    refuse_unpackaged(path)
    defaults, entries = read(path)
    if not defaults and f"{PARTS}.{name}._target_" not in entries:
        raise InputError(f"{path} names no function. Add `{PARTS}: {{{name}: {{_target_: module.function}}}}`.")
    return name
