"""Policy instruments and limits. A model registers each once, and all that speaks of policy reads that list."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from madiam.control.declaration import Declaration
from madiam.control.problem import Solution
from madiam.errors import InputError
from madiam.metrics.indicators import Source

TAX = "tax"  # the name of the instrument that puts a price on carbon
CHOSEN = "{} is chosen"  # the parameter that frees a control which the baseline holds


@dataclass(frozen=True)
class Instrument:
    """A tax, a subsidy, a limit or any other policy. Give it to `Model.register`.

    Titles, the comparison with the baseline and the policy search all follow from it. A parameter that has a
    `neutral` value and no instrument counts as an instrument by itself, under its key.

    Args:
        name: Such as "subsidy".
        parameters: The keys of the parameters that turn it on. The baseline has them at their `neutral` values, by
            default 0. The key of a list covers its items. With none it is always on, and `Model.solve_baseline`
            must take it away.
        describe: For a run, the words that follow "The policy is". By default the parameters and their values.
        brief: The same in at most 15 words, for the sentence with which a result opens.
        title: The same for a title, with no article.
        start: For a run, the calendar year in which it begins to act; by default the model's first.
        revenue: The column of its net revenue, in trillion USD/yr.
        level: The setting that gives it as one number, which a search varies.
        unit, highest: That setting's unit, and the most that a search tries.
        per_usd_tco2: The level that stands for 1 USD/tCO2.
        growth: The setting of its yearly growth.
        path: The two settings that give it year by year: the years, and the levels in them.
        sources: All settings that can give it, of which a run has at most one.
        shape: Settings that only shape it, such as the use of its revenue, and turn nothing on.
        is_limit: Whether it is a constraint that the optimiser obeys, and no price.

    Example:
        >>> subsidy = model.parameter("toy.subsidy", 20.0, neutral=0.0)
        >>> model.register(madiam.Instrument("subsidy", ("toy.subsidy",), level="toy.subsidy", unit="USD/tCO2"))
        >>> model.instruments["subsidy"].at_level(35.0)
        {'toy.subsidy': 35.0}
    """

    name: str
    parameters: tuple[str, ...]
    describe: Callable[[Solution], str] | None = None
    brief: Callable[[Solution], str] | None = None
    title: Callable[[Solution], str] | None = None
    start: Callable[[Solution], float] | None = None
    revenue: Source | None = None
    level: str | None = None
    unit: str = ""
    highest: float | None = None
    per_usd_tco2: float = 1.0
    growth: str | None = None
    path: tuple[str, str] | None = None
    sources: tuple[str, ...] = ()
    shape: tuple[str, ...] = ()
    is_limit: bool = False

    def __post_init__(self) -> None:
        if isinstance(self.parameters, str):
            object.__setattr__(self, "parameters", (self.parameters,))

    @property
    def is_control(self) -> bool:
        """Whether it is a control that the baseline holds, and has no setting."""
        return self.parameters == (CHOSEN.format(self.name),)

    def keys(self, among: Iterable[str]) -> list[str]:
        """For studies: those of these parameters that turn it on."""
        return [key for key in among if _covers(self.parameters, key)]

    def owns(self, key: str) -> bool:
        """For studies: whether a setting or parameter belongs to it."""
        return _covers((*self.parameters, *self.sources, *self.shape, *(self.path or ()), self.growth or ""), key)

    def is_on(self, solution: Solution) -> bool:
        """For studies: whether a run has it. That follows from the run's settings, and never from its paths."""
        neutral = solution.problem.model.neutral_values
        return not self.parameters or any(solution.values[key] != neutral[key] for key in self.keys(neutral))

    def in_words(self, solution: Solution, length: str = "describe") -> str:
        """For studies: what "describe", "brief" or "title" says of a run. A missing one is taken from a longer one."""
        choices = {"title": self.title, "brief": self.brief, "describe": self.describe}
        for name in list(choices)[list(choices).index(length) :]:
            if words := choices[name]:
                text = words(solution)
                return text.removeprefix("a ").removeprefix("an ") if length == "title" != name else text
        values = {key: solution.values[key] for key in self.keys(solution.values)}
        if len(values) == 1 and (key := next(iter(values))) == self.name:
            return f"{key}={values[key]:.4g}"
        size = f"{'up to ' if len(values) > 1 else ''}{max(values.values(), key=abs):.4g} {self.unit}".strip()
        return f"{'' if length == 'title' else article(self.name)}{self.name} of {size}"

    def first_year(self, solution: Solution) -> float:
        """For studies: the calendar year from which it acts."""
        model = solution.problem.model
        return self.start(solution) if self.start else model.surprise_year or model.grid.first_year

    def at_level(self, level: float) -> dict[str, Any]:
        """For studies: the settings that give it as this one number."""
        if self.level is None:
            raise InputError(f"The instrument {self.name} has no level that could be varied.")
        return self._cleared() | {self.level: level}

    def along(self, years: Sequence[float], levels: Sequence[float]) -> dict[str, Any]:
        """For studies: the settings that give it these levels in these years."""
        if self.path is None:
            raise InputError(f"The instrument {self.name} cannot be given year by year.")
        return self._cleared() | {self.path[0]: list(map(float, years)), self.path[1]: list(map(float, levels))}

    def _cleared(self) -> dict[str, Any]:
        return dict.fromkeys((*self.sources, *(self.path or ())))


def unregistered(model: Declaration, registered: Iterable[Instrument], settings: Any) -> list[Instrument]:
    """An instrument for each parameter with a neutral value that none of `registered` owns."""
    registered, limits = list(registered), {limit.setting: limit for limit in model.limits}
    loose = [key for key in model.neutral_values if not any(one.owns(key) for one in registered)]
    found = []
    for key in dict.fromkeys(_list_of(key) for key in loose):
        level = key if isinstance(settings.get(key), int | float) else None
        if limit := limits.get(key):
            found.append(Instrument(limit.name, (key,), level=level, unit=limit.unit, is_limit=True))
        else:
            found.append(Instrument(key, (key,), level=level))
    return found


def policies(solution: Solution) -> list[Instrument]:
    """The instruments and limits that are on in a run.

    Args:
        solution: The run.

    Returns:
        Prices first, then limits, then controls that are declared as policy.

    Example:
        >>> [one.name for one in policies(madiam.prepare("model=dice2016r", "limits.warming=3").solve())]
        ['abatement', 'warming limit']
    """
    every = getattr(solution.problem.model, "instruments", {}).values()
    return sorted((one for one in every if one.is_on(solution)), key=lambda one: (one.is_control, one.is_limit))


def policy_title(solution: Solution) -> str:
    """All of a run's policies, in the words of a title.

    Args:
        solution: The run.

    Returns:
        Their titles, joined by commas; nothing if no policy is on.

    Example:
        >>> policy_title(madiam.prepare("model=dice2016r", "tax.usd_per_tco2=50").solve())
        'tax of 50 USD/tCO2'
    """
    return ", ".join(filter(None, (instrument.in_words(solution, "title") for instrument in policies(solution))))


def article(noun: str) -> str:
    return "an " if noun[0].lower() in "aeiou" else "a "


def _covers(keys: Iterable[str], key: str) -> bool:
    return key in keys or _list_of(key) in keys


def _list_of(key: str) -> str:
    """`tax.knots` for its item `tax.knots.3`. Any other key comes back as it is."""
    parent, _, item = key.rpartition(".")
    return parent if item.isdigit() else key
