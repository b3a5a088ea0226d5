"""Which of a file's series could be the wanted quantity, and how the user chooses among several."""

import re
from collections.abc import Mapping
from itertools import islice

from madiam.errors import InputError
from madiam.inputs import labels
from madiam.inputs.choice import MOST_LISTED, SHEET, Choice, offered, same_as
from madiam.inputs.layouts import Layout, Offer
from madiam.inputs.money import as_dollars
from madiam.inputs.names import key, plain, split_brackets, tidy, words
from madiam.inputs.naming import unit_in_name
from madiam.inputs.quantities import KNOWN_UNITS, Quantity
from madiam.inputs.sheet import MAX_ROWS, as_text, listed, quoted

WORLD = ("world", "global", "wld", "owidwrl")
PER_TONNE = re.compile(r"(usd|dollar)per[km]?t")
OTHER_KIND = re.compile(r"percent.*|.*per([kmg]wh|[gm]j|capita|person|barrel|litre|gdp)")
CASE = re.compile(r"low(er|est)?|high(er|est)?|upper|min|max|mid|medium|central|median|p\d+|\d+(th)?|alt\w*")
NO_TAX = {"scc", "social", "shadow", "marginal", "damage", "damages"}  # these are per tonne too


def candidates(layouts: list[Layout], quantity: Quantity, column: str | None, takes_any: bool) -> list[Offer]:
    """The series that could be meant. Their units play no part, so that a bad one never passes the choice on.

    `column` is the user's. If the quantity `takes_any` name, a file's only series is the one.
    """
    every = [(layout, name) for layout in layouts for name in layout.named]
    if column is not None and (chosen := set(named_as(column, [name for _, name in every]))):
        found, column = [(layout, name) for layout, name in every if name in chosen], None
    else:
        found = [(layout, name) for layout, name in every if _unit_in(name, quantity) is not None]
        found = _closest(found, quantity)
        if found and quantity.any_name:
            names = {name for _, name in found}
            found += [pair for pair in every if pair[1] not in names and _is_rival(*pair, quantity)]
        elif not found and takes_any and len({name for _, name in every}) == 1:
            found = every
    offers = list(islice((offer for layout, name in found for offer in layout.offers(name)), MAX_ROWS))
    if column is not None:  # one of several columns of values beside a column of names
        titles = set(named_as(column, list({offer.layout.title(offer.column) for offer in offers})))
        offers = [offer for offer in offers if offer.layout.title(offer.column) in titles]
    return _world(offers)


def likeliest(layouts: list[Layout], wanted: list[Quantity]) -> dict[str, int]:
    """The names of a file's series, likeliest first, with how well their units and words fit."""
    known = {word for quantity in wanted for name in quantity.names for word in words(name)} - {"rate"}
    units = [unit.removesuffix("peryr") for quantity in wanted for unit in quantity.spellings if len(unit) > 1]
    scores = {}
    for offer in (next(layout.offers(name)) for layout in layouts for name in layout.named):
        text = key(as_dollars(f"{offer.name[:100]} {offer.unit[:100]}"))
        scores[offer.name] = 3 * any(unit in text for unit in units) + len(known & set(words(offer.name)))
    return dict(sorted(scores.items(), key=lambda item: -item[1]))


def named_as(column: str, names: list[str]) -> list[str]:
    """The user may leave out a name's brackets, which Hydra would want in quotes."""
    short = {name: split_brackets(name)[0].strip() for name in names}
    found = set(same_as(column, short.values()))
    return same_as(column, names) or [name for name in names if short[name] in found]


def refuse_unknown_column(layouts: list[Layout], column: str, choice: Choice) -> None:
    names = [name for layout in layouts for name in (*layout.named, *map(layout.title, layout.values)) if name]
    if not named_as(column, names := list(dict.fromkeys(names))):
        where = layouts[0].sheet.file
        raise InputError(f"{choice.prefix}column: {where} has no series {quoted(column)}. {offered(column, names)}")


