"""A market's tables: the built-in ones, or the user's in their place."""

from collections.abc import Sequence
from pathlib import Path

from madiam.config import CONFIG_DIR
from madiam.errors import InputError
from madiam.inputs import Choice, Table, read_table
from madiam.settings import Settings

BUILT_IN = CONFIG_DIR / "power_market"


class Files:
    """`settings` is the `market` group. It remembers which of the user's rows were read."""

    def __init__(self, settings: Settings) -> None:
        self._settings, self._choice = settings, Choice.of(settings)
        self._own: dict[str, Table] = {}

    def path(self, name: str) -> Path:
        return BUILT_IN / f"{name}.csv" if self._settings[name] is None else Path(self._settings[name])

    def read(self, name: str, columns: Sequence[str], optional: Sequence[str] = ()) -> Table:
        if self._settings[name] is None:
            return read_table(self.path(name), columns, optional)
        self._own[name] = read_table(self.path(name), columns, optional, self._choice)
        return self._own[name]

    def refuse_unused_choice(self) -> None:
        for key in self._choice.select:
            if not any(key in table.selected_by for table in self._own.values()):
                raise InputError(f"market.select has no effect: no table of your own has a column {key!r}.")

    def warnings(self) -> list[str]:
        return [warning for table in self._own.values() for warning in table.warnings]

    def notes(self) -> list[str]:
        def picked(table: Table) -> str:
            return "".join(f", {key} {self._choice.select[key]!r}" for key in table.selected_by)

        return [f"market.{name} is {table.place}{picked(table)}." for name, table in self._own.items()]
