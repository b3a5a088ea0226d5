"""A model as the engine sees it: named variables, their equations, constraints and an objective to maximise."""

import copy
from collections.abc import Callable
from dataclasses import replace
from math import inf, nan
from numbers import Real
from typing import Any

import casadi as ca
import numpy as np

from madiam.control.grid import Grid
from madiam.control.records import Constraint, Expression, Iamc, Output, Parameter, Probe, Variable
from madiam.control.vectors import itemwise
from madiam.errors import InputError

__all__ = ["Constraint", "Declaration", "Expression", "Variable", "structure_of"]

SAME_YEAR = 1e-6
SCALING_FLOOR = 1e-3
FURTHER_STARTS = ("suggested", "low", "high")  # by `other_guesses`; and all controls far below or above their guess
SHIPPED = ("madiam.", "dice.")


class Declaration:
    """Variables, equations and an objective. Each method that makes a variable returns its symbol, to write with.

    `t` is the time in years since the grid's first year; `t_start` and `dt` are the start and the length of the
    current interval; `year` and `start_year` are the same times on the calendar. Bounds, initial values and guesses
    may depend on these and on parameters.

    A list of initial values, guesses or expressions declares a vector, whose items are called `name_0`, `name_1` and
    so on. With a dict they are called by its keys. Bounds and scales are one value for all, or one for each.
    """

    def __init__(self, grid: Grid, ipopt: dict[str, Any] | None = None) -> None:
        self.grid = grid
        self.ipopt = ipopt or {}
        self.t, self.t_start, self.dt = (ca.SX.sym(name) for name in ("t", "t_start", "dt"))
        self.year, self.start_year = grid.first_year + self.t, grid.first_year + self.t_start
        self.parameters: dict[str, Parameter] = {}
        self.states: list[Variable] = []
        self.controls: list[Variable] = []
        self.helds: list[Variable] = []
        self.implicits: list[Variable] = []
        self.lifteds: list[Variable] = []
        self.constraints: list[Constraint] = []
        self.outputs: dict[str, Output] = {}
        self.probes: list[Probe] = []
        self.reward: Expression = 0.0
        self.terminal_reward: Expression = 0.0
        self.social_reward: Expression = None
        self.weighted_payoffs: tuple[Expression, Expression] = (0.0, 0.0)  # by player: per year, and at the end
        self.welfare_so_far = ca.SX.sym("welfare so far")
        self.discount: Expression = None  # a year's weight in the objective; it helps if late years weigh under 1e-6
        # The least factor by which `discount` scales a year. A lower one solves later years, but less tightly.
        self.scaling_floor = SCALING_FLOOR
        self.idle_without_policy: set[str] = set()  # parameters that only shape a policy, such as its first year
        self.surprise_year: float | None = None  # before it, controls are those that are best with no policy
        self.starts = 1  # of a multistart, where there may be several optima
        # The starts that go first if `has_local_optima`: any of those, "suggested or medium barrier" or "baseline".
        self.further_starts: tuple[str, ...] = FURTHER_STARTS
        self.has_own_equations = True  # a user's, so that nothing is known of their smoothness or their optima

    def parameter(self, key: str, value: float, *, neutral: float | None = None) -> Expression:
        """The symbol of a number that can change from solve to solve. `Model.parameter` has the arguments."""
        if key not in self.parameters:
            self.parameters[key] = Parameter(ca.SX.sym(key), float(value), neutral)
        return self.parameters[key].symbol

    @itemwise("initial", "lower", "upper", "scale")
    def state(
        self,
        name: str,
        initial: Expression,
        *,
        lower: Expression = -inf,
        upper: Expression = inf,
        scale: float = 1.0,
        safeguard: bool = False,
        unit: str | None = None,
        label: str = "",
    ) -> Expression:
        """Declare a stock. Then give it a `rate`, or in a model of difference equations its `next` value.

        Args:
            name: Shown in messages, and the name of its column.
            initial: Its value in the first year. None leaves that to the solver. A list or a dict gives a vector.
            lower, upper: Bounds, in its own unit.
            scale: Its typical size.
            safeguard: Whether the bounds only keep the equations defined. A solution on one then gets a warning.
            unit: With a unit it becomes a column of the result. "share" is a fraction, shown in percent.
            label: That column's label; by default the name.

        Returns:
            Its symbol.

        Raises:
            InputError: The name is taken, or the scale is not positive.

        Example:
            >>> capital = model.state("capital", 200.0, lower=0, scale=100, unit="trillion USD")
            >>> model.state("forest", {"north": 10, "south": 5}, lower=0, unit="Mha")
            SX([forest_north, forest_south])
        """
        state = Variable(name, ca.SX.sym(name), initial, lower, upper, scale, safeguard)
        return self._add(self.states, state, unit, label)

    @itemwise("guess", "lower", "upper", "scale")
    def control(
        self,
        name: str,
        guess: Expression,
        *,
        lower: Expression = -inf,
        upper: Expression = inf,
        scale: float = 1.0,
        unit: str = "1",
        label: str = "",
        given_as: tuple[str, Callable[[Expression], Expression]] | None = None,
    ) -> Expression:
        """The symbol of a choice, which is constant over each interval. `Model.control` has the arguments."""
        column, decode = given_as or (name, None)
        control = Variable(name, ca.SX.sym(name), guess, lower, upper, scale, column=column, decode=decode)
        return self._add(self.controls, control, None if given_as else unit, label)

    @itemwise("value", "before", "lower")
    def held(
        self, name: str, value: Expression, *, before: Expression = 0.0, lower: Expression = -inf
    ) -> tuple[Expression, Expression]:
        """Remember a value from one interval to the next. Use it to charge for changing a control.

        Args:
            name: Shown in messages.
            value: Taken at each interval's start, and kept over that interval.
            before: Its value before the first interval.
            lower: A bound on it.

        Returns:
            Its symbols for this interval and for the one before.

        Example:
            >>> now, earlier = model.held("last choice", u)
            >>> model.maximise(x - ((now - earlier) / model.dt) ** 2)
        """
        held = Variable(name, ca.SX.sym(name), before, lower, inf, 1.0, equation=value, previous=ca.SX.sym(name))
        return self._add(self.helds, held), held.previous

    @itemwise("guess", "lower", "upper", "scale")
    def algebraic(
        self,
        name: str,
        guess: Expression,
        *,
        lower: Expression = -inf,
        upper: Expression = inf,
        scale: float = 1.0,
        safeguard: bool = False,
    ) -> Expression:
        """Declare a variable that has no formula, but solves an `equation` at every moment.

        Args:
            name: Shown in messages.
            guess: Where the search for it starts.
            lower, upper, scale, safeguard: As in `state`.

        Returns:
            Its symbol.

        Example:
            >>> price = model.algebraic("price", 1.0, lower=0)
            >>> model.equation(price, price + ca.log(price) - x)
        """
        return self._add(self.implicits, Variable(name, ca.SX.sym(name), guess, lower, upper, scale, safeguard))

    @itemwise("value", "lower", "upper", "scale")
    def lifted(
        self,
        name: str,
        value: Expression,
        *,
        lower: Expression,
        upper: Expression = inf,
        scale: float = 1.0,
        safeguard: bool = True,
    ) -> Expression:
        """Keep an expression within bounds at every step of the solver. Use it before a logarithm or a root.

        The solver may break a constraint on its way to the optimum, but never a variable's bounds. So this adds a
        variable that equals `value`.

        Args:
            name: Shown in messages, such as "dividend share".
            value: An expression of states, controls and parameters.
            lower, upper: The bounds, in the unit of `value`.
            scale: Its typical size.
            safeguard: If true, a solution on a bound gets a warning.

        Returns:
            The symbol to use in place of `value`.

        Example:
            >>> c = model.lifted("consumption", x - u, lower=1e-6)
            >>> model.maximise(ca.log(c))
        """
        return self._add(self.lifteds, Variable(name, ca.SX.sym(name), scale, lower, upper, scale, safeguard, value))

    @itemwise("value", "scale", "guess")
    def take_as_given(self, name: str, value: Expression, *, scale: float = 1.0, guess: Expression = 0.0) -> Expression:
        """Declare a quantity that the optimiser believes it cannot move, although its own choices make it.

        That is how a small firm sees a price, or the climate. A solve then gives the equilibrium: the path for which
        the best reply brings about that same path. The result has a check of the gap that remains.

        Args:
            name: Shown in messages, such as "damage".
            value: What it equals in equilibrium: an expression of states, controls, parameters and probes' prices.
            scale: Its typical size.
            guess: If `value` has a probe's price, the path against which the first best reply is found.

        Returns:
            The symbol to use in place of `value`, wherever the optimiser takes it as given.

        Example:
            >>> crowding = model.take_as_given("crowding", u)
            >>> model.rate(x, 0)
            >>> model.maximise(u * (1 - crowding) - u**2 / 2)
            >>> print(madiam.Problem(model).solve()["u"][0].round(6))  # one who owned it all would take 1/3
            0.5
        """
        given = self.algebraic(name, scale, scale=scale)
        variable = self.implicits[-1]
        prices = [price for probe in self.probes for price in (probe.price, probe.social_price)]
        if prices and ca.depends_on(ca.SX(value), ca.vertcat(*prices)):
            variable.from_prices, value = value, guess  # no multiplier is known within the NLP
        variable.equation, variable.is_given = (value - given) / scale, True
        return given

    @itemwise("state", "per_year")
    def rate(self, state: Expression, per_year: Expression) -> None:
        """Give a state its differential equation.

        Args:
            state: Its symbol.
            per_year: Its change, in its own unit per year.

        Raises:
            InputError: The model has difference equations, or the state has an equation already.

        Example:
            >>> model.rate(x, u - 0.1 * x)
        """
        if self.grid.discrete:
            raise InputError("A model of difference equations gives each state's next value, not its rate.")
        self._define(self.states, state, per_year, "state")

    @itemwise("state", "value")
    def next(self, state: Expression, value: Expression) -> None:
        """Give a state its difference equation, in a model made with `discrete=True`.

        Args:
            state: Its symbol.
            value: What it is one period later.

        Raises:
            InputError: The model is in continuous time, or the state has an equation already.

        Example:
            >>> model = madiam.Model("Steps", model.settings, first_year=2025, discrete=True)
            >>> stock = model.state("stock", 1.0)
            >>> model.next(stock, 0.9 * stock)
        """
        if not self.grid.discrete:
            raise InputError("A model in continuous time gives each state's rate, not its next value.")
        self._define(self.states, state, value, "state")

    @itemwise("algebraic", "residual")
    def equation(self, algebraic: Expression, residual: Expression) -> None:
        """Give an `algebraic` variable the equation that defines it.

        Args:
            algebraic: Its symbol.
            residual: An expression that must be zero. Divide it so that its typical size is 1.

        Example:
            >>> root = model.algebraic("root", 1.0)
            >>> model.equation(root, root**3 + root - x)
        """
        self._define(self.implicits, algebraic, residual, "algebraic variable")

    @itemwise("state", "lower")
    def fence(self, state: Expression, lower: Expression) -> None:
        """Keep the search away from poor local optima. Unlike a bound, a fence is removed if the optimum touches it.

        Args:
            state: Its symbol.
            lower: The value above which to search, in its own unit.

        Example:
            >>> model.fence(x, 0.5)
        """
        self._find(self.states, state, "state").fence = lower

    @itemwise("value", "lower", "upper", "scale")
    def constraint(
        self,
        name: str,
        value: Expression,
        *,
        lower: Expression = -inf,
        upper: Expression = inf,
        unit: str = "",
        scale: float = 1.0,
        at: str | float = "always",
        setting: str | None = None,
    ) -> None:
        """Keep an expression within bounds. The result says when that binds, and its shadow price.

        Args:
            name: Shown in messages and results, such as "warming limit".
            value: An expression of states, controls and parameters.
            lower, upper: The bounds, in `unit`.
            unit: That of `value`.
            scale: Its typical size.
            at: When it holds: "always", at the "end" of the horizon, or in one calendar year of the grid alone.
            setting: The key of the setting that gives its bound. If that cannot be met, users learn what can.

        Raises:
            InputError: The name is taken, or `at` is none of those.

        Example:
            >>> model.constraint("ceiling", x, upper=2.0, unit="t")
        """
        if any(name == other.name for other in self.constraints):
            raise InputError(f"The model declares the constraint {name} twice. Give each its own name.")
        if not 0 < scale < inf:
            raise InputError(f"The scale of {name} must be a positive number.")
        if at not in ("always", "end"):
            at = self._node(name, at)
        if at not in ("always", "end"):
            now = ca.fabs(self.year - at) < SAME_YEAR
            lower, upper = ca.if_else(now, lower, -inf), ca.if_else(now, upper, inf)
        self.constraints.append(Constraint(name, value, lower, upper, unit, scale, at, setting))

    def maximise(self, per_year: Expression, at_end: Expression = 0.0) -> None:
        """Set the objective. A second call replaces the first.

        Args:
            per_year: A flow, with its discounting. It is integrated, or summed over the periods times their length.
            at_end: What the states are worth at the end of the horizon.

        Raises:
            InputError: It is a vector.

        Example:
            >>> model.maximise(ca.exp(-0.03 * model.t) * (x - u**2))
        """
        if ca.vertcat(per_year, at_end).numel() != 2:
            raise InputError("The objective must be one number. Add up a vector with casadi.sum1.")
        self.reward, self.terminal_reward = per_year, at_end

    def measure_welfare(self, per_year: Expression) -> Expression:
        """Say what society values, where that is not the objective. It changes no choice.

        Each probe then has a `social_price`, from which a social cost of carbon can be made.

        Args:
            per_year: A flow with its discounting, as in `maximise`.

        Returns:
            For outputs alone: the symbol of its integral from the first year to the current one.

        Example:
            >>> model.output("welfare", model.measure_welfare(ca.log(x)), "Welfare so far", "1")
        """
        self.social_reward = per_year
        return self.welfare_so_far

    @itemwise("value")
    def output(self, name: str, value: Expression, label: str, unit: str, iamc: Iamc | None = None) -> None:
        """Add a column to the result. It replaces an earlier one of that name.

        Args:
            name: Its name in paths.csv.
            value: An expression of variables, parameters and the prices of probes.
            label, unit: As figures show it. The unit "share" is a fraction, shown in percent.
            iamc: For iamc.csv: the variable's name there, its unit, and the factor that converts to that.

        Raises:
            InputError: The name is "year".

        Example:
            >>> model.output("emissions_gtco2", 40 * x, "Emissions", "GtCO2/yr")
        """
        if name == "year":
            raise InputError("An output cannot be called year.")
        self.outputs[name] = Output(value, label, unit, iamc)

    def probe(self, name: str) -> Probe:
        """Ask for the shadow price of a flow, year by year.

        Args:
            name: Shown in messages.

        Returns:
            A probe. Add its `flow`, which is zero, to the flow in question. Its `price` is the objective gained per
            unit of that flow, and its `social_price` the welfare gained (see `measure_welfare`). Both are present
            values, for use in `output` and `take_as_given`.

        Example:
            >>> gift = model.probe("gift")
            >>> model.rate(x, u + gift.flow)
            >>> model.output("worth", gift.price, "Worth of one more unit", "1")
        """
        self.probes.append(Probe(ca.SX.sym(name), ca.SX.sym(f"price of {name}"), ca.SX.sym(f"social price of {name}")))
        return self.probes[-1]

    def has_local_optima(self, solution: Any) -> bool:
        """For the engine: whether the model is known to have several optima. `Model` has this as a hook."""
        return False

    def may_have_other_optima(self, solution: Any) -> bool:
        """For studies: whether the answer may depend on the start. A user's equations may, unless the user says not."""
        is_vouched_for = not type(self).has_local_optima.__module__.startswith(SHIPPED)
        return self.has_local_optima(solution) or (self.has_own_equations and not is_vouched_for)

    def unshifted_controls(self) -> set[str]:
        """For the engine: the columns of the controls that keep their guess in a distant start."""
        return set()

    def other_guesses(self, values: dict[str, float], paths: dict[str, np.ndarray]) -> list[dict[str, np.ndarray]]:
        """Override this to suggest other plans, where a first optimum may be a poor local one.

        The first is one of the `solver.starts`. For a grid of more than 200 intervals they are tried in turn on a
        coarse one, as long as each does better than the last, and the best is the start.

        Args:
            values: The parameters of the solve, by key.
            paths: The first optimum's columns and their `year`, at the start of each interval.

        Returns:
            For each plan, new paths for some of the controls' columns; by default no plan.

        Example:
            >>> class Lake(madiam.Model):
            ...     def other_guesses(self, values, paths):
            ...         return [{"loading": np.where(paths["year"] < 2050, 0.01, paths["loading"])}]  # clean it first
        """
        return []

    def cold_options(self, values: dict[str, float]) -> dict[str, Any]:
        """Override this to choose IPOPT's options for a cold start. Those in `ipopt` take precedence.

        With `warm_start_init_point="yes"` it starts from the multipliers of the first guess. If that is a good one,
        this can save a fifth of the iterations.

        Args:
            values: The parameters of the solve, by key.

        Returns:
            Options by IPOPT's own names; by default none.

        Example:
            >>> class Steep(madiam.Model):
            ...     def cold_options(self, values):
            ...         return {"mu_init": 1e-8} if values["toy.harm"] > 10 else {}
        """
        return {}

    def first_solve(self, values: dict[str, float]) -> Any:
        """Override this and `values_from` for parameters that follow from another run, such as weights.

        Unlike those of `derived_values`, they move with that run in sensitivities.

        Args:
            values: The parameters of this run, by key.

        Returns:
            The `Solution` of the other run, whose parameters have the same keys; by default None.

        Example:
            >>> class Weighted(madiam.Model):
            ...     def first_solve(self, values):
            ...         return madiam.Problem.shared(self).baseline(values)
        """
        return None

    def values_from(self, first: Any) -> dict[str, float]:
        """Override this together with `first_solve`.

        Args:
            first: What that returned. Read only its columns and its values.

        Returns:
            The parameters that follow from it, by key.

        Example:
            >>> class Weighted(madiam.Model):
            ...     def values_from(self, first):
            ...         return {"weight": 1 / first["consumption"][0]}
        """
        return {}

    @property
    def variables(self) -> list[Variable]:
        return [*self.states, *self.controls, *self.helds, *self.implicits, *self.lifteds]

    @property
    def givens(self) -> list[Variable]:
        return [variable for variable in self.implicits if variable.is_given]

    @property
    def given_prices(self) -> list[Variable]:
        """The given paths that depend on shadow prices."""
        return [variable for variable in self.implicits if variable.from_prices is not None]

    @property
    def limits(self) -> list[Constraint]:
        """The constraints that users set."""
        return [constraint for constraint in self.constraints if constraint.setting]

    @property
    def values(self) -> dict[str, float]:
        return {key: parameter.value for key, parameter in self.parameters.items()}

    @property
    def neutral_values(self) -> dict[str, float]:
        return {key: p.neutral for key, p in self.parameters.items() if p.neutral is not None}

    def _node(self, name: str, year: Any) -> str | float:
        years = self.grid.first_year + np.array(self.grid.times)
        if isinstance(year, bool) or not isinstance(year, Real):
            raise InputError(
                f"The constraint {name} has at={year!r}; it must be 'always', 'end' or a year as a number."
            )
        nearest = float(years[np.abs(years - float(year)).argmin()])
        if not abs(nearest - float(year)) < SAME_YEAR:
            raise InputError(
                f"The constraint {name} has at={year}, which is no year of the grid. The nearest is {nearest:g}."
            )
        return "end" if nearest == years[-1] else nearest

    def _add(self, kind: list[Variable], variable: Variable, unit: str | None = None, label: str = "") -> Expression:
        if any(variable.name == other.name for other in self.variables):
            raise InputError(f"The model declares {variable.name} twice.")
        if not 0 < variable.scale < inf:
            raise InputError(f"The scale of {variable.name} must be a positive number.")
        kind.append(variable)
        if unit is not None:
            self.output(variable.name, variable.symbol, label or variable.name.replace("_", " ").capitalize(), unit)
        return variable.symbol

    def _define(self, kind: list[Variable], symbol: Expression, equation: Expression, noun: str) -> None:
        variable = self._find(kind, symbol, noun)
        if variable.equation is not None:
            raise InputError(f"The {noun} {variable.name} has two equations.")
        variable.equation = equation

    @staticmethod
    def _find(kind: list[Variable], symbol: Expression, noun: str) -> Variable:
        name = str(symbol)  # CasADi's comparison is slow, and a model may have thousands of variables
        variable = next((v for v in kind if v.name == name and ca.is_equal(v.symbol, symbol)), None)
        if variable is None:
            raise InputError(f"{symbol} is no {noun} of this model.")
        return variable


def structure_of(model: Declaration) -> Declaration:
    """A plain copy with the same symbols and equations, but no values, settings or solver options."""
    structure = Declaration(model.grid)
    for name in vars(structure).keys() - {"ipopt"}:
        own = getattr(model, name)
        setattr(structure, name, copy.copy(own) if isinstance(own, list | dict) else own)
    structure.parameters = {key: replace(parameter, value=nan) for key, parameter in model.parameters.items()}
    return structure
