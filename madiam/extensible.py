"""The openings of a model: named quantities that parts read and change, and a register of its policy instruments."""

from collections.abc import Callable, Sequence
from inspect import isclass
from typing import Any, Self

import casadi as ca

from madiam import compat
from madiam.control.declaration import SHIPPED, Declaration, Expression
from madiam.control.grid import Grid
from madiam.control.parameters import Parameters, names_own_code
from madiam.control.problem import Solution
from madiam.errors import InputError, did_you_mean
from madiam.instruments import CHOSEN, Instrument, unregistered
from madiam.plugins import target
from madiam.quantities import Quantity, Transform, resolve
from madiam.record.formatting import within_sentence
from madiam.record.record import Findings
from madiam.settings import Settings

Part = Callable[[Any], None]
ADDED_UTILITY = "added_utility"  # the column by which welfare gains count what parts add to utility


class Extensible(Declaration):
    """A declaration with its settings, which parts can change without copying it. `Model` builds on this."""

    title: str

    def __init__(self, grid: Grid, settings: Settings, parts: Sequence[Part], ipopt: dict[str, Any] | None) -> None:
        super().__init__(grid, ipopt)
        self.settings, self.p = settings, Parameters(self, settings)
        self.starts = settings.get("solver.starts", 1)
        self.has_own_equations = not type(self).__module__.startswith(SHIPPED) or names_own_code(settings)
        self.reports: list[Callable[[Solution], Findings]] = []
        self._registered: dict[str, Instrument] = {}
        self._quantities: dict[str, Quantity] = {}
        chosen = settings.get("parts") or {}
        self.replaced: set[str] = set()  # quantities whose own equations a part has discarded
        self.idle_parameters: set[str] = set()  # which only those equations used
        self.part_names = list(chosen)
        self.own_controls: set[str] | None = None  # by column; any that a user adds may be a policy in disguise
        self._waiting = [*parts, *(target(chosen[name]) for name in chosen)]
        own = [getattr(part, "func", part) for part in parts]
        for name, part in zip(chosen, self._waiting[len(parts) :], strict=True):
            if part in own:
                raise InputError(f"This model has the part {name} built in. Leave out +part={name}.")

    def __contains__(self, name: str) -> bool:
        return name in self._quantities

    def __getitem__(self, name: str) -> Expression:
        quantity = self._quantity(name)
        if not self._waiting:
            return quantity.value
        quantity.is_read = True
        return quantity.reading

    def define(
        self, name: str, value: Expression, *, as_read: Transform | None = None, fixed: bool = False
    ) -> Expression:
        """Name a quantity, so that parts can read it as `model[name]`, add to it or replace it.

        Args:
            name: One of the shared names, such as "damage", in their units, or a name of your own.
            value: The model's own definition.
            as_read: A function of the final value, which gives what parts read. It is called only if one does.
            fixed: Whether parts may only read it.

        Returns:
            What to write in place of `value` from here on. In a run with no parts that is `value` itself.

        Raises:
            InputError: The name is taken.

        Example:
            >>> damage = model.define("damage", 0.002 * x**2)
            >>> model["damage"]
            SX((0.002*sq(x)))
        """
        if name in self:
            raise InputError(f'The model defines "{name}" twice.')
        quantity = self._quantities[name] = Quantity(name, ca.SX(value), as_read, fixed)
        return quantity.symbol if self._waiting else value

    def add(self, name: str, term: Expression) -> None:
        """In a part: add a term to a named quantity.

        Args:
            name: Such as "emissions" or "cost".
            term: In that quantity's unit. Within it, `model[name]` is the definition so far.

        Raises:
            InputError: The model has no such quantity, or lets it only be read.

        Example:
            >>> def permafrost(model):
            ...     model.add("natural emissions", 1.5 * model["warming"])
        """
        self._open_quantity(name).add(term)

    def replace(self, name: str, value: Expression) -> None:
        """In a part: give a named quantity another equation.

        Args:
            name: Such as "damage".
            value: In that quantity's unit. Within it, `model[name]` is the definition so far.

        Raises:
            InputError: The model has no such quantity, or lets it only be read.

        Example:
            >>> def cubic_damage(model):
            ...     model.replace("damage", 0.001 * model["warming"] ** 3)
        """
        self._open_quantity(name).replace(value)

    def added(self, name: str, through: Transform | None = None) -> Expression:
        """What parts change in a quantity: its final value less the model's own.

        Args:
            name: A quantity that the model has defined.
            through: A function to apply to that change. It is called only if a part makes one.

        Returns:
            An expression, which is zero if no part changes the quantity.

        Example:
            >>> cost = model.define("cost", u**2)
            >>> model.added("cost")
            0.0
        """
        quantity = self._quantity(name)
        if not self._waiting:
            return 0.0 if quantity.change is None else (through or ca.SX)(quantity.change)
        quantity.changes_asked.append((quantity.placeholder(), through))
        return quantity.changes_asked[-1][0]

    def apply_parts(self) -> None:
        """Let the run's parts change the model. Call it when all is declared; a second call does nothing.

        Raises:
            InputError: The model names no quantity, or the parts define some in a circle.

        Example:
            >>> leaky = madiam.Model("Leaky", model.settings, 2025, parts=[lambda model: model.add("inflow", -1)])
            >>> leaky.rate(leaky.state("stock", 0.0), leaky.define("inflow", 3))
            >>> leaky.apply_parts()
            >>> leaky["inflow"]
            SX(2)
        """
        if self._waiting and not self._quantities:
            raise InputError(f"{self.title} takes no parts, because it names no quantity by model.define.")
        built_in = len(self._waiting) - len(self.part_names) if self._waiting else 0
        for part in self._waiting[:built_in]:
            part(self)
        if self.own_controls is None:
            self.own_controls = {control.column for control in self.controls}
        if not self._waiting:
            return
        own_outputs, own_costs = set(self.outputs), self._costs_added()
        for part in self._waiting[built_in:]:
            part(self)
        has_new_costs = self._costs_added() is not own_costs
        if "utility" in self and (change := self._quantities["utility"].change) is not None:
            self.output(ADDED_UTILITY, change, "Utility added by parts, in logarithms of consumption", "1")
        self.replaced = {name for name, quantity in self._quantities.items() if quantity.is_discarded}
        self.idle_parameters = resolve(self, list(self._quantities.values()))
        # A model may still show the discarded function, as one whose firms take damage as given does.
        self.idle_parameters |= {key for key in self.parameters if key.partition(".")[0] in self.replaced}
        self._waiting = []
        self._after_parts(set(self.outputs) - own_outputs, has_new_costs)

    @property
    def part_titles(self) -> list[str]:
        """The run's parts, as sentences name them."""
        return [name.replace("_", " ") for name in self.part_names]

    def _costs_added(self) -> Expression | None:
        return self._quantities["cost"].change if "cost" in self else None

    def _after_parts(self, new_outputs: set[str], has_new_costs: bool) -> None:
        raise NotImplementedError

    def grow(self, state: Expression, per_year: Expression) -> None:
        """Give a state its yearly change, in either kind of model. Difference equations follow it for a whole period.

        Args:
            state: Its symbol.
            per_year: Its change, in its own unit per year.

        Example:
            >>> model.grow(x, u - 0.1 * x)
        """
        if not self.grid.discrete:
            self.rate(state, per_year)
        else:
            steps = self.grid.steps
            self.next(state, state + (float(steps[0]) if (steps == steps[0]).all() else self.dt) * per_year)

    def control(self, name: str, guess: Expression, *, neutral: float | None = None, **options: Any) -> Expression:
        """Declare a choice, which is constant over each interval.

        Args:
            name: Shown in messages, and the name of its column.
            guess: Where the search starts. It may depend on time. A list or a dict gives a vector.
            neutral: For a choice that is a policy: the value at which the baseline holds it.
            options: `lower` and `upper`, in its own unit; `scale`, its typical size; the `unit` and `label` of its
                column; and `given_as`, for a control that only serves the numerics: the name of the output that users
                see instead, and a function from that output's value to the control's. The guess is then that output's.

        Returns:
            Its symbol.

        Raises:
            InputError: The name is taken, or the scale is not positive.

        Example:
            >>> removal = model.control("removal", 0.0, lower=0, unit="GtCO2/yr", neutral=0.0)
        """
        first = len(self.controls)
        symbol = super().control(name, guess, **options)
        if neutral is not None:
            is_free = self.parameter(CHOSEN.format(name), 1.0, neutral=0.0)
            for one in self.controls[first:]:
                one.lower, one.upper = (ca.if_else(is_free, bound, neutral) for bound in (one.lower, one.upper))
            words = within_sentence(options.get("label") or name.replace("_", " "))
            self.register(Instrument(name, (CHOSEN.format(name),), describe=lambda _: words))
        return symbol

    def parameter(self, key: str, value: float, *, neutral: float | None = None) -> Expression:
        """Declare a number that can change from solve to solve without a rebuild. `model.p` does this for settings.

        Args:
            key: Its name. If that is a setting's key, studies can vary it. A key that exists gives the same symbol.
            value: The value that a plain solve takes.
            neutral: For a policy, the value that turns it off, and which it has in the baseline.

        Returns:
            Its symbol.

        Example:
            >>> tax = model.parameter("toy.tax", 0.5, neutral=0.0)
        """
        symbol = super().parameter(key, value, neutral=neutral)
        if (parameter := self.parameters[key]).neutral is None:
            is_policy = any(instrument.keys([key]) for instrument in self._registered.values())
            parameter.neutral = 0.0 if neutral is None and is_policy else neutral
        return symbol

    def register(self, instrument: Instrument) -> None:
        """Add a policy instrument or a limit to `instruments`. It replaces an earlier one of that name.

        Args:
            instrument: Its settings, and how it is described.

        Example:
            >>> harm = model.p.toy.harm
            >>> model.register(madiam.Instrument("fine", ("toy.harm",), unit="USD/t"))
            >>> model.neutral_values
            {'toy.harm': 0.0}
        """
        self._registered[instrument.name] = instrument
        for key in instrument.keys(self.parameters):
            self.parameter(key, self.parameters[key].value)

    def has_registered(self, name: str) -> bool:
        """For studies: whether an instrument of this name was registered."""
        return name in self._registered

    @property
    def instruments(self) -> dict[str, Instrument]:
        """Every instrument and limit by its name, whether it is on or not."""
        every = [*self._registered.values(), *unregistered(self, self._registered.values(), self.settings)]
        return compat.with_described_tax(self, {instrument.name: instrument for instrument in every}, Instrument)

    def report(self, findings: Callable[[Solution], Findings]) -> None:
        """In a part: add figures, notes or warnings to every result. Keep it quick: ensembles ask it of every draw.

        Args:
            findings: A function from a run to its `Findings`.

        Example:
            >>> model.report(lambda solution: madiam.Findings(notes=[f"The stock ends at {solution['x'][-1]:.2f}."]))
        """
        self.reports.append(findings)

    def rebuilt(self, changes: dict[str, Any]) -> Self:
        """Declare this model again for other settings, with its parts and all that its config's `_target_` adds.

        Args:
            changes: New settings, by key. They are not checked.

        Returns:
            The new model.

        Example:
            >>> case.model.rebuilt({"time.horizon": 200}).grid.intervals
            40
        """
        settings = self.settings.replace(changes)
        make: Any = target(settings.model) if "model._target_" in settings else type(self)
        is_anothers = isclass(make) and type(self) not in make.__mro__  # a subclass was given its parent's settings
        builder: Any = type(self) if is_anothers else make
        model = builder(settings)
        model.apply_parts()
        return model

    def _quantity(self, name: str) -> Quantity:
        if name not in self:
            names = ", ".join(self._quantities) or "none"
            raise InputError(f'{self.title} has no "{name}".{did_you_mean(name, self._quantities)} It has: {names}.')
        return self._quantities[name]

    def _open_quantity(self, name: str) -> Quantity:
        quantity = self._quantity(name)
        if not self._waiting:
            raise InputError(f'"{name}" can be changed only by a part, while the model is declared. Use +part=NAME.')
        return quantity
