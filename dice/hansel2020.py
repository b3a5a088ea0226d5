"""The updated DICE of Hänsel et al. (2020): DICE-2016R's economy, with a newer climate, damage and limits on speed."""

import casadi as ca

from dice.economy import DICE_CO2_PER_C, DICE_GTC_PER_PPM, Dice
from dice.trends import PERIOD, trends_2016
from madiam import shapes
from madiam.climate import fair, tabulated_state

STATES = ("R0", "R1", "R2", "R3", "G", "T", "Z")
WARMING_STEPS = 4  # annual steps in a period of five years. It looks like a slip, but is the authors' program
GIVEN_YEAR, REMOVAL_YEAR = 2020, 2050


class Hansel2020(Dice):
    """The updated DICE of Hänsel et al. (2020), in five-year periods from 2015 and dollars of 2010.

    Its warming is measured from 1850-1900, as in the paper. Damage and `limits.warming` refer to that.

    Args:
        settings: Those of `model=dice_hansel2020`.

    Raises:
        InputError: The settings contradict each other.

    Example:
        >>> dice = Hansel2020(madiam.prepare("model=dice_hansel2020").settings)
        >>> dice.outputs["warming_k"].label
        'Warming since 1850-1900'
    """

    TITLE = "DICE as updated by Hänsel et al."
    FIRST_YEAR, PRICE_YEAR = 2015, 2010

    def declare(self) -> None:
        E, p = self.produce(trends_2016(self)), self.p.climate
        *R0, G0, T0, Z0 = tabulated_state(self.settings.climate, self.FIRST_YEAR, STATES)
        # A given tax fixes abatement, so bounds that a planner can keep would leave no solution.
        is_taxed = self.tax is not None
        R = [self.state(name, value, scale=100) for name, value in zip(STATES, R0, strict=False)]
        G = self.state("carbon emitted", G0, scale=1000)
        highest = ca.inf if is_taxed else self.settings.climate.highest_warming
        T = self.state("warming", T0, lower=self.lowest_warming(0), upper=highest, safeguard=True)
        Z = self.state("deep-ocean warming", Z0)
        alpha, tie_to = self.lifetime_factor(guess=-0.5, lowest=0.01)
        tie_to(fair.wanted_response(G - sum(R), T, p))

        e, R_next = E / DICE_CO2_PER_C, []
        for before, share, tau in zip(R, p.carbon_shares, p.carbon_times, strict=True):
            kept = [ca.exp(-years / (alpha * tau)) for years in range(1, int(PERIOD) + 1)]
            R_next.append(before * kept[-1] + share * e * sum(kept))
            self.next(before, R_next[-1])
        self.grow(G, e)

        M_next = self.lifted("carbon in the air", p.preindustrial_carbon + sum(R_next), lower=10, scale=1000)
        other = self.settings.forcing.path
        next_years = [self.FIRST_YEAR + PERIOD * (k - 1) for k in range(len(other))]
        F_next = fair.forcing(M_next, p) + self.define("other forcing", shapes.through(self, next_years, other))
        T_next = T
        for _ in range(WARMING_STEPS):
            imbalance = F_next - p.doubling_forcing / p.sensitivity * T_next - p.ocean_heat_loss * (T_next - Z)
            T_next = T_next + imbalance / p.surface_capacity
        self.next(T, T_next)
        self.grow(Z, p.ocean_heat_loss / p.deep_capacity * (T - Z))

        M, warming = p.preindustrial_carbon + sum(R), T - p.early_warming
        self.show_climate(warming, M, DICE_GTC_PER_PPM, "1850-1900", alpha)
        self.limit_fossil_carbon()
        if is_taxed:
            self.notes.append("The tax replaces the limits on the speed of abatement, and the carbon cycle is capped.")
        else:
            self._limit_speed()
        self.consume(warming)

    def _limit_speed(self) -> None:
        p, year = self.p.abatement, self.year
        last_emissions = self.state("industrial emissions of the period before", 0.0, scale=10)
        last_abatement = self.state("abatement of the period before", 0.0)
        self.next(last_emissions, self.E_ind)
        self.next(last_abatement, self.mu)
        # The program fixes the emissions of 2020. A floor gives the same optimum, and suits a hedge's shared controls.
        floor = ca.if_else(year == GIVEN_YEAR, p.emissions_2020, -ca.inf)
        self.constraint("emissions of 2020", self.E_ind, lower=floor, unit="GtCO2/yr", scale=10)
        fall = ca.if_else((year > GIVEN_YEAR) * (year < REMOVAL_YEAR), p.fastest_fall, ca.inf)
        self.constraint("fall of emissions", last_emissions - self.E_ind, upper=fall, unit="GtCO2/yr", scale=10)
        excess = self.mu - (1 + p.fastest_growth) * last_abatement
        self.constraint("growth of abatement", excess, upper=ca.if_else(year >= REMOVAL_YEAR, 0, ca.inf), unit="share")
        self.notes.append(
            "Warming is measured from 1850-1900. While a limit on the speed of abatement binds, as in 2020, the carbon "
            "price is not the SCC."
        )
