"""A family of policies: an instrument, and the few variables by which a search tells its policies apart."""

from collections.abc import Callable, Mapping, Sequence
from math import inf
from typing import Any

import numpy as np

from madiam.control.problem import Solution
from madiam.errors import InputError
from madiam.instruments import TAX, Instrument, article
from madiam.record.formatting import with_unit
from madiam.studies.case import Case
from madiam.studies.response import Response, variant
from madiam.studies.tax.search import Lever

USUAL_HIGHEST = 2000.0  # in the instrument's unit
LEVEL = "level"  # the variable that scales a path
GROWTH_SCALE = 0.01  # per year
LEAST_SCALE = 1 / 400  # of the highest level
INSTANT = 0.01  # years in which a path steps up


class Family:
    """The level of `instrument` is chosen, and its shape over time stays as it is set.

    `search.optimise` may also choose its growth, and the levels of `others`.
    """

    def __init__(
        self,
        case: Case,
        instrument: Instrument,
        highest: float | None = None,
        others: Sequence[Instrument] = (),
        chooses_growth: bool = False,
    ) -> None:
        self.instrument, self.others, self.chooses_growth = instrument, list(others), chooses_growth
        self.origin, self.highest = case, self._within_range(case, instrument, highest)
        structure = self._structure()
        for other in others:
            structure |= {} if other.level in case.parameters else other.at_level(0.0)
        self.case = variant(case, structure) if structure else case
        self.rule: Callable[[dict[str, float]], dict[str, float]] = dict

    def _structure(self) -> dict[str, Any]:
        """The settings under which the model has this family's parameters."""
        return {} if self.instrument.level in self.origin.parameters else self.instrument.at_level(0.0)

    @property
    def key(self) -> str:
        """The variable that makes the whole policy stronger."""
        return str(self.instrument.level)

    @property
    def is_shaped(self) -> bool:
        """Whether there is more to choose than one level."""
        return self.chooses_growth or bool(self.others)

    @property
    def name(self) -> str:
        return "carbon price" if self.instrument.name == TAX else self.instrument.name

    @property
    def column(self) -> str:
        """The name of the level among figures and in tables."""
        return column_of(self.instrument)

    @property
    def unit(self) -> str:
        """The level's unit, with the kind of its dollars and the basis of a tax that is no plain price."""
        return f"{self._dollars}{self.basis}"

    @property
    def basis(self) -> str:
        return f" {self.case.model.tax_basis}".rstrip() if self.instrument.name == TAX else ""

    @property
    def _dollars(self) -> str:
        return self.instrument.unit.replace("USD", f"{self.case.model.price_basis} USD".strip())

    def setting(self, name: str) -> str | None:
        """The key of one of the instrument's settings, such as "ramp_start", if the model has it."""
        return setting_of(self.origin, self.instrument, name)

    def value(self, name: str) -> Any:
        return None if (key := self.setting(name)) is None else self.origin.settings[key]

    @property
    def first_year(self) -> float:
        """The year from which the policy acts."""
        model = self.origin.model
        earliest = getattr(model, "policy_start", model.grid.first_year)  # regions may be unable to abate at first
        return max(self.value("ramp_start") or -inf, model.surprise_year or -inf, earliest)

    @property
    def full_year(self) -> float:
        """The year in which the policy reaches its level."""
        return max(self.value("ramp_end") or -inf, self.first_year)

    def at(self, changes: Mapping[str, float], start: Solution | None = None) -> Response:
        values = dict(changes)
        return Response(self.case, values, self.case.solve(self.rule(values), start), self.rule)

    def unused(self) -> Response:
        """The response with the chosen instruments at zero. Any other policy of the run stays."""
        zero = dict.fromkeys([self.key, *(str(other.level) for other in self.others)], 0.0)
        values = self.case.values(self.rule(zero))
        baseline = self.case.problem.baseline(values)
        if baseline.values == values and self.case.model.surprise_year is None:
            return Response(self.case, zero, baseline, self.rule)
        return self.at(zero, baseline)

    def levers(self, start: Response) -> list[Lever]:
        """The variables of a search from `start`."""
        levers = self._own_levers(start)
        if self.chooses_growth:
            growth = str(self.instrument.growth)
            levers.append(Lever(growth, *self.case.schema.entry(growth).interval, GROWTH_SCALE))
        for other in self.others:
            highest = self._within_range(self.case, other, self.highest if other.unit == self.instrument.unit else None)
            levers.append(Lever(str(other.level), 0.0, highest, max(start[str(other.level)] / 2, highest / 100)))
        return levers

    def _own_levers(self, start: Response) -> list[Lever]:
        return [Lever(self.key, 0.0, self.highest, self._scale(start))]

    def _scale(self, start: Response) -> float:
        return max(self.level(start) / 2, LEAST_SCALE * self.highest)

    def level(self, response: Response) -> float:
        """The one number that stands for a policy."""
        return response[self.key]

    @property
    def level_label(self) -> str:
        return f"{self.name.capitalize()} in {self.full_year:g}"

    def words(self, level: float) -> str:
        return f"{rounded(level)} {self._dollars}".strip()

    def describe(self, response: Response) -> str:
        """A policy with its course over time. A level alone would pass for the best of all paths."""
        level, values = self.level(response), response.solution.values
        if not level:
            return "zero"
        words = f"{rounded(level)} {self.unit}".strip()
        if self.instrument.growth is None or self.instrument.growth not in values:
            return words
        if not (growth := values[self.instrument.growth]):
            return f"{words} in {self.full_year:g}, and constant from then on"
        words += f" in {self.full_year:g}, {'growing' if growth > 0 else 'falling'} by {100 * abs(growth):.3g}% a year"
        until = self.value("growth_until") or inf
        return f"{words} until {until:g}" if until < response.solution.years[-1] else words

    def describe_all(self, response: Response) -> str:
        """A policy, with the other instruments that are chosen."""
        others = (f"{article(o.name)}{o.name} of {with_unit(response[str(o.level)], o.unit)}" for o in self.others)
        return ", with ".join([self.describe(response), *others])

    def settings(self, response: Response) -> dict[str, Any]:
        """The settings that give a plain run this policy."""
        given, chosen = self.origin.parameters, response.parameters
        return {key: value for key, value in chosen.items() if key == self.key or value != given.get(key)}

    @property
    def replaced(self) -> list[str]:
        """The settings that a plain run of this policy would refuse as unused."""
        return []

    @staticmethod
    def _within_range(case: Case, instrument: Instrument, highest: float | None) -> float:
        allowed = case.schema.entry(instrument.level).interval[1] if instrument.level else inf
        return min(highest or min(instrument.highest or inf, USUAL_HIGHEST), allowed)


