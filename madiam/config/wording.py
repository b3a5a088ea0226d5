"""Settings and config files in a reader's words: from configs/explorer.yaml, or else from their comments."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase
from functools import lru_cache
from itertools import takewhile
from pathlib import Path
from typing import Any

import yaml

from madiam.config.ranges import Entry
from madiam.config.reading import text_of
from madiam.config.schema import Schema
from madiam.errors import InputError
from madiam.record.formatting import listed, unit_in_words, within_sentence

FILE = "explorer.yaml"
FRACTIONS = {"1": "%", "-": "%", "share": "%", "1/yr": "% a year", "1/period": "% a period"}
FRACTIONS["1/K/yr"] = "% per °C"
FRACTIONS |= dict.fromkeys(("1/K", "1/K^2", "1/K^3"), "% of output")
SPELLINGS = {"co2": "CO2", "gdp": "GDP", "nonfossil": "non-fossil", "preindustrial": "pre-industrial"}
PLAIN_UNITS = {"year": "", "yr": "years", "1/yr": "a year", "1/period": "a period"}
# Such as "rho, " or "K_0": the paper's symbol, which means nothing without the paper.
SYMBOL = re.compile(
    r"(?:[a-z]\w{0,6}|[A-Z]\w{0,2}|[A-Z]\w*[\d_]\w*|[A-Z][a-z]{1,2}[A-Z]|Tmax)(?:\(0\)|\*)?(?:[,:] |$|(?= \())"
)
UNIT_IN_KEY = re.compile(r"_(?:usd|eur)_per_\w+$|_(?:gtco2|gtc|mt|k)$")
ON_A_PAGE = (
    (re.compile(r"(?<=\d) K\b"), " °C"),
    (re.compile(r"\bby default\b"), "if empty,"),
    (re.compile(r"\bBy default\b"), "If empty,"),
    (re.compile(r"\bnull\b"), "an empty box"),
)


class Wording:
    """A later folder's file adds to the shipped one."""

    def __init__(self, folders: Sequence[Path]) -> None:
        self._files = [_read(text_of(path), path) for folder in folders if (path := folder / FILE).is_file()]
        self._settings = [pair for file in self._files for pair in file.get("settings", {}).items()]

    def of(self, key: str) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for pattern, words in self._settings:
            if pattern == key or ("*" in pattern and fnmatchcase(key, pattern)):
                found |= words
        return found

    @property
    def main_keys(self) -> list[str]:
        return list(dict.fromkeys(key for key, words in self._settings if "heading" in words))

    def label(self, key: str) -> str:
        return str(self.of(key).get("label") or in_words(UNIT_IN_KEY.sub("", key.partition(".")[2] or key)))

    def title(self, key: str) -> str:
        """A label that stands alone, with no heading above it to name its section."""
        name = UNIT_IN_KEY.sub("", key.removeprefix("study.").removeprefix("economy.")).replace(".", "_")
        return str(self.of(key).get("title") or self.of(key).get("label") or in_words(name))

    def titles_of(self, keys: Iterable[str]) -> dict[str, str]:
        """Settings that would share a title go by their keys."""
        titles = {key: self.title(key) for key in keys}
        counts = Counter(titles.values())
        return {key: title if counts[title] == 1 else key for key, title in titles.items()}

    def named(self, keys: Iterable[str], most: int = 4) -> str:
        """For a sentence, such as "climate sensitivity, learning rate and 3 more"."""
        return listed([within_sentence(title) for title in self.titles_of(keys).values()], most)

    def unit(self, entry: Entry) -> tuple[str, int]:
        """The unit on the page, and the power of ten from the setting's value to the page's."""
        words = self.of(entry.key)
        if entry.unit in FRACTIONS and not entry.options and words.get("percent", entry.unit == "share"):
            return str(words.get("unit", FRACTIONS[entry.unit])), 2
        return str(words.get("unit", PLAIN_UNITS.get(entry.unit, unit_in_words(entry.unit)))), 0

    def stated(self, entry: Entry, value: Any) -> str:
        """Such as "Climate sensitivity: 4 °C"."""
        unit, power = self.unit(entry)
        words = self.of(entry.key).get("options") or ({True: "yes", False: "no"} if isinstance(value, bool) else {})
        if words or isinstance(value, str | None):
            return f"{self.title(entry.key)}: {within_sentence(str(words.get(value, value or 'none')))}"
        numbers = ", ".join(f"{item * 10**power:.6g}" for item in (value if isinstance(value, list) else [value]))
        return f"{self.title(entry.key)}: {numbers}{'' if unit.startswith('%') else ' '}{unit}".strip()

    def helps(self, schema: Schema) -> dict[str, str]:
        return {key: str(self.of(key).get("help", _for_a_reader(text))) for key, text in _whole(schema).items()}

    def option(self, schema: Schema, group: str, name: str) -> dict[str, str]:
        """A file's title, and a sentence on it."""
        given = self.titles(group).get(name)
        about = str(given[1]) if isinstance(given, list) and given[1:] else _first_sentence(schema, group, name)
        return {"name": name, "title": self.file_title(group, name), "about": about}

    def file_title(self, group: str, name: str) -> str:
        given = self.titles(group).get(name) or in_words(name)
        return str(given[0] if isinstance(given, list) else given)

    def is_for(self, family: str, group: str, name: str) -> bool:
        return family in self.titles("only_for").get(f"{group}/{name}", [family])

    def in_order(self, group: str, names: Sequence[str]) -> list[str]:
        """A user's own first, and then as in the file."""
        places = {name: place for place, name in enumerate(self.titles(group))}
        return sorted(names, key=lambda name: places.get(name, -1))

    def titles(self, group: str) -> dict[str, Any]:
        return {str(name): title for file in self._files for name, title in file.get(group, {}).items()}


