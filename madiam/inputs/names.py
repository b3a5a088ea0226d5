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
        r"\b(international|intl?\.?)[ -]*usd": " usd ",
        rf"\b((real|constant|current|nominal) +)?({PRICE_YEAR} *)?usd( *(of +)?\(?{PRICE_YEAR}\)?)?": " usd ",
        r"\b(price year|baseline) unknown\b": " ",
        r"(?:(?<=\bk )|(?<=[°g ]c ))(since|above|relative to) (\d{4}([-\u2013]\d{4})?|pre-?industrial)": " ",
        rf"\b((in|at) )?{PRICE_YEAR} prices\b": " ",
        r"\b(metric )?ton(ne)?s?\b( of\b)?|(?<=per) +tn\b(?! +usd)": " t ",  # the NGFS has "$ per Tn CO2"
        r"\b((billions?|bn)( of)? +t|giga ?(ton(ne)?s?|t)|petagrams?)\b": "gt",
        r"\b((millions?|mio\.?|mn)( of)? +t|mega ?(ton(ne)?s?|t)|teragrams?)\b": "mt",
        r"\b(thousands?( of)? +t|kilo ?(ton(ne)?s?|t))\b": "kt",
        r"\b([gmk]t) +of\b": r"\1",
        r"\b(thousand|million|billion|trillion)s( of)?(?= +usd)": r"\1",
        r"\bparts per ([mb])illion\b": r"pp\1",
        r"\bcarbon dioxide\b": "co2",
        r"\b([gmk]?t) +carbon\b": r"\1 c",
        r"\bper +(year|annum|y|a)\b": "per yr",
        r"[°º] ?c\b|\b(deg(rees?)? )?celsius\b|\bdeg(rees?)? c\b": " degc ",
    }.items()
]
SCALE = re.compile(r"(hundred|thousand|million|billion|trillion)s?|kilo|mega|bn|mn|tn|mio|[bm]ln|[bm]ill?|trn|1?000")
# Before a unit, these would change its scale or its currency.
QUALIFIER = re.compile(
    rf"{SCALE.pattern}|cents?|log|ln|per|percent|eur|gbp|cad|aud|nzd|sgd|hkd|canadian|australian|zealand|singapore"
)
BRACKETS = re.compile(r"(.*?)[(\[{](.*)[)\]}]\s*", re.S)


@lru_cache(maxsize=16384)
def plain(text: str) -> str:
    """The text without case, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text[:200]).casefold()))


@lru_cache(maxsize=16384)
def tidy(text: str) -> str:
    """A label without the differences that typing makes. Signs stay, since 2.5% is not 25%."""
    return "".join(unicodedata.normalize("NFKC", text[:400]).casefold().replace("_", " ").split()).rstrip(".")


@lru_cache(maxsize=16384)
def words(text: str) -> tuple[str, ...]:
    """`Tax in US$2010/t CO₂` gives tax, usd, per, t, co2."""
    return tuple(word for word in spelled(text[:200]) if word != "in")


def spelled(text: str) -> tuple[str, ...]:
    text = " ".join(unicodedata.normalize("NFKC", text.replace("º", "°")).casefold().split())
    for pattern, spelling in SPELLINGS:
        text = pattern.sub(spelling, text)
    return tuple(re.findall(r"[^\W_]+", text))


def key(text: str) -> str:
    return "".join(words(text))


def split_brackets(header: str) -> tuple[str, str]:
    """What stands before closing brackets at the end of a header, and what stands in them."""
    start = unicodedata.normalize("NFKC", header[:200])
    match = BRACKETS.fullmatch(start) if start.rstrip().endswith((")", "]", "}")) else None
    return (match[1], match[2]) if match else (header, "")
