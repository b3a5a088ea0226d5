"""A model with several players, each of whom serves itself. To the engine it is one model that takes things as given.

Each player gets its own copy of what all have in common, and sees only its own choices move that copy. The players'
problems then share no variable, so one solve gives every best reply, and the engine's rounds make them agree.
"""

from collections.abc import Sequence
from typing import Any

import casadi as ca
import numpy as np

from madiam.control.analysis.replies import linked, totals
from madiam.control.declaration import Expression
from madiam.control.problem import Solution
from madiam.errors import InputError, did_you_mean
from madiam.model import Model
from madiam.record.record import Column
from madiam.settings import Settings

MEMBER = "{} is in the club"  # a parameter, so that leaving and joining need no rebuild
MOST_PLAYERS, MOST_WITH_A_CLUB = 150, 60  # a club's run solves the game once more for each player


class Game(Model):
    """A model whose solution is an open-loop Nash equilibrium: no player gains by another plan, given the others'.

    Write it with vectors that have an item for each player. Players meet only through `total` and `common`. The
    result checks that no player gains by solving again alone, and says who would leave or join a club.

    Args:
        title, settings, first_year, options: As in `Model`.
        players: Their names, at most 150.
        club: Those who act as one player, and maximise the weighted sum of their payoffs. Then there may be 60.
        cooperate: Whether all do, so that the solution is a planner's optimum.

    Attributes:
        members: For each player 1 if it is in the club, or else 0, as expressions.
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
        **options: Any,
    ) -> None:
        super().__init__(title, settings, first_year, **options)
        self.players, self.club, self.cooperate = list(players), list(club), cooperate
        self._refuse_unfit_names()
        self.members = ca.vertcat(
            *(self.parameter(MEMBER.format(name), name in club) if club else float(cooperate) for name in players)
        )
        self.standing_label = Column("Payoff", "1")
        self.payoffs: tuple[Expression, Expression] = (0.0, 0.0)  # by player: per year, and at the end
        self.weighted_payoffs = self.payoffs
        self._club_views: list[Expression] = []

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

    def total(self, name: str, parts: Expression, *, scale: Any = 1.0) -> Expression:
        """Add up what the players do. Each knows that it moves its own part, and takes the others' as given.

        Args:
            name: Shown in messages, such as "emissions".
            parts: A vector with each player's part.
            scale: The typical size of a part: one for all, or one for each.

        Returns:
            The sum as each player sees it; just one if all cooperate. In a solution all items are the same.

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
        expected = self.take_as_given(name, ca.sum1(parts), scale=size)
        sizes: Any = self.each(scale)
        moves = parts - self.take_as_given(name, self.each(parts), scale=sizes)
        if not self.club:
            return expected + moves
        self._club_views.append(variable(f"{name} as the club sees it", expected + ca.dot(self.members, moves)))
        return self.members * self._club_views[-1] + (1 - self.members) * (expected + moves)

    def common(self, name: str, initial: Expression, *, unit: str | None = None, **options: Any) -> Expression:
        """Declare a stock that all players share, such as the carbon in the air. Let a `total` move it.

        Args:
            name, initial, unit, options: As in `state`.

        Returns:
            The stock as each player sees it; just one if all cooperate. In a solution all items are the same.

        Example:
            >>> game = madiam.Game("Two", model.settings, 2025, ["north", "south"])
            >>> carbon = game.common("carbon", 0.0, unit="t")
            >>> game.rate(carbon, game.total("flow", game.control("emissions", game.each(1.0))) - 0.1 * carbon)
        """
        stock = self.state(name, initial if self.cooperate else self.each(initial), **options)
        if unit is not None:
            self.output(name, stock[0], options.get("label") or name.replace("_", " ").capitalize(), unit)
        return stock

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
        super().maximise(*map(ca.sum1, self.weighted_payoffs))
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

    def refuse_hidden_cooperation(self) -> None:
        """For the engine: raise InputError if two players' problems share a variable."""
        if not self.cooperate and (pair := linked(self, ca.horzcat(*self.weighted_payoffs), self._club_views)):
            first, second = (self.players[i] for i in pair)
            raise InputError(
                f"The players {first} and {second} share a variable, so they would cooperate. Let them meet only "
                "through game.total, and declare a shared stock with game.common."
            )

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
