"""The published difference equations of DICE-2023."""

from functools import cached_property

import casadi as ca

from dice import precaution
from dice.economy import DICE_CO2_PER_C, DICE_GTC_PER_PPM, Dice
from dice.trends import PERIOD, other_forcing, trends_2023, until_2100
from madiam import Column, Findings, Problem, Solution
from madiam.climate import fair, tabulated_state

RESERVOIR_CO2_PER_C = 3.667  # the official program has 3.666 elsewhere
SINCE = 1765  # from which the official program counts warming
FIRST_SCC_FRACTION = 0.85  # of the second period's, in official results


class Dice2023(Dice):
    """DICE-2023 (Barrage and Nordhaus 2024), in five-year periods from 2020 and dollars of 2019.

    Args:
        settings: Those of `model=dice2023`.

    Raises:
        InputError: The settings contradict each other.

    Example:
        >>> dice = Dice2023(madiam.prepare("model=dice2023").settings)
        >>> dice.grid.first_year, [control.name for control in dice.controls]
        (2020, ['abatement', 'saving'])
    """

    TITLE = "DICE-2023"
    FIRST_YEAR, PRICE_YEAR = 2020, 2019
    ARBITRARY_YEARS = 0  # a period's abatement cools that same period

    def declare(self) -> None:
        E, p, f = self.produce(trends_2023(self), abates_land=True), self.p.climate, self.p.forcing
        *R0, T10, T20, X0 = tabulated_state(self.settings.climate, self.FIRST_YEAR, fair.Fair.STATES)
        X = self.state("carbon emitted", X0, scale=1000)
        H = self.state("abatable forcing", f.abatable)
        G = until_2100(self, self.p.emissions.other_gases, self.p.emissions.other_gases_2100)
        self.grow(X, E / DICE_CO2_PER_C)
        self.next(H, f.abatable_persistence * H + f.abatable_per_emission * G * (1 - self.mu))

        # A period's reservoirs and warming depend on its own emissions, so the states carry those of the period before.
        is_first = self.t == 0
        (alpha, tie_to), R = self.lifetime_factor(guess=-0.8, lowest=0.1), []
        for i, (share, tau) in enumerate(zip(p.carbon_shares, p.carbon_times, strict=True)):
            before = self.state(f"R{i}", R0[i], scale=100)
            decayed = -ca.expm1(-PERIOD / (alpha * tau))
            R.append(before + (1 - is_first) * decayed * (share * alpha * tau * E / RESERVOIR_CO2_PER_C - before))
            self.next(before, R[-1])
        M_sum = ca.if_else(is_first, p.first_carbon, p.preindustrial_carbon + sum(R))
        M = self.lifted("carbon in the air", M_sum, lower=10, scale=1000)

        self.define("other forcing", other_forcing(self) + H)
        F, boxes = fair.forcing(M, p) + other_forcing(self) + H + self.added("other forcing"), []
        for j, (q, d) in enumerate(zip(fair.warming_per_forcing(p), p.warming_times, strict=True)):
            before = self.state(f"T{j + 1}", (T10, T20)[j])
            boxes.append(before - (1 - is_first) * ca.expm1(-PERIOD / d) * (q * F - before))
            self.next(before, boxes[-1])
        # The floor of 0.5 K is part of the published problem, and binds late in some scenarios.
        T_sum = ca.if_else(is_first, p.first_warming, sum(boxes))
        T = self.lifted("warming", T_sum, lower=self.lowest_warming(0.5), upper=20, safeguard=False)
        tie_to(fair.wanted_response(X - (M - p.preindustrial_carbon), T, p))
        if self.tax is not None:
            self.notes.append(
                "The carbon cycle has FaIR's smooth cap, because under a low tax DICE-2023's has no solution."
            )
        self.show_climate(T, M, DICE_GTC_PER_PPM, SINCE, alpha)
        self.consume(T)

    def derived_values(self, problem: Problem, values: dict[str, float]) -> dict[str, float]:
        precaution.refuse_runaway(self._weights, values)
        return super().derived_values(problem, values)

    @cached_property
    def _weights(self) -> precaution.Weights:
        return precaution.Weights(self, self.x)

    def risk_premium(self, values: dict[str, float]) -> float:
        return values.get("economy.climate_beta", 0.0) * values.get("economy.risk_premium", 0.0)

    def doubts(self, solution: Solution) -> list[str]:
        return precaution.remarks(self._weights, solution.values).warnings + super().doubts(solution)

    def figures(self, solution: Solution) -> Findings:
        name, official = "official_scc_2020_usd_per_tco2", FIRST_SCC_FRACTION * float(solution["scc_usd_per_tco2"][1])
        label = Column("SCC in 2020, official convention", f"USD_{self.price_year}/tCO2")
        return Findings({name: official}, {name: label}) + super().figures(solution)

    def findings(self, solution: Solution, changed: frozenset[str]) -> Findings:
        first, second = solution["scc_usd_per_tco2"][:2]
        note = (
            f"The SCC for 2020 is ${first:.2f} here, as emissions in 2020 never reach DICE-2023's carbon reservoirs. "
            f"Official results print {FIRST_SCC_FRACTION} times the SCC of 2025 in its place, which is "
            f"${FIRST_SCC_FRACTION * second:.2f}. The well-known $50 of the optimal run is that convention, "
            "in dollars of 2019."
        )
        weights = precaution.remarks(self._weights, solution.values)
        return Findings(notes=[note]) + weights + super().findings(solution, changed)
