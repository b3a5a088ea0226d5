"""DICE-2016R in continuous time, with any climate module."""

from dice.economy import Dice
from dice.trends import other_forcing, trends_2016
from madiam.climate import add_climate


class Continuous(Dice):
    TITLE = "DICE in continuous time"
    FIRST_YEAR, PRICE_YEAR, DISCRETE = 2015, 2010, False

    def declare(self) -> None:
        E = self.produce(trends_2016(self))
        climate = add_climate(self, self.settings, lambda: other_forcing(self))
        climate.drive(E / climate.co2_per_c)
        self.notes.append(climate.note)
        self.limit_fossil_carbon()
        self.consume(climate.warming, climate.warming_rate)
