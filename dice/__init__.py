"""Nordhaus's DICE in five forms, his RICE, and our own regional model. They use only madiam's public API."""

from dice.continuous import Continuous
from dice.hansel2020 import Hansel2020
from dice.regional import Regional
from dice.rice import Rice2010
from dice.vintage2016 import Dice2013R, Dice2016R
from dice.vintage2023 import Dice2023

__all__ = ["Continuous", "Dice2013R", "Dice2016R", "Dice2023", "Hansel2020", "Regional", "Rice2010"]
