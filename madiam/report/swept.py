"""The settings that a sweep varies, as a reader knows them: by title and unit, and not by key."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

import pandas as pd

from madiam.record.formatting import number, within_sentence


@dataclass(frozen=True)
class Swept:
    """`factor` turns a value into `unit`, and `options` has the titles of the values that are no numbers."""

    title: str
    unit: str = ""
    factor: float = 1
    options: Mapping[Any, str] = field(default_factory=dict)
    is_choice: bool = False  # of a file, such as a scenario, whose title stands alone

    @property
    def heading(self) -> str:
        return f"{self.title} ({self.unit})" if self.unit else self.title

    def shown(self, value: Any) -> Any:
        """A number in the unit of the heading, or else words."""
        if value in self.options or not isinstance(value, Real):
            return self.options.get(value, value)
        return value if self.factor == 1 else float(f"{value * self.factor:.12g}")

    def stated(self, value: Any) -> str:
        """Such as "carbon price 100 USD/tCO2"."""
        shown, title = self.shown(value), within_sentence(self.title)
        if self.is_choice:
            return number(shown, 10)
        if not isinstance(shown, Real):
            return f"{title}: {shown}"
        return f"{title} {number(shown, 10)}{'' if self.unit.startswith('%') else ' '}{self.unit}".strip()


def shown_settings(table: pd.DataFrame, swept: Mapping[str, Swept]) -> pd.DataFrame:
    """The column `job` of a comparison, and those of its swept settings as they are shown."""
    return pd.DataFrame({"job": table["job"]} | {key: table[key].map(one.shown) for key, one in swept.items()})
