"""A file that has a series for each of several places, such as a carbon tax by region."""

from contextlib import nullcontext, suppress
from dataclasses import replace
from pathlib import Path

from madiam.inputs import labels
from madiam.inputs.choice import Choice
from madiam.inputs.matching import WORLD
from madiam.inputs.names import plain
from madiam.inputs.quantities import Quantity
from madiam.inputs.reading import Reading, Unnamed, open_layouts, read_file
from madiam.inputs.sheet import as_text


def read_by_place(
    path: str | Path, name: str, quantity: Quantity, choice: Choice | None = None, *, optional: bool = False
) -> dict[str, Reading]:
    """Read a quantity for each value of a file's column of places, such as Region or Country.

    Args:
        path: The file, in any layout of docs/files.md.
        name, quantity: What to look for, and how messages call it.
        choice: As in `read_file`.
        optional: Whether to leave out a place that lacks the series, in place of refusing the file.

    Returns:
        A reading for each place, the world's under "World". It is empty if the file names no place but the world, or
        if `choice` picks one.

    Example:
        >>> _ = Path("tax.csv").write_text("Region,Year,$/tC\\nAsia,2030,20\\nEurope,2030,50")
        >>> read_by_place("tax.csv", "the tax", madiam.inputs.CARBON_PRICE)["Europe"].series["the tax"].values
        array([50.])
    """
    choice = choice or Choice()
    if any(labels.is_place(plain(key)) for key in choice.select):
        return {}
    picks: dict[str, dict[str, str]] = {}
    for layout in open_layouts(path, choice, {name: quantity}):
        for column, title in enumerate(layout.header.row.texts):
            if labels.is_place(plain(title)):
                places = (as_text(row[column]) for group in layout.groups for row in group)
                picks |= {"World" if plain(place) in WORLD else place: {title: place} for place in places}
                break
    readings = {}
    for place, pick in picks.items() if set(picks) != {"World"} else ():
        with suppress(Unnamed) if optional else nullcontext():
            readings[place] = read_file(path, {name: quantity}, replace(choice, select={**choice.select, **pick}))
    return readings
