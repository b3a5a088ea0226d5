"""From a user's file to the series that a run wants, with an account of where each came from."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from madiam.errors import InputError
from madiam.inputs import headers
from madiam.inputs.choice import Choice, NoSuchRows, offered
from madiam.inputs.files import read_sheets
from madiam.inputs.layouts import ACROSS, Layout, Offer, layout_of
from madiam.inputs.matching import candidates, likeliest, mixed_runs, named_as, refuse_unknown_column, several
from madiam.inputs.naming import advice
from madiam.inputs.quantities import Quantity
from madiam.inputs.series import Series, convert
from madiam.inputs.sheet import MAX_COLUMNS, listed, quoted, row_span
from madiam.inputs.unit_reader import Unit, UnitReader

MOST_COMPARED = 10  # series that may turn out to be the same


class Unnamed(InputError):
    """The file has series, but none by a name that is wanted."""


@dataclass
class Reading:
    """What `read_file` found. `warnings(price_year)` has what a run should warn of, given the year of its dollars.

    Attributes:
        series: By the names of the wanted quantities.
        units: The unit that each had in the file, with its `currency` and `price_year` if it is money.
        titles: The name that each had in the file, such as "Price|Carbon".
        notes: Sentences that say which rows, columns and units were used.
        unused: The names of the file's other series.
        doubts: Warnings that hold whatever the model.

    Example:
        >>> _ = Path("tax.csv").write_text("year,tax (US$2005/tC)\\n2030,100")
        >>> read_file("tax.csv", {"the tax": madiam.inputs.CARBON_PRICE}).warnings(price_year=2010)
        ["The file gives the tax in prices of 2005, but the model's dollars are of 2010. No inflation is applied."]
    """

    series: dict[str, Series] = field(default_factory=dict)
    units: dict[str, Unit] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    unused: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    titles: dict[str, str] = field(default_factory=dict)

    def warnings(self, price_year: int | None = None) -> list[str]:
        found = list(self.doubts)
        for name, unit in self.units.items():
            if unit.is_nominal:
                found.append(f"The file gives {name} in current prices, but the model's dollars have no inflation.")
            elif unit.price_year and price_year and unit.price_year != price_year:
                years = f"in prices of {unit.price_year}, but the model's dollars are of {price_year}"
                found.append(f"The file gives {name} {years}. No inflation is applied.")
        return found


def read_series(
    path: str | Path, quantities: Mapping[str, Quantity], optional: bool = False, choice: Choice | None = None
) -> dict[str, Series]:
    """Read time series from a CSV or xlsx file, in any layout of docs/files.md.

    Args:
        path: The file.
        quantities: What to look for, by the names that messages use.
        optional: Whether the file needs only one of them.
        choice: Which rows and column to take, where the file offers several.

    Returns:
        The series that were found, by those names. `read_file` also says where they came from.

    Example:
        >>> _ = Path("tax.csv").write_text("year;Tax ($/tCO2)\\n2030;100")
        >>> read_series("tax.csv", {"tax": madiam.inputs.CARBON_PRICE})["tax"].values  # in USD/tC
        array([366.4])
    """
    return read_file(path, quantities, choice, optional=optional).series


def read_file(
    path: str | Path,
    quantities: Mapping[str, Quantity],
    choice: Choice | None = None,
    *,
    optional: bool = False,
    any_name: bool = False,
) -> Reading:
    """Read time series from a CSV or xlsx file, and say which rows, columns and units they came from.

    Args:
        path: The file.
        quantities: What to look for, by the names that messages and `choice` use.
        choice: The user's settings beside the file, as from `Choice.of(settings.tax)`.
        optional: Whether the file needs only one of the quantities.
        any_name: Whether the user has said what the file holds, so that its only series is the one quantity.

    Returns:
        The series, with the notes and warnings for the run's result.

    Raises:
        InputError: A series is missing, is one of several, has no usable unit or a bad cell; or a choice matches
            nothing.

    Example:
        >>> _ = Path("tax.csv").write_text("Region,Year,$/tC\\nAsia,2030,20\\nWorld,2030,50")
        >>> print(*read_file("tax.csv", {"the tax": madiam.inputs.CARBON_PRICE}).notes)
        From tax.csv, row 3 (Region 'World'): the tax is the column '$/tC', in USD/tC, in prices of no stated year.
    """
    choice, is_one = choice or Choice(), len(quantities) == 1
    layouts = open_layouts(path, choice, quantities)
    columns = _columns(layouts, quantities, choice)
    found = {
        name: candidates(layouts, quantity, columns.get(name), quantity.any_name or (any_name and is_one))
        for name, quantity in quantities.items()
    }
    if isinstance(choice.column, str) and optional and not is_one:  # it picks one series, of a name that we know
        found = {name: offers if name in columns else [] for name, offers in found.items()}
    _refuse_missing(layouts, quantities, found, choice, optional)

    reading, chosen = Reading(), {}
    for name, offers in found.items():
        if offers:
            chosen[name], reading.titles[name] = offers[0], offers[0].name
            reading.series[name], reading.units[name], doubts = _only(offers, name, quantities[name], choice, is_one)
            reading.doubts += doubts
    for name in choice.unit if isinstance(choice.unit, Mapping) else ():
        if name not in chosen:
            raise InputError(f"{choice.prefix}unit for {name} has no effect, because {path} has no such series.")
    used = {offer.name for offers in found.values() for offer in offers}
    reading.unused = list(dict.fromkeys(name for layout in layouts for name in layout.named if name not in used))
    reading.doubts += [*dict.fromkeys(text for o in chosen.values() for text in o.layout.doubts), *mixed_runs(chosen)]
    reading.notes = _notes(chosen, reading.units)
    return reading


def series_in(path: str | Path, quantities: Mapping[str, Quantity], choice: Choice) -> set[str]:
    """Which of the quantities a file has, whatever their units and values."""
    layouts = open_layouts(path, choice, quantities)
    columns = _columns(layouts, quantities, choice)
    return {name for name, one in quantities.items() if candidates(layouts, one, columns.get(name), takes_any=False)}


def open_layouts(path: str | Path, choice: Choice, wanted: Mapping[str, Quantity]) -> list[Layout]:
    """The layouts of the sheets that the user's choice leaves."""
    choice.refuse_unknown_series(wanted)
    sheets = choice.sheets(read_sheets(path, headers.likeness))
    headed = [(sheet, header) for sheet in sheets if (header := headers.find_header(sheet))]
    headed = [pair for pair in headed if pair[1].likeness > headers.Likeness.UNNAMED] or headed
    if not headed:
        cause = "has no header row with a column 'year' beside the values, or with a column for each year"
        raise InputError(f"{path} {cause}. {advice(next(iter(wanted.values())))}.")
    fitting = [(sheet, header) for sheet, header in headed if None not in choice.positions(sheet, header.row).values()]
    if not fitting:
        sheet, header = headed[0]
        key = next(key for key, column in choice.positions(sheet, header.row).items() if column is None)
        titles = [text for index, text in enumerate(header.row.texts) if text and index not in header.across]
        raise InputError(f"{choice.prefix}select: {sheet.name} has no column {quoted(key)}. {offered(key, titles)}")
    if isinstance(choice.column, str):  # a fault in another sheet is then of no concern
        fitting = [pair for pair in fitting if pair[1].across or named_as(choice.column, pair[1].row.texts)] or fitting
    layouts, misses = [], []
    for sheet, header in fitting:
        try:
            layouts.append(layout_of(sheet, header, choice))
        except NoSuchRows as miss:
            misses.append(miss)
    if not layouts:
        raise InputError(str(misses[0]))
    if sum(len(layout.named) for layout in layouts) > MAX_COLUMNS:
        raise InputError(f"{path} has more than {MAX_COLUMNS:,} names of series. Narrow it with {choice.prefix}select.")
    return layouts


