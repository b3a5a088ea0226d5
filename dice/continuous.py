"""DICE-2016R in continuous time, with any climate module."""

from dice.economy import Dice
from dice.trends import other_forcing, trends_2016
from madiam.climate import add_climate


class Continuous(Dice):
    """DICE-2016R's economy in continuous time, with any climate module. This form is ours.

    It starts in 2015, and its dollars are of 2010.

    Args:
        settings: Those of `model=dice`.

    Raises:
        InputError: The settings contradict each other.

    Example:
        >>> dice = Continuous(madiam.prepare("model=dice").settings)
        >>> dice.grid.first_year, [control.name for control in dice.controls]
        (2015, ['abatement', 'saving'])
    """

    TITLE = "DICE in continuous time"
    FIRST_YEAR, PRICE_YEAR, DISCRETE = 2015, 2010, False

    def declare(self) -> None:
        E = self.produce(trends_2016(self))
        climate = add_climate(self, self.settings, lambda: self.define("other forcing", other_forcing(self)))
        climate.drive(E / climate.co2_per_c)
        self.notes.append(climate.note)
        self.limit_fossil_carbon()
        self.consume(climate.warming, climate.warming_rate)
