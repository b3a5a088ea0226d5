"""Units in running text, such as a title or a comment."""

import re
from collections.abc import Callable, Collection, Iterable

from madiam.inputs.names import PRICE_YEAR, spelled

MOST_CHARACTERS = 20_000  # of a file's titles, comments and footnotes
LONGEST_UNIT = 7  # words
# A conversion in brackets says nothing of the figures. Any title may end "in ppm", since CO2 has no rival unit.
ASIDE = re.compile(r"\([^()]*(multipl|divid|to convert)[^()]*\)|^.*(?<!not) (in|as)(?= ppm\W*$)", re.I)
DENIAL = re.compile(r"\b(not|converted from|instead of|rather than|formerly)\b", re.I)
OTHER_GAS = re.compile(r"ch4|methane|n2o|nitrous|sf6|nf3|hfcs?|pfcs?|so2")
# The words that a declaration may have. Any other, such as "not", "was" or "thousand", may change what it says.
FILLER = re.compile(
    r"all|every|the|in|of|for|by|at|is|are|below|(unit|value|figure|number|amount|note|year|cost|path|level|mean)s?|data"
    rf"|given|expressed|measured|shown|annual|yearly|world|globe|global|total|social|real|constant|usd|{PRICE_YEAR}"
)


def sentences(lines: Iterable[str]) -> list[str]:
    text = "\n".join(line[:2000] for line in lines)[:MOST_CHARACTERS]
    return re.split(r"(?<=[a-zA-Z\d)]{2}\.)\s+|\n", re.sub(r"\b(not|from|than|was|were|in)\n", r"\1 ", text))


def declared_units(sentence: str, readable: Callable[[str], str | None], names: Collection[str]) -> list[str] | None:
    """The keys of the units in a sentence that has nothing else but filler and the series' `names`; else None."""
    words, found, start = spelled(ASIDE.sub(" ", sentence[:2000])), [], 0
    while start < len(words):
        ends = range(min(start + LONGEST_UNIT, len(words)), start, -1)
        end = next((end for end in ends if readable("".join(words[start:end]))), None)
        if end is not None:
            found.append(readable("".join(words[start:end])) or "")
        elif not (FILLER.fullmatch(word := words[start]) or word in names or word.removesuffix("s") in names):
            return None
        start = end or start + 1
    return found