class PathFamily(Family):
    """The instrument is given in `years`, and is linear between them. `path` turns the variables into its levels."""

    def __init__(
        self,
        case: Case,
        instrument: Instrument,
        years: Sequence[float],
        path: Callable[[Mapping[str, float]], Any],
        highest: float | None = None,
        others: Sequence[Instrument] = (),
    ) -> None:
        self.years = [float(year) for year in years]
        super().__init__(case, instrument, highest, others)
        self.keys = [f"{self.path_settings[1]}.{i}" for i in range(len(years))]

        def rule(variables: dict[str, float]) -> dict[str, float]:
            levels = dict(zip(self.keys, map(float, path(variables)), strict=True))
            return levels | {key: value for key, value in variables.items() if key in self.case.parameters}

        self.rule = rule
        self.allowed = 0.999 * case.schema.entry(self.path_settings[1]).interval[1]  # with room for a derivative

    def _structure(self) -> dict[str, Any]:
        return self.instrument.along(self.years, [0.0] * len(self.years))

    @property
    def path_settings(self) -> tuple[str, str]:
        assert self.instrument.path
        return self.instrument.path

    @property
    def key(self) -> str:
        return LEVEL

    def levels(self, solution: Solution) -> np.ndarray:
        """The path's levels in `years`."""
        return np.array([solution.values[key] for key in self.keys])

    def settings(self, response: Response) -> dict[str, Any]:
        path = dict(zip(self.path_settings, (self.years, self.levels(response.solution).tolist()), strict=True))
        return path | {key: value for key, value in super().settings(response).items() if key not in self.keys}

    @property
    def replaced(self) -> list[str]:
        timing = (self.instrument.growth, *map(self.setting, ("growth_until", "ramp_start", "ramp_end")))
        return [key for key in timing if key and not any(other.owns(key) for other in self.others)]


