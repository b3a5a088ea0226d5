"""A model with several players, each of whom serves itself. To the engine it is one model that takes things as given.

Each player gets its own copy of what all have in common, and sees only its own choices move that copy. The players'
problems then share no variable, so one solve gives every best reply, and the engine's iterations make them agree.

An aggregative game has no copies. Its players take the totals as given, and each values its own part of a total at
the marginal payoff that the total has for it. The first-order conditions are the same, and the program is far smaller.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

import casadi as ca
import numpy as np
import pandas as pd

from madiam.control.analysis.replies import groups, marginal_totals, totals, values_at_points
from madiam.control.declaration import Expression
from madiam.control.problem import Solution
from madiam.errors import InputError, SolveError, did_you_mean
from madiam.extensible import ADDED_UTILITY
from madiam.model import Model
from madiam.players import PlayerView, apply_to_each
from madiam.record.record import Column
from madiam.settings import Settings

MEMBER = "{} is in the club"  # a parameter, so that leaving and joining need no rebuild
ALONE = "{} replies alone"  # a parameter that is 1 only while an aggregative game's equilibrium is tested
MOST_PLAYERS, MOST_WITH_A_CLUB = 150, 60  # a club's run solves the game once more for each player
INDIFFERENT = 1e-6  # of the largest standing; the iterations settle no closer
Made = TypeVar("Made")


class Game(Model):
    """A model whose solution is an open-loop Nash equilibrium: no player gains by another plan, given the others'.

    Write it with vectors that have an item for each player. Players meet only through `total` and `common`. The
    result checks that no player gains by solving again alone, and says who would leave or join a club.

    Args:
        title, settings, first_year, options: As in `Model`.
        players: Their names, at most 150.
        club: Those who act as one player, and maximise the weighted sum of their payoffs. Then there may be 60.
        cooperate: Whether all do, so that the solution is a planner's optimum.
        aggregative: Whether to keep one copy of each total and common stock, which is much faster. A payoff must then
            be strictly concave in its player's own controls while the totals are held, as a cost of abatement makes it.

    Attributes:
        members: For each player 1 if it is in the club, or else 0, as expressions.
        shares: Each player's share of the world, by default the same for all. Parts are scaled by it.
        titles: The players' names as sentences spell them out, by name.
        standing_label: The meaning and the unit of `standing`.

    Raises:
        InputError: A name is repeated or unknown, or there are too many.

    Example:
        >>> game = madiam.Game("Cournot", model.settings, 2025, ["Ann", "Bob"])
        >>> sold = game.control("sold", game.each(0.1), lower=0)
        >>> game.rate(game.state("sold so far", game.each(0.0)), sold)
        >>> game.maximise(sold * (1 - game.total("supply", sold)))
        >>> print(madiam.Problem(game).solve()["sold_Ann"][0].round(6))
        0.333333
    """

    def __init__(
        self,
        title: str,
        settings: Settings,
        first_year: float,
        players: Sequence[str],
        *,
        club: Sequence[str] = (),
        cooperate: bool = False,
        aggregative: bool = False,
        **options: Any,
    ) -> None:
        super().__init__(title, settings, first_year, **options)
        self.players, self.club, self.cooperate = list(players), list(club), cooperate
        self._refuse_unfit_names()
        self.members = ca.vertcat(
            *(self.parameter(MEMBER.format(name), name in club) if club else float(cooperate) for name in players)
        )
        self.aggregative = aggregative and not cooperate
        self.shares = np.full(len(self.players), 1 / len(self.players))
        self.titles = {name: name for name in self.players}
        self.standing_label = Column("Payoff", "1")
        self.payoffs: tuple[Expression, Expression] = (0.0, 0.0)  # by player: per year, and at the end
        self._meeting_points: list[Expression] = []  # the variables through which players may meet
        self._contributions: list[Expression] = []  # to the totals of an aggregative game
        self._incentives: Expression = 0.0
        self._is_alone = ca.vertcat(*(self.parameter(ALONE.format(name), 0.0) for name in players if self.aggregative))

    def each(self, values: Any) -> dict[str, Any]:
        """Name values by player, as `state`, `control` and `output` take them for a vector.

        Args:
            values: One for all, or one for each player in their order.

        Returns:
            The values by the players' names.

        Example:
            >>> madiam.Game("Two", model.settings, 2025, ["north", "south"]).each([1, 2])
            {'north': 1, 'south': 2}
        """
        items = ca.vertsplit(values) if isinstance(values, ca.SX | ca.DM) else np.ravel(values).tolist()
        return dict(zip(self.players, self._for_all(items, "A vector"), strict=True))

    def total(self, name: str, parts: Expression, *, scale: Any = 1.0, worth: Expression = 0.0) -> Expression:
        """Add up what the players do. Each knows that it moves its own part, and takes the others' as given.

        Args:
            name: Shown in messages, such as "emissions".
            parts: A vector with each player's part.
            scale: The typical size of a part: one for all, or one for each.
            worth: In an aggregative game, a first guess of each player's weighted payoff per unit of the sum.

        Returns:
            The sum as each player sees it, whose items agree in a solution. A cooperative or aggregative game has one.

        Example:
            >>> game = madiam.Game("Two", model.settings, 2025, ["north", "south"])
            >>> game.total("world emissions", game.control("emissions", game.each(1.0))).shape
            (2, 1)
        """
        parts, size = ca.vertcat(*self.each(parts).values()), sum(self.each(scale).values())

        def variable(title: str, value: Expression) -> Expression:
            """A long sum inside a curved function would tie every part to every other."""
            symbol = self.algebraic(title, size, scale=size)
            self.equation(symbol, (value - symbol) / size)
            return symbol

        if self.cooperate:
            return variable(name, ca.sum1(parts))
        if self.aggregative:
            others = self.take_as_given(name, ca.dot(1 - self._is_alone, parts), scale=size)
            self._meeting_points.append(variable(f"{name} as all see it", others + ca.dot(self._is_alone, parts)))
            self._add_incentives(name, parts, size, worth)
            return self._meeting_points[-1]
        expected = self.take_as_given(name, ca.sum1(parts), scale=size)
        sizes: Any = self.each(scale)
        moves = parts - self.take_as_given(name, self.each(parts), scale=sizes)
        if not self.club:
            return expected + moves
        self._meeting_points.append(variable(f"{name} as the club sees it", expected + ca.dot(self.members, moves)))
        return self.members * self._meeting_points[-1] + (1 - self.members) * (expected + moves)

    def common(self, name: str, initial: Expression, *, unit: str | None = None, **options: Any) -> Expression:
        """Declare a stock that all players share, such as the carbon in the air. Let a `total` move it.

        Args:
            name, initial, unit, options: As in `state`.

        Returns:
            The stock as each player sees it, as `total` gives a sum.

        Example:
            >>> game = madiam.Game("Two", model.settings, 2025, ["north", "south"])
            >>> carbon = game.common("carbon", 0.0, unit="t")
            >>> game.rate(carbon, game.total("flow", game.control("emissions", game.each(1.0))) - 0.1 * carbon)
        """
        stock = self.state(name, initial if self._has_one_copy else self.each(initial), **options)
        if unit is not None:
            self.output(name, stock[0], options.get("label") or name.replace("_", " ").capitalize(), unit)
        return stock

    def copies(self, declare: Callable[[Any, int], Made]) -> list[Made]:
        """Declare something that all players share with code that knows no players. `add_climate` uses this.

        Args:
            declare: It takes a model to declare on, and the position of the player whose copy that is.

        Returns:
            What it returned for each player; just one item where `common` gives one stock.

        Example:
            >>> game = madiam.Game("Two", model.settings, 2025, ["north", "south"])
            >>> game.copies(lambda model, player: model.state("carbon", 0.0))
            [SX(carbon_north), SX(carbon_south)]
        """
        if self._has_one_copy:
            return [declare(self, 0)]
        return [declare(view, i) for i, view in enumerate(PlayerView.of_each(self))]

    def apply_parts(self) -> None:
        """Run each part once for each player, on a world that is made of that player alone, scaled up by its share.

        So each player has the part's states and controls, and bears its share of the emissions and costs that the part
        adds. The part's columns are the means over the players, weighted by `shares`.

        Example:
            >>> game = madiam.Game("Two", model.settings, 2025, "AB", parts=[lambda world: world.add("cost", 8)])
            >>> game.shares, cost = [0.75, 0.25], game.define("cost", ca.DM([1, 1]))
            >>> game.apply_parts()
            >>> game["cost"]
            SX([7, 3])
        """
        self._waiting = [partial(apply_to_each, part) for part in self._waiting]
        super().apply_parts()
        by_player = [self.outputs.pop(f"{ADDED_UTILITY}_{i}", None) for i in range(len(self.players))]
        if outputs := list(filter(None, by_player)):
            mean = ca.dot(ca.DM(self.shares), ca.vertcat(*(output.value for output in outputs)))
            self.output(ADDED_UTILITY, mean, "Utility added by parts, in logarithms of consumption", "1")

    def maximise(self, per_year: Expression, at_end: Expression = 0.0, weights: Expression = 1.0) -> None:
        """Give each player its objective. Call it last.

        Args:
            per_year, at_end: As in `Model`, but with an item for each player.
            weights: What a player's payoff counts for among those with whom it cooperates. They are positive.

        Raises:
            InputError: Two players meet in another way than through `total`, and would so cooperate unawares.

        Example:
            >>> game = madiam.Game("Two", model.settings, 2025, ["north", "south"], cooperate=True)
            >>> fish = game.control("fish", game.each(1.0))
            >>> game.maximise(fish - game.total("catch", fish) ** 2, weights=[1, 2])
        """
        flows, finals, weights = (ca.vertcat(*self.each(part).values()) for part in (per_year, at_end, weights))
        self.payoffs, self.weighted_payoffs = (flows, finals), (weights * flows, weights * finals)
        counts = self._is_alone + self._all_play if self.aggregative else 1
        per_year, at_end = (ca.sum1(counts * payoff) for payoff in self.weighted_payoffs)
        super().maximise(per_year + self._incentives, at_end)
        self.refuse_hidden_cooperation()

    def standing(self, solution: Solution) -> np.ndarray:
        """How well each player fares, by which it decides on a club. Override it for a more telling measure.

        Args:
            solution: A run of this game.

        Returns:
            A number for each player; by default its payoff over the whole run, without its weight.

        Example:
            >>> game = madiam.Game("Monopoly", model.settings, 2025, ["Ann"])
            >>> sold = game.control("sold", game.each(0.1))
            >>> game.rate(game.state("sold so far", 0.0), sold)
            >>> game.maximise(sold * (1 - game.total("supply", sold)))
            >>> game.standing(madiam.Problem(game).solve()).round(6)  # ten years of 1/4
            array([2.5])
        """
        return totals(self, self.payoffs, solution, solution.iterate.x)[0]

    def at_points(self, solution: Solution, values: Expression) -> tuple[np.ndarray, np.ndarray]:
        """Evaluate expressions wherever the solver evaluates the objective, to integrate them by the same rule.

        Args:
            solution: A run of this game.
            values: A vector of expressions. Keep it, and give the same one again: it is compiled once.

        Returns:
            The weight of each point in years, and a row of values for each point.

        Example:
            >>> game = madiam.Game("Monopoly", model.settings, 2025, ["Ann"])
            >>> sold = game.control("sold", game.each(0.1))
            >>> game.rate(game.state("sold so far", 0.0), sold)
            >>> game.maximise(sold * (1 - game.total("supply", sold)))
            >>> weights, values = game.at_points(madiam.Problem(game).solve(), sold)
            >>> (weights @ values).round(6)
            array([5.])
        """
        return values_at_points(self, values, solution)

    def marginal_payoffs(self, solution: Solution, pulse: Expression) -> np.ndarray:
        """What one more unit of a flow is worth to each player, while all controls are held.

        Args:
            solution: A run of this game.
            pulse: An `algebraic` variable with the equation `pulse - 1`. Add that same expression to the flow.

        Returns:
            Payoff per unit of the flow, without its weight. It has a row for each point of `at_points`.

        Example:
            >>> game = madiam.Game("Monopoly", model.settings, 2025, ["Ann"])
            >>> sold, pulse = game.control("sold", game.each(0.1)), game.algebraic("pulse", 1.0)
            >>> game.equation(pulse, pulse - 1)
            >>> game.rate(game.state("sold so far", 0.0), sold)
            >>> game.maximise(sold * (1 - game.total("supply", sold) - (pulse - 1)))
            >>> game.marginal_payoffs(madiam.Problem(game).solve(), pulse)[0].round(6)
            array([-0.5])
        """
        return marginal_totals(self, self.payoffs, solution, str(pulse))

    def changes_of_side(self, solution: Solution) -> pd.DataFrame:
        """Let each player in turn leave or join the club, and solve the new equilibrium, starting from this one.

        Args:
            solution: A run of this game, which has a club.

        Returns:
            For each `player`: `is_member`, its `standing` `now` and `after_changing_sides`, and `would_change`. Where
            no new equilibrium is found, that standing is NaN.

        Example:
            >>> game = madiam.Game("Cournot", model.settings, 2025, "ABC", club=["A", "B"])
            >>> sold = game.control("sold", game.each(0.1), lower=0)
            >>> game.rate(game.state("sold so far", game.each(0.0)), sold)
            >>> game.maximise(sold * (1 - game.total("supply", sold)) - sold**2 / 2)
            >>> game.changes_of_side(madiam.Problem(game).solve())["would_change"].tolist()
            [True, True, False]
        """
        if "changes of side" not in solution.memo:
            now, is_member = self.standing(solution), np.isin(self.players, self.club)
            after = np.full(len(now), np.nan)
            for i, name in enumerate(self.players):
                with suppress(SolveError):
                    values = solution.values | {MEMBER.format(name): float(not is_member[i])}
                    after[i] = self.standing(solution.problem.solve(values, solution))[i]
            columns = {"player": self.players, "is_member": is_member, "now": now, "after_changing_sides": after}
            would_change = after - now > INDIFFERENT * np.abs(now).max()
            solution.memo["changes of side"] = pd.DataFrame(columns | {"would_change": would_change})
        return solution.memo["changes of side"].copy()

    def refuse_hidden_cooperation(self) -> None:
        """For the engine: raise InputError if two players' problems share a variable."""
        labels = [] if self.cooperate else self._groups()[0].tolist()
        for i, label in enumerate(labels):
            if labels.index(label) < i:
                raise InputError(
                    f"The players {self.players[labels.index(label)]} and {self.players[i]} share a variable, so they "
                    "would cooperate. Let them meet only through game.total, and declare a shared stock with "
                    "game.common."
                )

    def control_owners(self) -> np.ndarray:
        """For the engine: whether each player, by row, chooses each control."""
        players, controls = self._groups()
        return players[:, None] == controls

    def size_of(self, name: str) -> int:
        """For the engine: the number of items in a named quantity."""
        return self._quantity(name).own.numel()

    def _groups(self) -> tuple[np.ndarray, np.ndarray]:
        return groups(self, ca.horzcat(*self.weighted_payoffs, *self._contributions), self._meeting_points)

    @property
    def _has_one_copy(self) -> bool:
        return self.cooperate or self.aggregative

    @property
    def _all_play(self) -> Expression:
        return 1 - ca.mmax(self._is_alone)

    def _add_incentives(self, name: str, parts: Expression, size: float, guess: Expression) -> None:
        """A player values its own part at the total's marginal payoff to itself, and a member at that to its club."""
        worth = self.take_as_given(f"marginal payoff of {name}", self.each(guess), scale=1 / size)
        for player, variable in enumerate(self.givens[-len(self.players) :]):
            variable.from_prices, variable.marginal_of = ca.SX(0), (player, name)
        value = ca.dot(self.members * ca.dot(self.members, worth) + (1 - self.members) * worth, parts)
        # The second term changes no choice, and leaves the objective of an equilibrium the sum of the payoffs.
        incentive = self._all_play * (value - self.take_as_given(f"value of {name}", value))
        self._incentives, self.reward = self._incentives + incentive, self.reward + incentive
        self._contributions.append(parts)

    def _for_all(self, items: list[Any], what: str) -> list[Any]:
        if len(items) not in (1, len(self.players)):
            raise InputError(f"{what} has {len(items)} items, but the game has {len(self.players)} players.")
        return items * (len(self.players) // len(items))

    def _refuse_unfit_names(self) -> None:
        most, kind = (MOST_WITH_A_CLUB, "with a club ") if self.club else (MOST_PLAYERS, "")
        if not 0 < len(self.players) <= most:
            raise InputError(f"A game {kind}has 1 to {most} players, and this one has {len(self.players)}.")
        if self.club and self.cooperate:
            raise InputError("A club has no meaning where all players cooperate.")
        for names, where in ((self.players, "among the players"), (self.club, "in the club")):
            for name in names:
                if name not in self.players:
                    hint = did_you_mean(name, self.players)
                    raise InputError(f"{name} is no player.{hint} The players are: {', '.join(self.players)}.")
                if names.count(name) > 1:
                    raise InputError(f"{name} is named twice {where}.")