def several(offers: list[Offer], name: str, choice: Choice, as_mapping: bool) -> InputError:
    """The refusal that lists them, with the settings that would pick one."""
    example = next((offer for offer in offers if _is_world(offer)), offers[0])
    differences, select, rest = [], dict(choice.select), offers
    shown = dict.fromkeys(label for offer in (example, *offers[:MOST_LISTED]) for label in offer.labels)
    for label in sorted(shown, key=lambda label: labels.describes_only(plain(label))):
        if any(offer.labels.get(label) != example.labels.get(label) for offer in rest) and label in example.labels:
            values = list(dict.fromkeys(offer.labels.get(label, "") for offer in offers))
            differences.append(f"{label} ({listed(values, MOST_LISTED)})")
            select[label] = example.labels[label]
            rest = [offer for offer in rest if offer.labels.get(label) == select[label]]
    settings = [choice.override("select", select)] if differences else []
    columns = list(dict.fromkeys(offer.name for offer in offers))
    if len(columns) == 1:
        columns = list(dict.fromkeys(offer.layout.title(offer.column) for offer in offers))
    if len(columns) > 1:
        own = example.name if example.name in columns else example.layout.title(example.column)
        differences.append(f"their column ({listed(columns, MOST_LISTED)})")
        settings.append(choice.override("column", {name: own} if as_mapping else own))
    more = f", among {len(offers)} series" if offers[2:] else ""
    way = f", or choose as in {' '.join(settings)}. They differ in {' and '.join(differences)}" if settings else ""
    return InputError(f"Both {offers[0].place} and {offers[1].place} give {name}{more}. Keep one of them{way}.")


def mixed_runs(chosen: Mapping[str, Offer]) -> list[str]:
    """Warnings for series that belong to different scenarios or places."""
    seen: dict[str, dict[str, str]] = {}
    for name, offer in chosen.items():
        for label, value in offer.labels.items():
            is_new = tidy(value) not in map(tidy, seen.get(label, ()))
            if is_new and (labels.is_place(plain(label)) or labels.RUN.fullmatch(plain(label))):
                seen.setdefault(label, {})[value] = name
    return [
        f"The file's series differ in {label}: {', '.join(f'{name} is for {quoted(v)}' for v, name in values.items())}."
        for label, values in seen.items()
        if len(values) > 1
    ]


def _unit_in(name: str, quantity: Quantity) -> str | None:
    return unit_in_name(as_dollars(name[:200]) if quantity.is_money else name, quantity)


def _closest(found: list[tuple[Layout, str]], quantity: Quantity) -> list[tuple[Layout, str]]:
    """A column with exactly the model's name is the one. Nor is `tax (% of GDP)` a price."""
    if not quantity.any_name:
        found = [pair for pair in found if key(pair[1]) == key(quantity.names[0])] or found
    elif found and _is_a_runs_paths(found[0][0]):  # it has the tax that was set, and may have the price that was paid
        found = [pair for pair in found if words(pair[1])[0] == quantity.names[0]] or found
    return [pair for pair in found if not _is_of_another_kind(*pair, quantity)] or found


def _is_of_another_kind(layout: Layout, name: str, quantity: Quantity) -> bool:
    unit = _unit_in(name, quantity) or key(as_text(layout.unit_row[layout.named[name][1][0]]))
    return bool(unit) and unit not in quantity.spellings and (unit in KNOWN_UNITS or bool(OTHER_KIND.fullmatch(unit)))


def _is_rival(layout: Layout, name: str, quantity: Quantity) -> bool:
    """Whether a column beside the price could be another case of it, such as `High tax (USD/tCO2)` or `low`."""
    if (layout.name is not None and plain(layout.title(layout.name)) == "variable") or _is_a_runs_paths(layout):
        return False
    said = words(as_dollars(f"{name[:200]} {next(layout.offers(name)).unit[:200]}"))
    own = {word for text in quantity.names for word in words(text)}
    is_bare_case = any(map(CASE.fullmatch, said)) and all(word in own or CASE.fullmatch(word) for word in said)
    return is_bare_case or (bool(PER_TONNE.search("".join(said))) and not NO_TAX & set(said))


def _is_a_runs_paths(layout: Layout) -> bool:
    names = layout.named
    has_ours = "co2_ppm" in names and ("emissions_gtc" in names or "emissions_gtco2" in names)
    return has_ours and len(names) > 10 and layout.name is None


def _is_world(offer: Offer) -> bool:
    return any(plain(value) in WORLD and labels.is_place(plain(label)) for label, value in offer.labels.items())


def _world(offers: list[Offer]) -> list[Offer]:
    """Of series that differ only in their place, the world's."""
    layouts = {id(offer.layout): offer.layout for offer in offers}
    titles = {layout.title(index) for layout in layouts.values() for index in layout.labels}
    places = {title for title in titles if labels.is_place(plain(title))}
    loose = places | {title for title in titles if labels.describes_only(plain(title))} | {SHEET}
    runs = {tuple(tidy(text) for label, text in one.labels.items() if label not in loose) for one in offers if places}
    world = list(filter(_is_world, offers)) if len(runs) == 1 else []
    return world if {offer.name for offer in world} == {offer.name for offer in offers} else offers