class Knots(PathFamily):
    """The level in each of `knot_years` is chosen. The path rises from zero to the first, and stays after the last.

    `weights` are those of the grid's years in the discounted mean that stands for a path.
    """

    def __init__(
        self,
        case: Case,
        instrument: Instrument,
        knot_years: Sequence[float],
        weights: Callable[[], np.ndarray],
        highest: float | None = None,
        others: Sequence[Instrument] = (),
    ) -> None:
        ramp = setting_of(case, instrument, "ramp_start")
        years = [case.settings[ramp] if ramp else case.model.grid.first_year, *knot_years]
        super().__init__(case, instrument, years, lambda x: [0.0] + [x[LEVEL]] * len(knot_years), highest, others)
        self._weights = weights

    @property
    def is_shaped(self) -> bool:
        return True

    def _own_levers(self, start: Response) -> list[Lever]:
        return [Lever(key, 0.0, self.highest, self._scale(start)) for key in self.keys[1:]]

    def mean(self, solution: Solution) -> float:
        weights = self._weights() * (solution.years >= self.first_year)
        in_force = np.interp(solution.years, self.years, [0] + [1] * (len(self.years) - 1))
        return float(weights @ np.interp(solution.years, self.years, self.levels(solution)) / (weights @ in_force))

    def level(self, response: Response) -> float:
        return self.mean(response.solution)

    @property
    def level_label(self) -> str:
        return f"{self.name.capitalize()}, discounted mean of the knots"

    def describe(self, response: Response) -> str:
        level = self.level(response)
        return f"a path with a discounted mean of {rounded(level)} {self.unit}" if level else "zero"


def instruments_named(case: Case, names: Any) -> list[Instrument]:
    """The instruments with a level that `names` lists. By default the carbon price, or the model's only one."""
    usable = {name: one for name, one in case.model.instruments.items() if one.level and not one.is_limit}
    if names is None and (TAX in usable or len(usable) == 1):
        names = TAX if TAX in usable else list(usable)
    return named(case, usable, names)


def named(case: Case, usable: Mapping[str, Instrument], names: Any) -> list[Instrument]:
    """The instruments of `usable` that `study.instruments` names, with the carbon price first."""
    model, names = f"model={case.settings.model.name}", [names] if isinstance(names, str) else names
    if not usable:
        raise InputError(f"The policy search needs an instrument with a level, such as a tax. {model} has none.")
    if not (isinstance(names, list) and names and all(isinstance(name, str) and name in usable for name in names)):
        raise InputError(
            f"study.instruments must be a list of those that this study can vary in {model}: {', '.join(usable)}."
        )
    if len(set(names)) < len(names):
        raise InputError("study.instruments has a value twice.")
    return sorted((usable[name] for name in names), key=lambda one: one.name != TAX)


def setting_of(case: Case, instrument: Instrument, name: str) -> str | None:
    """The key of an instrument's setting by its last name: one that shapes it, or one in the group of its level."""
    own = instrument.level or (instrument.path or instrument.parameters)[0]
    keys = [f"{own.rpartition('.')[0]}.{name}", *(key for key in instrument.shape if key.endswith(f".{name}"))]
    return next((key for key in keys if key in case.settings), None)


def rounded(level: float) -> str:
    """A level as the table of key figures shows it."""
    return with_unit(level, "")


def column_of(instrument: Instrument) -> str:
    return (instrument.level or instrument.name).replace(".", "_")
