"""Names and units reduced to one spelling, so that headers can be compared."""

import re
import unicodedata
from functools import lru_cache

PRICE_YEAR = r"(?:19|20)\d\d"
SPELLINGS = [
    (re.compile(pattern), spelling)
    for pattern, spelling in {
        r"_": " ",
        r"\b([a-z]+\d?) ?\^?[-\u2212]1\b(?<=(?:yr|.a|.c|o2).1)": r" per \1",  # yr-1
        r"/": " per ",
        r"%|\bper cent\b|\bpct\b": " percent ",
        r"€|\beuros?\b": " eur ",
        r"\bt\$": " trillion usd ",
        r"\b(?!us|in)([a-z]{1,2})\$": r" \1dollar ",  # A$ and k$ are not US dollars
        r"(\bu\.?s\.? ?)?(\$|\bdollars?\b)( ?usd?\b)?|\busd ?\$": " usd ",
        rf"\b((real|constant) )?({PRICE_YEAR} *)?usd( *\(?{PRICE_YEAR}\)?)?": " usd ",
        rf"\b((in|at) )?{PRICE_YEAR} prices\b": " ",
        r"\b(metric )?ton(ne)?s?\b( of\b)?": " t ",
        r"\bcarbon dioxide\b": "co2",
        r"\b([gm]?t) +carbon\b": r"\1 c",
        r"\bper +(year|annum|y|a)\b": "per yr",
        r"[°º] ?c\b|\b(deg(rees?)? )?celsius\b|\bdeg(rees?)? c\b": " degc ",
    }.items()
]
BRACKETS = re.compile(r"(.*?)[(\[{](.*)[)\]}]\s*", re.S)


def plain(text: str) -> str:
    """Without case, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text).casefold()))


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    """`Tax (US$2010/t CO₂)` gives tax, usd, per, t, co2."""
    text = unicodedata.normalize("NFKC", text[:200].replace("º", "°")).casefold()
    for pattern, spelling in SPELLINGS:
        text = pattern.sub(spelling, text)
    return tuple(word for word in re.findall(r"[^\W_]+", text) if word != "in")


def key(text: str) -> str:
    return "".join(words(text))


def split_brackets(header: str) -> tuple[str, str]:
    """What stands before closing brackets at the end of a header, and what stands in them."""
    match = BRACKETS.fullmatch(header[:200])
    return (match[1], match[2]) if match else (header, "")
