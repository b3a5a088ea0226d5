"""Settings as the symbols of a declaration."""

from typing import Any

from madiam.control.declaration import SHIPPED, Declaration
from madiam.errors import InputError
from madiam.settings import Settings, flatten


def names_own_code(settings: Settings) -> bool:
    """Whether a run's model, or one of its parts, its climate or its damage function, is a user's."""
    leaves = flatten(settings.to_dict())
    targets = [str(name) for key, name in leaves.items() if key.endswith("._target_") and not key.startswith("study.")]
    return not all(name.startswith(SHIPPED) for name in targets)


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
