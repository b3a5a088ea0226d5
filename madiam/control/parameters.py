"""Settings as the symbols of a declaration."""

from typing import Any

from madiam.control.declaration import Declaration
from madiam.errors import InputError
from madiam.settings import Settings


class Parameters:
    """`p.economy.discount_rate` is the parameter with that key. A list of numbers gives a list of symbols."""

    def __init__(self, model: Declaration, settings: Settings) -> None:
        self._model, self._settings = model, settings

    def __getattr__(self, name: str) -> Any:
        key = self._settings.prefix + name
        if name not in self._settings:
            raise InputError(f"The model reads the setting {key}, which its config does not have.")
        value = self._settings[name]
        if isinstance(value, Settings):
            return Parameters(self._model, value)
        if isinstance(value, list):
            return [self._symbol(f"{key}.{i}", item) for i, item in enumerate(value)]
        return self._symbol(key, value)

    def _symbol(self, key: str, value: Any) -> Any:
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise InputError(f"{key} must be a number, not {value!r}.")
        return self._model.parameter(key, value)