def in_words(name: str) -> str:
    words = " ".join(SPELLINGS.get(word, word) for word in name.replace(".", ":_").split("_"))
    return words[:1].upper() + words[1:]


@lru_cache(maxsize=8)
def _read(text: str, path: Path) -> dict[str, Any]:
    try:
        tree = yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)) or {}
    except yaml.YAMLError as error:
        raise InputError(f"{path} is not valid YAML: {' '.join(str(error).split())}") from error
    sections = [tree, *tree.values()] if isinstance(tree, dict) else [tree]
    if not all(isinstance(one, dict) for one in sections) or not all(
        isinstance(key, str) and isinstance(words, dict) for key, words in tree.get("settings", {}).items()
    ):
        raise InputError(f"{path} must be laid out as in `settings: {{lake.harm: {{label: Harm}}}}`.")
    return tree


def _whole(schema: Schema) -> dict[str, str]:
    """A file is read line after line, but a control stands alone: it needs all of a sentence that spans lines."""
    texts: dict[str, str] = {}
    sentence: list[str] = []
    subject, goes_on = "", False
    for key, entry in schema.entries.items():
        text = entry.meaning
        if text.startswith("... ") and goes_on:
            text = texts[sentence[0]] + text.removeprefix("...")
            sentence.append(key)
        elif text.startswith("The same, "):
            text, sentence = text.replace("The same", subject, 1), [key]
        else:
            subject, sentence = text.partition(",")[0], [key]
        goes_on = " ..." in entry.meaning
        texts |= dict.fromkeys(sentence, text.replace(" ...", "").removeprefix("... "))
    return texts


def _for_a_reader(comment: str) -> str:
    text = (comment[symbol.end() :] if (symbol := SYMBOL.match(comment)) else comment).strip()
    if not text:
        return ""
    text = f"Source: {text[1:-1]}" if re.fullmatch(r"\([^()]*\)", text) else text[0].upper() + text[1:]
    for pattern, words in ON_A_PAGE:
        text = pattern.sub(words, text)
    return text.removesuffix(".") + "."


def _first_sentence(schema: Schema, group: str, name: str) -> str:
    path = schema.find(f"{group}/{name}")
    head = takewhile(lambda line: line.startswith("#"), text_of(path).splitlines() if path else [])
    text = " ".join(line.lstrip("# ") for line in head if "@package" not in line)
    return ON_A_PAGE[0][0].sub(" °C", re.split(r"(?<=\.)(?<!al\.) (?=[A-Za-z])", text)[0])