def _columns(layouts: list[Layout], quantities: Mapping[str, Quantity], choice: Choice) -> dict[str, str]:
    """The user's column for each quantity that has one."""
    if choice.column is None:
        return {}
    for column in [choice.column] if isinstance(choice.column, str) else choice.column.values():
        refuse_unknown_column(layouts, column, choice)
    if not isinstance(choice.column, str):
        return dict(choice.column)
    if len(quantities) == 1:
        return dict.fromkeys(quantities, choice.column)
    column, columns = choice.column, {}
    for name, quantity in quantities.items():
        offers = candidates(layouts, quantity, None, takes_any=False)
        if named_as(column, list({text for one in offers for text in (one.name, one.layout.title(one.column))})):
            columns[name] = column
    if not columns:
        example = choice.override("column", {"NAME": column})
        way = f"Name that, as in {example}. NAME is one of {', '.join(quantities)}"
        raise Unnamed(f"{choice.prefix}column does not say which series {quoted(column)} is. {way}.")
    return columns


def _refuse_missing(
    layouts: list[Layout], quantities: Mapping[str, Quantity], found: dict[str, list], choice: Choice, optional: bool
) -> None:
    missing = [name for name in quantities if not found[name]]
    if missing and (not optional or len(missing) == len(quantities)):
        wanted = f"any of {listed(missing)}" if optional and missing[1:] else missing[0]
        taken = {offers[0].name for offers in found.values() if offers}
        scores = likeliest(layouts, [quantities[name] for name in missing])
        best = next((name for name, score in scores.items() if score and name not in taken), "ITS_NAME")
        column = {"NAME" if optional else missing[0]: best} if len(quantities) > 1 else best
        cause = f"there is no series for {wanted}, only {listed(list(scores))}. {advice(quantities[missing[0]])}"
        cause += f". Or say which it is, as in {choice.override('column', column)}"
        raise Unnamed(f"{layouts[0].sheet.place(layouts[0].header.row.number)}: {cause}.")


