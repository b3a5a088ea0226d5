"""The published difference equations of DICE-2013R and DICE-2016R, which differ only in their numbers."""

from typing import Any

import casadi as ca
import numpy as np

from dice.economy import Dice
from dice.trends import PERIOD, other_forcing, trends_2016
from madiam import InputError, Problem, Settings
from madiam.climate import reference_period, tabulated_state
from madiam.climate.fair import forcing
from madiam.climate.three_box import ThreeBox, carbon_transfers, heat_transfers


class Dice2016R(Dice):
    """DICE-2016R (Nordhaus 2017), in five-year periods from 2015 and dollars of 2010.

    Args:
        settings: Those of `model=dice2016r`.

    Raises:
        InputError: The settings contradict each other.

    Example:
        >>> dice = Dice2016R(madiam.prepare("model=dice2016r").settings)
        >>> dice.grid.first_year, [control.name for control in dice.controls]
        (2015, ['abatement', 'saving'])
    """

    TITLE = "DICE-2016R"
    FIRST_YEAR, PRICE_YEAR = 2015, 2010

    def declare(self) -> None:
        E, p = self.produce(trends_2016(self)), self.p.climate
        M0, U0, V0, T0, Z0 = tabulated_state(self.settings.climate, self.FIRST_YEAR, ThreeBox.STATES)
        # The bounds are the official program's safeguards. A deep ocean may be smaller than its 1000 GtC.
        M = self.state("carbon in the air", M0, lower=10, safeguard=True, scale=1000)
        U = self.state("carbon in the upper ocean", U0, lower=100, safeguard=True, scale=1000)
        V = self.state("carbon in the deep ocean", V0, lower=min(1000, 0.6 * V0), safeguard=True, scale=1000)
        highest = self.settings.climate.highest_warming
        T = self.state("warming", T0, lower=self.lowest_warming(0), upper=highest, safeguard=True)
        Z = self.state("deep-ocean warming", Z0, lower=-1, upper=20, safeguard=True)

        dM, dU, dV = carbon_transfers(M, U, V, p)
        M_next = M + dM + PERIOD * E / p.co2_per_c
        other = self.define("other forcing", ca.substitute(other_forcing(self), self.t, self.t + PERIOD))
        F_next = forcing(M_next, p) + other
        dT, dZ = heat_transfers(T, Z, F_next, p)
        for state, value in ((M, M_next), (U, U + dU), (V, V + dV), (T, T + dT), (Z, Z + dZ)):
            self.next(state, value)

        self.show_climate(T, M, p.gtc_per_ppm, reference_period(self.settings.climate, self.FIRST_YEAR))
        self.limit_fossil_carbon()
        self.consume(T)
        if _fastest_mode(self.values) < 0:
            self.notes.append(
                f"climate={self.settings.climate.name} adjusts faster than five-year steps can follow, so warming "
                "overshoots in the first periods. model=dice has the same economy and no such error."
            )

    def derived_values(self, problem: Problem, values: dict[str, float]) -> dict[str, float]:
        if (factor := _fastest_mode(values)) <= -1:
            raise InputError(
                f"With these values climate={self.settings.climate.name} is unstable in five-year steps: each period "
                f"multiplies a disturbance by {factor:.3g}. Take model=dice, which is in continuous time."
            )
        return super().derived_values(problem, values)


class Dice2013R(Dice2016R):
    """DICE-2013R (Nordhaus 2014), in five-year periods from 2010 and dollars of 2005.

    Args:
        settings: Those of `model=dice2013r`.

    Raises:
        InputError: The settings contradict each other.

    Example:
        >>> dice = Dice2013R(madiam.prepare("model=dice2013r").settings)
        >>> dice.grid.first_year, [control.name for control in dice.controls]
        (2010, ['abatement', 'saving'])
    """

    TITLE = "DICE-2013R"
    FIRST_YEAR, PRICE_YEAR = 2010, 2005


def _fastest_mode(values: dict[str, float]) -> float:
    """The lowest eigenvalue of a period's step. Below 0 the climate swings, and below -1 the swings grow."""
    p: Any = Settings({key.removeprefix("climate."): value for key, value in values.items()})
    carbon = [carbon_transfers(M, U, V, p) for M, U, V in np.eye(3)]
    heat = [heat_transfers(T, Z, 0.0, p) for T, Z in np.eye(2)]
    return float(1 + min(np.linalg.eigvals(changes).real.min() for changes in (carbon, heat)))
