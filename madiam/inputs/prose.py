"""Units in running text, such as a title or a comment."""

import re
from collections.abc import Callable, Iterable

from madiam.inputs.names import QUALIFIER, spelled

MOST_CHARACTERS = 20_000  # of a file's titles, comments and footnotes
LONGEST_UNIT = 7  # words
CONVERSION = re.compile(r"multipl|divid|to convert|conversion factor|\d[^=]*=", re.I)
OTHER_GAS = re.compile(r"ch4|methane|n2o|nitrous|sf6|nf3|hfcs?|pfcs?|so2")
EVERYDAY = ("k", "t", "1", "usd", "share", "fraction", "percent")  # units only after a word such as "in"
CUES = ("in", "unit", "units")


def sentences(lines: Iterable[str]) -> list[str]:
    return re.split(r"(?<=[a-z\d)]{2}[.;])\s+|\n", "\n".join(line[:2000] for line in lines)[:MOST_CHARACTERS])


def units_in(sentence: str, readable: Callable[[str], str | None]) -> list[str]:
    """The keys of the units that a sentence gives its figures, but not those of an amount or of a conversion."""
    sentence = re.sub(r"\([^()]*\)", lambda aside: " " if CONVERSION.search(aside[0]) else aside[0], sentence[:2000])
    words = () if CONVERSION.search(sentence) else spelled(re.sub(r"[(\[]", " in ", sentence))
    found, start = [], 0
    while start < len(words):
        ends = range(min(start + LONGEST_UNIT, len(words)), start, -1)
        end = next((end for end in ends if readable("".join(words[start:end]))), None)
        if end is not None and _stands_alone(words, start, end):
            found.append(readable("".join(words[start:end])) or "")
        start = end or start + 1
    return found


def _stands_alone(words: tuple[str, ...], start: int, end: int) -> bool:
    before, after = words[start - 1] if start else "", words[end] if end < len(words) else ""
    if QUALIFIER.fullmatch(before) or before.isdigit() or OTHER_GAS.fullmatch(after) or after in ("per", "e", "eq"):
        return False
    return before in CUES or "".join(words[start:end]) not in EVERYDAY