def _only(
    offers: list[Offer], name: str, quantity: Quantity, choice: Choice, is_one: bool
) -> tuple[Series, Unit, list[str]]:
    """A file may give a quantity twice, as in two units, if both say the same."""
    given = choice.unit.get(name) if isinstance(choice.unit, Mapping) else choice.unit

    def setting_for(unit: str) -> str:
        return choice.override("unit", unit if is_one else {name: unit})

    def read(offer: Offer) -> tuple[Series, Unit, list[str]]:
        unit = UnitReader(offer, quantity, choice, given, setting_for).read()
        series, doubts = convert(offer, unit, quantity, choice)
        return series, unit, doubts

    if len(offers) == 1:
        return read(offers[0])
    with suppress(InputError):
        first, *others = map(read, offers[:MOST_COMPARED])
        if len(offers) <= MOST_COMPARED and all(_are_same(first[0], other[0]) for other in others):
            return first
    raise several(offers, name, choice, as_mapping=not is_one)


def _are_same(one: Series, other: Series) -> bool:
    return np.array_equal(one.years, other.years) and np.allclose(one.values, other.values, 1e-9, 0)


def _notes(chosen: Mapping[str, Offer], units: Mapping[str, Unit]) -> list[str]:
    """A note for each set of rows."""
    said: dict[str, list[str]] = {}
    for name, offer in chosen.items():
        layout, unit = offer.layout, units[name]
        own = [(layout.title(index), offer.labels.get(layout.title(index))) for index in layout.labels]
        picked = ", ".join(f"{label} {quoted(value)}" for label, value in own if value and value != offer.unit)
        rows = f"{layout.sheet.name}, {row_span(offer.rows)}" + (f" ({picked})" if picked else "")
        column = "" if offer.column == ACROSS else f"the column {quoted(layout.title(offer.column))}"
        what = " in ".join(filter(None, [quoted(offer.name) if layout.name is not None else "", column])) or "that row"
        prices = f"in prices of {unit.price_year or 'no stated year'}"
        prices = "" if unit.currency is None else ", in current prices" if unit.is_nominal else f", {prices}"
        said.setdefault(rows, []).append(f"{name} is {what}, in {unit.shown}{prices}")
    marks = dict.fromkeys(offer.layout.numerals.remark for offer in chosen.values())
    return [*(f"From {rows}: {'. Likewise, '.join(parts)}." for rows, parts in said.items()), *filter(None, marks)]
