"""The unit of one series: from its header, a row or column of units, the file's titles, or the user."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NoReturn

from madiam.errors import InputError
from madiam.inputs import money
from madiam.inputs.choice import Choice
from madiam.inputs.layouts import Offer
from madiam.inputs.names import QUALIFIER, SCALE, key, split_brackets, words
from madiam.inputs.naming import UNIT_WORD, advice, looks_like_unit, unit_after_any_name, unit_in_name
from madiam.inputs.prose import DENIAL, OTHER_GAS, declared_units, sentences
from madiam.inputs.quantities import UNSCALED, Quantity
from madiam.inputs.sheet import quoted

IMMATERIAL = re.compile(r"(?<=co2)e(q|quivalents?)?|(?<=per)m(?=t)|per|yr")  # in a price, mt is a metric ton


@dataclass(frozen=True)
class Unit:
    key: str
    factor: float  # to the wanted unit, with the exchange rate
    shown: str  # for the user, with where it comes from
    currency: str | None = None
    price_year: int | None = None
    is_nominal: bool = False


@dataclass
class UnitReader:
    """`given` is the user's unit. It may settle what a file leaves open, but not contradict it."""

    offer: Offer
    quantity: Quantity
    choice: Choice
    given: str | None
    setting_for: Callable[[str], str]  # how the user would give a unit

    def __post_init__(self) -> None:
        offer, self._factors = self.offer, self.quantity.factors
        gases = [text for label, text in offer.labels.items() if key(label) in ("gas", "species", "pollutant")]
        self._subject = set(words(" ".join([*gases, offer.name])))  # the words that say what the series is of
        self._own_currency, self._sentences = offer.unit_part("currency")[:200], sentences(offer.layout.prose)
        self._named_currencies = money.currencies(f"{offer.name[:200]} ; {offer.unit[:200]}")
        self._prose_has_scale = any(SCALE.fullmatch(word) for text in self._sentences for word in words(text))
        # Brackets may hold a remark in place of a unit, such as "central case".
        self._own_units = [(unit, text) for unit, text in self._own if self._readable(unit) or looks_like_unit(text)]

    def read(self) -> Unit:
        unit, origin = self._given() if self.given is not None else self._from_file()
        spelling, factor = self.quantity.spellings.get(unit, ""), self._factors.get(unit, 1.0)
        if "usd" not in unit:
            return Unit(unit, factor, (spelling or "the model's unit") + origin)
        currency, rate = self._currency(), self.choice.exchange_rate
        if currency == "USD" and rate is not None:
            raise InputError(f"{self.choice.prefix}exchange_rate has no effect, because {self.offer.place} is in USD.")
        if currency != "USD" and rate is None:
            way = f"Give {self.choice.prefix}exchange_rate, in USD per {currency}"
            way = way if self.choice.takes_currency else "Convert it first"
            self._refuse(f"has its unit in {currency}, and the model takes {spelling}. {way}")
        shown = spelling.replace("USD", currency) + origin + (f", at {rate:g} USD per {currency}" if rate else "")
        own = " ; ".join([self.offer.name[:200], self.offer.unit[:200], self.given or ""])
        years = money.price_years(f"{own} ; price year {self.offer.unit_part('price year')[:20]}")
        years = years or money.price_years(money.unit_in_run(self.offer.layout.sheet.file, self.offer.name))
        years = years or {year for text in self._sentences for year in money.price_years(text, is_prose=True)}
        is_nominal = not years and any(map(money.is_nominal, [own, *self._sentences]))
        return Unit(unit, factor * (rate or 1.0), shown, currency, min(years) if len(years) == 1 else None, is_nominal)

    def _readable(self, unit: str) -> str | None:
        """The key of an accepted unit. The gas may come from the series' name, and the currency from its column."""
        accepted = self.quantity.spellings
        if unit in accepted:
            return unit
        if "co2" in self._subject and not self._subject & {"c", "carbon", "ghg", "greenhouse", "equivalent"}:
            unit = re.sub(r"(?<=t)(?:co2e(?:q|quivalents?)?)?(peryr)?$", r"co2\1", unit, count=1)
        if unit not in accepted and self._own_currency:
            unit = f"usd{unit}"
        return unit if unit in accepted else None

    def _dollars(self, text: str) -> str:
        return money.as_dollars(text[:2000]) if self.quantity.is_money else text

    @cached_property
    def _declarations(self) -> dict[str, list[str]]:
        """The titles and comments that plainly declare a unit or a currency, each with its units."""
        names = {word for name in (*self.quantity.names, self.offer.name) for word in words(name)}
        names = {word for word in names if not QUALIFIER.fullmatch(word)}
        found = {text: declared_units(self._dollars(text), self._readable, names) for text in self._sentences}
        return {text: units for text, units in found.items() if units is not None}

    @cached_property
    def _in_prose(self) -> list[str]:
        """The declared units. They are not about another gas, nor about a share."""
        if any(map(OTHER_GAS.fullmatch, self._subject)) or "" in self.quantity.spellings:
            return []
        return list(dict.fromkeys(unit for units in self._declarations.values() for unit in units))

    @cached_property
    def _own(self) -> list[tuple[str, str]]:
        """The key and the text of the unit in the series' name, and of that in the row or column of units."""
        name, beside = self._dollars(self.offer.name), key(self._dollars(self.offer.unit))
        in_name = unit_in_name(name, self.quantity)
        if in_name is None:
            in_name = unit_after_any_name(name, self._readable)
        if beside == "usd" and in_name != "usd" and "usd" in in_name:  # a bare $ below usd_per_tc
            beside = ""
        both = (in_name, split_brackets(self.offer.name)[1] or self.offer.name), (beside, self.offer.unit)
        return [(unit, text) for unit, text in both if unit and not DENIAL.search(text)]

    def _from_file(self) -> tuple[str, str]:
        offer, quantity = self.offer, self.quantity
        if not self._own and ("" in quantity.spellings or key(offer.name) == key(quantity.column or "?none")):
            return "", ""
        found = [self._readable(unit) or "" for unit, _ in self._own_units]
        if found and all(found):
            if self._factors[found[0]] != self._factors[found[-1]]:
                self._refuse(f"names one unit, but {quoted(offer.unit)} is given as well. {advice(quantity)}")
            if UNSCALED.fullmatch(found[0]) and self._prose_has_scale:
                self._ask("has a unit with no scale, but a title or comment names one")
            return found[0], ""
        in_prose = [unit for unit in self._in_prose if all(unit.startswith(part) for part, _ in self._own_units)]
        if len(set(map(self._factors.get, in_prose))) == 1:
            return in_prose[0], ", as the file's title or comment says"
        if unreadable := [text for unit, text in self._own_units if not self._readable(unit)]:
            self._ask(f"is in {quoted(unreadable[0])}, which is not a unit that can be converted")
        self._ask("has no unit of its own, and no title or comment plainly declares just one")

    def _ask(self, fault: str) -> NoReturn:
        """Refuse, and suggest only units that would be accepted, likeliest first."""
        units, prose = self.quantity.units, " ".join(self._sentences)
        is_of_c = self._subject & {"carbon", "co2"} == {"carbon"}
        fitting: dict[float, str] = {}
        ranks = {unit: (unit not in prose, ("CO2" in unit) == is_of_c) for unit in units if unit}
        for unit in sorted(ranks, key=lambda unit: "CO2" not in unit if self.quantity.is_money else ranks[unit]):
            if not self._contradiction(key(unit)):
                fitting.setdefault(units[unit], unit)
        codes = self._named_currencies or {"USD", *money.currencies(prose)}
        options = dict.fromkeys(unit.replace("USD", code) for unit in fitting.values() for code in sorted(codes))
        ways = " or ".join(map(self.setting_for, list(options)[:4]))
        way = f"Say which it is, as in {ways}" if ways else f"Convert it first. {advice(self.quantity)}"
        self._refuse(f"{fault}. {way}")

    def _given(self) -> tuple[str, str]:
        setting, given = f"{self.choice.prefix}unit", quoted(self.given or "")
        if not (unit := self._readable(key(self._dollars(self.given or "")))):
            units = ", ".join([unit for unit in self.quantity.units if unit][:6])
            raise InputError(f"{setting} is {given}, which does not fit {self.offer.place}. The units include {units}.")
        if text := self._contradiction(unit):
            self._refuse(f"is in {quoted(text)} as the file says, but {setting} is {given}")
        return unit, f", as {setting} says"

    def _contradiction(self, given: str) -> str | None:
        """The file's words for its unit, if the user's unit goes against them."""
        own = self._own_units
        if not own and len(set(map(self._factors.get, self._in_prose))) == 1:
            own = [(self._in_prose[0], self.quantity.spellings[self._in_prose[0]])]
        return next((text for unit, text in own if not self._agrees(unit, text, given)), None)

    def _agrees(self, own: str, text: str, given: str) -> bool:
        """Whether the user's unit is the file's, or completes it: USD/tCO2 for USD/t, or billion USD for USD."""
        if unit := self._readable(own):
            is_scaled = self._prose_has_scale and bool(UNSCALED.fullmatch(unit)) and unit.removesuffix("peryr") in given
            return is_scaled or self._factors[unit] == self._factors[given]
        # Words that we do not know are the user's to judge, as in "USD pro Tonne CO2". They may give the scale.
        known = "".join(match[0] for match in UNIT_WORD.finditer(" ".join(words(self._dollars(text)))))
        own, known, given = (IMMATERIAL.sub("", one) for one in (own, known, given))
        return given.startswith((own, f"usd{own}")) or (known not in ("", own) and given.endswith(known))

    def _currency(self) -> str:
        column, given = self._own_currency, money.currencies(self.given or "")
        found = money.currencies(column) or ({column.upper()} if key(column) not in ("", "usd") else set())
        found |= self._named_currencies
        is_dollar = any("usd" in part for part, _ in self._own)  # perhaps a bare $, which a title may qualify
        for texts in (self._declarations, [] if given else self._sentences):
            named = {code for text in texts for code in money.currencies(text)}
            if texts is self._sentences and self.choice.exchange_rate is None:  # a mere mention only raises a doubt
                named.add("USD")
            found = found or (named & money.DOLLARS if is_dollar else named)
        if len(given) > 1 or (given and found and not given <= found):
            said = f"{self.choice.prefix}unit is {quoted(self.given or '')}"
            self._refuse(f"is in {' or '.join(sorted(found or given))} as the file says, but {said}")
        if len(found := given or found) > 1:
            self._ask(f"could be in {' or '.join(sorted(found))}")
        return min(found, default="USD")

    def _refuse(self, cause: str) -> NoReturn:
        self.offer.layout.sheet.refuse(self.offer.row, f"{quoted(self.offer.name or 'the series')} {cause}")
