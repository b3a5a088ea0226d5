"""The currency and the price year that a text states."""

import json
import re
from pathlib import Path

from madiam.inputs.names import PRICE_YEAR

CODES = """EUR GBP JPY CNY CHF CAD AUD NZD SGD HKD TWD SEK NOK DKK ISK PLN CZK HUF INR KRW BRL MXN CLP ARS ZAR IDR
KZT UAH LCU"""
DOLLARS = {"USD", "CAD", "AUD", "NZD", "SGD", "HKD", "TWD"}  # what a bare $ may stand for
NAMES = {
    "USD": r"u\.?s\.?[ -]?(\$|dollars?)|\$ ?us|usd",
    "EUR": r"euros?|€",
    "GBP": r"(british )?pounds? sterling|british pounds?|sterling|£",
    "CAD": r"canadian (dollars?|\$)|c(a|an|dn)?\$",
    "AUD": r"australian (dollars?|\$)|au?\$",
    "NZD": r"(new zealand|nz) ?(dollars?|\$)",
    "SGD": r"singapore (dollars?|\$)|sg?\$",
    "HKD": r"(hong kong|hk) ?(dollars?|\$)",
    "BRL": r"r\$",
    "CNY": r"yuan|rmb|renminbi",
    "JPY": r"yen",
    "CHF": r"swiss francs?",
    "LCU": r"(local|national) currency( units?)?",
}
CURRENCY = re.compile(
    "|".join(
        rf"(?P<{code}>(?:(?<![a-z])|(?=[€£]))(?:{NAMES.get(code, code)}|{code})(?:(?![a-z])|(?<=[€£$])))"
        for code in ("USD", *CODES.split())
    ),
    re.I,
)
SIGNS = {"EUR": "€", "GBP": "£"} | dict.fromkeys(DOLLARS, "$")
STATED_YEAR = re.compile(
    rf"(?:usd|dollars?|\$)[ _(]*(?:of |in )?({PRICE_YEAR})(?!\d|[-\u2013]\d| to \d)"
    rf"|(?<![\d\u2013-])({PRICE_YEAR})[ _-]*(?:usd|dollars?|\$|prices|international|ppp)"
    rf"|(?:constant|real|(?:price|dollar) (?:year|base|level)(?: is|:| of)?|prices of)[ _(]*({PRICE_YEAR})(?!\d)",
    re.I,
)
AMOUNT = re.compile(rf"(?<![a-z])\$ ?{PRICE_YEAR}(?! ?(/|per|\)))|(usd|dollars?) in {PRICE_YEAR}(?! prices)", re.I)
NOMINAL = re.compile(r"(?<![a-z])(nominal|current[ _](usd|dollars?|\$|prices|international))", re.I)


def currencies(text: str) -> set[str]:
    """The currencies that the text names, by their codes. A bare $ names none."""
    return {match.lastgroup or "" for match in CURRENCY.finditer(text)}


def as_dollars(text: str) -> str:
    """The text with USD for each currency, so that one list of units serves them all."""
    return CURRENCY.sub(lambda match: match[0] if match.lastgroup == "USD" else " USD ", text)


def price_years(text: str, *, is_prose: bool = False) -> set[int]:
    """The price years in a text, as in USD_2010, US$2005 and "2020 dollars". In a sentence, $2000 is an amount."""
    text = CURRENCY.sub("USD", text)
    found = STATED_YEAR.findall(AMOUNT.sub(" ", text) if is_prose else text)
    return {int("".join(groups)) for groups in found}


def unit_in_run(file: str, column: str) -> str:
    """A run's paths.csv has no price year, but the summary.json beside it does."""
    path = Path(file).expanduser()
    try:
        summary = json.loads(path.with_name("summary.json").read_bytes()) if path.name == "paths.csv" else {}
        label = summary["labels"][column]
        return f"{label['unit']} ; {label['iamc']}"
    except (OSError, ValueError, LookupError, TypeError):
        return ""


def is_nominal(text: str) -> bool:
    return bool(NOMINAL.search(CURRENCY.sub("USD", text)))
