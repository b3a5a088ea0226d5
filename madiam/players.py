"""A game as one player's world, so that code which knows no players, such as a part or a climate, can declare on it."""

from collections.abc import Callable
from functools import partialmethod
from typing import Any

import casadi as ca

from madiam.climate.interface import item_of
from madiam.control.declaration import Expression

EXTENSIVE = ("emissions", "gross output", "cost", "consumption")  # the players' items add up to the world's


class PlayerView:
    """A stand-in for a `Model`. What is declared on it belongs to one player, and has that player's name appended.

    Its quantities are the player's, with the extensive ones divided by the player's share. An output is the mean over
    all players' views, weighted by their shares. All else is the game's own.
    """

    game: Any
    player: int
    changes: list[tuple[str, str, Expression]]  # "add" or "replace", the quantity, and the expression
    _controls: dict[str, Expression]

    def __init__(self, game: Any, player: int, controls: dict[str, Expression]) -> None:
        vars(self).update(game=game, player=player, changes=[], _controls=controls)
        if player:  # the first player says it for all
            vars(self).update(notes=[], warnings=[], report=lambda _: None)

    @classmethod
    def of_each(cls, game: Any) -> list["PlayerView"]:
        controls: dict[str, Expression] = {}
        return [cls(game, player, controls) for player in range(len(game.players))]

    def __getattr__(self, name: str) -> Any:
        return getattr(self.game, name)

    def __setattr__(self, name: str, value: Any) -> None:
        if name not in vars(self):
            setattr(self.game, name, value)

    def __contains__(self, name: str) -> bool:
        return name in self.game or self._own(name) in self.game

    def __getitem__(self, name: str) -> Expression:
        return self._seen(name, self.game[self._quantity(name)])

    def added(self, name: str, through: Any = None) -> Expression:
        return self._seen(name, self.game.added(self._quantity(name), through))

    def add(self, name: str, term: Expression) -> None:
        self._change("add", name, term)

    def replace(self, name: str, value: Expression) -> None:
        self._change("replace", name, value)

    def output(self, name: str, value: Expression, *meaning: Any, **named: Any) -> None:
        so_far = self.game.outputs[name].value if self.player else 0
        self.game.output(name, so_far + self._share * value, *meaning, **named)

    def state(self, name: str, *values: Any, unit: str | None = None, label: str = "", **options: Any) -> Expression:
        symbol = self.game.state(self._own(name), *values, **options)
        if unit is not None:
            self._list(name, symbol, label, unit)
        return symbol

    def control(self, name: str, guess: Expression, *, unit: str = "1", label: str = "", **options: Any) -> Expression:
        """The players' controls are declared together, so that a policy among them is one instrument."""
        if not isinstance(guess, int | float | ca.SX) or ca.SX(guess).numel() > 1:
            return self.game.control(self._own(name), guess, unit=unit, label=label, **options)
        if name not in self._controls:
            self._controls[name] = self.game.control(name, self.game.each(guess), unit=unit, label=label, **options)
            for player in self.game.players:
                output = self.game.outputs[f"{name}_{player}"]
                output.label += ", in a world of that region alone"
        self._list(name, self._controls[name][self.player], label, unit)
        return self._controls[name][self.player]

    def _declare(self, kind: str, name: str, *values: Any, **options: Any) -> Any:
        return getattr(self.game, kind)(self._own(name), *values, **options)

    algebraic = partialmethod(_declare, "algebraic")
    constraint = partialmethod(_declare, "constraint")
    define = partialmethod(_declare, "define")
    held = partialmethod(_declare, "held")
    lifted = partialmethod(_declare, "lifted")
    probe = partialmethod(_declare, "probe")
    take_as_given = partialmethod(_declare, "take_as_given")

    @property
    def _share(self) -> float:
        return float(self.game.shares[self.player])

    def _own(self, name: str) -> str:
        return f"{name}_{self.game.players[self.player]}"

    def _quantity(self, name: str) -> str:
        return self._own(name) if self._own(name) in self.game else name

    def _seen(self, name: str, value: Expression) -> Expression:
        return item_of(value, self.player) / (self._share if name in EXTENSIVE else 1)

    def _change(self, verb: str, name: str, value: Expression) -> None:
        if self._own(name) in self.game or not isinstance(value, ca.SX | ca.DM | int | float):
            getattr(self.game, verb)(self._quantity(name), value)
        else:
            self.changes.append((verb, name, value * (self._share if name in EXTENSIVE else 1)))

    def _list(self, name: str, symbol: Expression, label: str, unit: str) -> None:
        items = ca.vertsplit(symbol)
        for item in items:
            column = str(item).replace(self._own(name), name, 1)
            self.output(column, item, label or name.replace("_", " ").capitalize(), unit)


def apply_to_each(part: Callable[[Any], None], game: Any) -> None:
    """A quantity that all players have in common, such as one climate's forcing, takes the mean of their changes."""
    views = PlayerView.of_each(game)
    for view in views:
        part(view)
    for changes in zip(*(view.changes for view in views), strict=True):
        verb, name, _ = changes[0]
        values = ca.vertcat(*(value for *_, value in changes))
        is_common = game.size_of(name) < len(views)
        getattr(game, verb)(name, ca.dot(ca.DM(game.shares), values) if is_common else values)
