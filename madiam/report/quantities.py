"""What a number is counted from, and so which numbers of different runs may stand together."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from madiam.record.formatting import label_with_unit, meaning
from madiam.record.record import Column

Summary = Mapping[str, Any]

WARMING = "warming_k"
CURRENCY = r"(?<![A-Za-z])(?:USD|EUR|US\$|[$€]|dollars?|euros?)(?![A-Za-z])"
MONEY = re.compile(CURRENCY)
DATED_MONEY = re.compile(rf"{CURRENCY}(?:_| of | ?)(\d{{4}})\b|\b(\d{{4}}) ?{CURRENCY}")
PERIOD = re.compile(r"\b(?:since|above|relative to) (?:\d{4}(?:[-\N{EN DASH}]\d{4})?|pre-?industrial)", re.IGNORECASE)
DEGREES = ("K", "°C", "degC")
DIFFERENCE = re.compile(r"avoided|change|difference|excess|error|gap", re.IGNORECASE)


@dataclass(frozen=True)
class Quantity:
    """A column or a figure, in those jobs in which it has one meaning."""

    name: str
    column: Column
    jobs: frozenset[int]

    @property
    def heading(self) -> str:
        return label_with_unit(self.column)


def quantities(summaries: Mapping[int, Summary], names_in: Callable[[Summary], Iterable[str]]) -> list[Quantity]:
    """One for each name and meaning. Those of one name follow each other."""
    found: dict[str, dict[Column, set[int]]] = {}
    for job, summary in summaries.items():
        for name in names_in(summary):
            found.setdefault(name, {}).setdefault(full_meaning(summary, name), set()).add(job)
    return [Quantity(name, column, frozenset(jobs)) for name, kinds in found.items() for column, jobs in kinds.items()]


def full_meaning(summary: Summary, name: str) -> Column:
    """The label with its reference period and the unit with its price year, where the run knows them."""
    column, since = meaning(summary, name), reference_period(summary, name)
    label = f"{column.label}, {since}" if since and since not in f"{column.label} {column.unit}" else column.label
    return Column(label, with_price_year(column.unit, price_year(summary, name)))


def reference_period(summary: Summary, name: str) -> str:
    """Such as "since 1750". A level of warming that names none has that of the run's warming."""
    column = meaning(summary, name)
    if column.unit not in DEGREES:
        return ""
    found = _period(column)
    if not found and "warming" in name and not DIFFERENCE.search(name):
        return _period(meaning(summary, WARMING))
    return found


def _period(column: Column) -> str:
    """Stored runs and users' models may have it only in their labels."""
    if found := PERIOD.search(column.label):
        return found[0]
    return f"since {column.since}" if column.since else ""


def price_year(summary: Summary, name: str) -> str:
    """The year whose money a column is in; empty if that is unknown, or if it is no money."""
    column = meaning(summary, name)
    if not MONEY.search(column.unit + (f" {column.iamc[1]}" if column.iamc else "")):
        return ""
    texts = [column.unit, column.iamc[1] if column.iamc else "", column.label]
    years = [found[1] or found[2] for text in texts if (found := DATED_MONEY.search(text))]
    if not years and str(summary.get("model")).startswith("dice"):  # one price year, once stated in some labels only
        units = " ".join(other["unit"] for other in summary["labels"].values())
        years = list({first or second for first, second in DATED_MONEY.findall(units)})
        return years[0] if len(years) == 1 else ""
    return years[0] if years else ""


def with_price_year(unit: str, year: str) -> str:
    return MONEY.sub(rf"\g<0>_{year}", unit, count=1) if year and not DATED_MONEY.search(unit) else unit
