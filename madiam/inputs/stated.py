"""The unit of one series: from its header, a row or column of units, the file's titles, or the user."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import NoReturn

from madiam.errors import InputError
from madiam.inputs import money
from madiam.inputs.choice import Choice
from madiam.inputs.layouts import Offer
from madiam.inputs.names import SCALE, key, split_brackets, words
from madiam.inputs.naming import advice, looks_like_unit, unit_after_any_name, unit_in_name
from madiam.inputs.prose import OTHER_GAS, sentences, units_in
from madiam.inputs.quantities import UNSCALED, Quantity
from madiam.inputs.sheet import listed, quoted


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
    example: str  # how the user would give it

    def read(self) -> Unit:
        unit, origin = self._given() if self.given is not None else self._stated()
        spelling = self.quantity.spellings.get(unit, "")
        factor = self.quantity.units.get(spelling, 1.0)
        if "usd" not in unit:
            return Unit(unit, factor, (spelling or "the model's unit") + origin)
        currency, rate = self._currency(), self.choice.exchange_rate
        if currency == "USD" and rate is not None:
            raise InputError(f"{self.choice.prefix}exchange_rate has no effect, because {self.offer.place} is in USD.")
        if currency != "USD" and rate is None:
            way = f"Give {self.choice.prefix}exchange_rate, in USD per {currency}"
            wanted = next(iter(self.quantity.units))
            way = way if self.choice.takes_currency else "Convert it first"
            self._refuse(f"has its unit in {currency}, and the model takes {wanted}. {way}")
        shown = spelling.replace("USD", currency) + origin + (f", at {rate:g} USD per {currency}" if rate else "")
        own = " ; ".join([self.offer.name[:200], self.offer.unit[:200], self.given or ""])
        years = money.price_years(f"{own} ; price year {self.offer.stated('price year')[:20]}")
        years = years or money.price_years(money.unit_in_run(self.offer.layout.sheet.file, self.offer.name))
        years = years or {year for text in self._sentences for year in money.price_years(text, is_prose=True)}
        is_nominal = not years and any(map(money.is_nominal, [own, *self._sentences]))
        return Unit(unit, factor * (rate or 1.0), shown, currency, min(years) if len(years) == 1 else None, is_nominal)

    def _readable(self, unit: str) -> str | None:
        """The key of an accepted unit. The gas may come from the series' name, and the currency from its column."""
        accepted = self.quantity.spellings
        if unit in accepted:
            return unit
        if self._is_of_co2:
            unit = re.sub(r"(?<=t)(?:co2e(?:q|quivalents?)?)?(peryr)?$", r"co2\1", unit, count=1)
        if unit not in accepted and self._own_currency:
            unit = f"usd{unit}"
        return unit if unit in accepted else None

    def _factor(self, unit: str) -> float:
        return self.quantity.units[self.quantity.spellings[unit]]

    def _dollars(self, text: str) -> str:
        return money.as_dollars(text[:2000]) if self.quantity.is_money else text

    @cached_property
    def _own_currency(self) -> str:
        return self.offer.stated("currency")[:200]

    @cached_property
    def _subject(self) -> set[str]:
        """The words that say what the series is of."""
        gases = [text for label, text in self.offer.labels.items() if key(label) in ("gas", "species", "pollutant")]
        return set(words(" ".join([*gases, self.offer.name])))

    @cached_property
    def _is_of_co2(self) -> bool:
        return "co2" in self._subject and not self._subject & {"c", "carbon", "ghg", "greenhouse", "equivalent"}

    @cached_property
    def _sentences(self) -> list[str]:
        return sentences(self.offer.layout.prose)

    @cached_property
    def _in_prose(self) -> dict[str, str]:
        """Each unit that the titles and comments state, with its sentence. They are not about another gas."""
        if any(map(OTHER_GAS.fullmatch, self._subject)):
            return {}
        return {unit: text for text in self._sentences for unit in units_in(self._dollars(text), self._readable)}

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
        return [(unit, text) for unit, text in both if unit]

    def _stated(self) -> tuple[str, str]:
        offer, quantity = self.offer, self.quantity
        if not self._own and ("" in quantity.spellings or key(offer.name) == key(quantity.column or "?none")):
            return "", ""
        own = [(unit, text) for unit, text in self._own if self._readable(unit) or looks_like_unit(text)]
        found = [self._readable(unit) or "" for unit, _ in own]
        if found and all(found):
            if self._factor(found[0]) != self._factor(found[-1]):
                self._refuse(f"names one unit, but {quoted(offer.unit)} is given as well. {advice(quantity)}")
            if UNSCALED.fullmatch(found[0]) and any(
                SCALE.fullmatch(w) for text in self._sentences for w in words(text)
            ):
                self._refuse(f"has a unit with no scale, but a title or comment names one. Give it: {self.example}")
            return found[0], ""
        in_prose = list(self._in_prose) if "" not in quantity.spellings else []
        in_prose = [unit for unit in in_prose if all(unit.startswith(part) for part, _ in own)]
        if len(set(map(self._factor, in_prose))) == 1:
            return in_prose[0], ", as the file's title or comment says"
        if in_prose:
            units = listed([quantity.spellings[unit] for unit in in_prose])
            self._refuse(f"has no unit of its own, and the titles and comments name {units}. Give it: {self.example}")
        fault = "has no unit that can be read, and a unit is never guessed"
        if self._own:
            text = next(text for unit, text in self._own if not self._readable(unit))
            fault = f"is in {quoted(text)}, which is not a unit that can be converted"
        self._refuse(f"{fault}. Give it as in {self.example}. Or {advice(quantity).replace('Write', 'write', 1)}")

    def _given(self) -> tuple[str, str]:
        setting, quantity = f"{self.choice.prefix}unit", self.quantity
        unit = self._readable(key(self._dollars(self.given or "")))
        if not unit:
            units = ", ".join([unit for unit in quantity.units if unit][:6])
            raise InputError(
                f"{setting} is {quoted(self.given or '')}, which is no unit that can be converted for "
                f"{self.offer.place}. The units include {units}."
            )
        own = [(part, text) for part, text in self._own if self._readable(part) or looks_like_unit(text)]
        stated = [(text, self._agrees(part, text, unit)) for part, text in own]
        if not own and "" not in quantity.spellings and len(set(map(self._factor, self._in_prose))) == 1:
            part = next(iter(self._in_prose))
            stated = [(quantity.spellings[part], self._factor(part) == self._factor(unit))]
        for text, agrees in stated:
            if not agrees:
                self._refuse(f"is in {quoted(text)} as the file says, but {setting} is {quoted(self.given or '')}")
        return unit, f", as {setting} says"

    def _agrees(self, stated: str, text: str, given: str) -> bool:
        """Whether the user's unit is the file's, or completes it: USD/tCO2 for USD/t, or billion USD for USD."""
        if (unit := self._readable(stated)) and self._factor(unit) == self._factor(given):
            return True
        if unit:
            has_scale = any(SCALE.fullmatch(word) for text in self._sentences for word in words(text))
            return has_scale and bool(UNSCALED.fullmatch(unit)) and unit.removesuffix("peryr") in given
        within = units_in(self._dollars(text), self._readable)
        part = re.sub(r"(?<=co2)e(q|quivalents?)?", "", stated).removesuffix("peryr")
        return given.startswith((part, f"usd{part}")) or set(map(self._factor, within)) == {self._factor(given)}

    def _currency(self) -> str:
        column = self._own_currency
        found = money.currencies(f"{self.offer.name[:200]} ; {self.offer.unit[:200]}")
        found |= money.currencies(column) or ({column.upper()} if key(column) not in ("", "usd") else set())
        if not found and not any("usd" in part for part, _ in self._own):
            found = {code for text in self._in_prose.values() for code in money.currencies(text)}
        if not found:  # a bare $, or no unit at all
            found = {code for text in self._sentences for code in money.currencies(text)}
            found &= money.DOLLARS if any("usd" in part for part, _ in self._own) or self._in_prose else found
        given = money.currencies(self.given or "")
        if len(given) > 1 or (given and found and not given <= found):
            said = f"{self.choice.prefix}unit is {quoted(self.given or '')}"
            self._refuse(f"is in {' or '.join(sorted(found or given))} as the file says, but {said}")
        if len(found := given or found) > 1:
            self._refuse(f"could be in {' or '.join(sorted(found))}. Say which, as in {self.example}")
        return min(found, default="USD")

    def _refuse(self, cause: str) -> NoReturn:
        self.offer.layout.sheet.refuse(self.offer.row, f"{quoted(self.offer.name or 'the series')} {cause}")
