"""RICE-2010 as a game. A region is written once, and each symbol is a vector with an item for every region."""

from typing import Any

import casadi as ca
import numpy as np

from dice.economy import DICE_CO2_PER_C as CO2_PER_C
from dice.multiregion import given
from dice.multiregion.game import RegionalGame
from dice.multiregion.presentation import by_region
from dice.multiregion.summary_text import opening
from dice.rice import climate, equations, presentation, summary_text
from dice.rice.equations import FULL_ABATEMENT_FROM, PERIOD
from dice.rice.regions import read_regions
from dice.rice.social_cost import own_social_costs
from madiam import Chart, Findings, InputError, Settings, Solution, policy, shapes, welfare
from madiam.dollars import inflation
from madiam.inputs import Choice, Quantity, quantity_for

FIRST_YEAR = 2005  # and that of its dollars
ARBITRARY_YEARS = 50  # at the end, where saving falls to zero
HIGHEST_SAVING = 0.9
SAVING = Quantity(("saving", "saving rate", "s"), quantity_for("saving", "share").units, 0, HIGHEST_SAVING)
SMOOTH_MELT = 0.25  # K; with a narrower threshold, each decade in which warming may cross it can have its own optimum


class Rice2010(RegionalGame):
    """RICE-2010 (Nordhaus 2010): regions that choose saving and abatement, and meet only in the climate.

    Args:
        settings: Those of `model=rice2010`. docs/regions.md explains them.

    Raises:
        InputError: A region is unknown, their table cannot be used, or two policies exclude each other.

    Example:
        >>> madiam.prepare("model=rice2010", "scenario=nash").model.players[:3]
        ['US', 'EU', 'Japan']
    """

    def __init__(self, settings: Settings) -> None:
        r = read_regions(settings.regions.file)
        options: Any = {"discrete": True, "headline": presentation.HEADLINE}
        super().__init__("RICE-2010", settings, FIRST_YEAR, r, saves=True, **options)
        self.inflation, self.shares = inflation(FIRST_YEAR, self.price_year), r.Q0 / r.Q0.sum()
        self.peaks_until = self.grid.years[-1].item() - ARBITRARY_YEARS
        self.roles, self.warming_since = presentation.ROLES, presentation.WARMING_SINCE
        self.no_policy_note = summary_text.BASELINE
        self.to_start_today = "model=regional, or abatement.first_year=2025 economy.saving=base"
        self.has_negishi_weights = bool(self.cooperate or self.club) and settings.regions.weights == "negishi"
        self._declare()
        self.apply_parts()

    def _declare(self) -> None:
        r, p, k = self.regions, self.p.economy, self.t / PERIOD
        people = equations.population(r, self.grid.intervals + 1)
        L, L_next = given.by_period(self, people[:, :-1]), given.by_period(self, people[:, 1:])
        y, y_next = (equations.income_trend(r, period, p) for period in (k, k + 1))
        sigma, abatement = equations.carbon_intensity(r, k, self.p.emissions), self.p.abatement
        B = equations.backstop_price(r, k, CO2_PER_C * abatement.backstop_price, abatement.backstop_decline)
        mu, s = self._abatement(k, B), self._saving()
        rate = ca.fabs(mu)  # for powers: rounding in a derivative can put a rate of zero just below it

        # Capital is in units of its trend, so that no rate of growth upsets its scale.
        capital = self.state("capital", self.each(1.0), lower=1e-6, safeguard=True)
        K, next_unit = (ca.DM(r.K0 / r.L0) * trend for trend in (y * L * capital, y_next * L_next))
        Q = self.define("gross output", equations.gross_output(r, k, y, L, K, p.capital_share))
        E_ind, E_land = sigma * Q * (1 - mu), equations.land_emissions(k, self.p.emissions)
        own = CO2_PER_C * (E_ind + ca.DM(self.shares) * E_land)
        of_parts, tax_on_parts = self.emissions_of_parts(own, CO2_PER_C * r.e0)
        E = self.total("industrial emissions", E_ind, scale=r.e0) + E_land + of_parts / CO2_PER_C
        natural = self.define("natural emissions", ca.SX.zeros(E.shape))
        E += natural / CO2_PER_C
        now = self._climate(E, k)
        from_sea = self.state("damage from the sea", self.each(0.0))
        self.next(from_sea, equations.sea_damage(r, now.sea_level, Q))
        policy.add_limits(self, now.warming, CO2_PER_C * E, has_removal=bool(self.part_names))

        damage = self.define("damage", equations.damage_share(r, k, now.warming, from_sea, self.p.damage.factor))
        cost = equations.abatement_cost(B, sigma, rate, abatement.cost_exponent)
        price = B * rate ** (abatement.cost_exponent - 1) / CO2_PER_C
        paid = price if self.tax is None else self.tax * self.has_started / self.inflation + ca.SX.zeros(price.shape)
        self.define("carbon price", paid, fixed=True)
        self.define("cost", cost * Q)
        cost += self.added("cost") / Q
        Y = Q * (1 - damage - cost) - tax_on_parts / self.inflation
        C = self.define("consumption", (1 - s) * Y)
        self.next(capital, ((1 - p.depreciation) ** PERIOD * K + PERIOD * s * Y) / next_unit)

        # Each region's welfare is in units of its first output, so that the solver is as exact for small ones.
        (rho, eta), c_unit = welfare.preferences(self), ca.DM(r.Q0 / r.L0)
        self.define("utility", ca.log(C / L))
        log_c, weight = ca.log(C / L / c_unit) + self.added("utility"), (1 + rho) ** -self.t * L / ca.DM(r.L0)
        self.maximise(weight * shapes.cies(log_c, eta), weights=self._weights(L, c_unit, eta))
        flows = {"marginal_payoff": weight * ca.exp((1 - eta) * log_c) / C, "gross_output": Q}
        self.keep_accounts(weight * ca.DM(r.Q0) * y ** (1 - eta), c_unit * y * L, C, **flows)

        regional = {
            "industrial_emissions_gtco2": CO2_PER_C * E_ind,
            "unabated_emissions_gtco2": CO2_PER_C * sigma * Q,
            "carbon_price_usd_per_tco2": price,
            "population_millions": L,
            "capital_tn_usd": K,
            "gross_output_tn_usd": Q,
            "net_output_tn_usd": Y,
            "consumption_tn_usd": C,
            "damage_share": damage,
            "abatement_cost_share": cost,
            "abatement": mu,
            "saving": s,
        }
        emissions = ca.sum1(own + self.added("emissions")) + natural[0]
        presentation.add_outputs(self, regional, now, CO2_PER_C * E_land, emissions)

    def _climate(self, E: Any, k: Any) -> climate.Climate:
        self.pulse = None
        if self.part_names:  # the social cost of carbon must then follow the parts' equations too
            self.pulse = self.algebraic("pulse of carbon", 1.0)
            self.equation(self.pulse, self.pulse - 1)
            E = E + (self.pulse - 1)
        stocks = [self.common(name, start, scale=size) for name, (start, size) in climate.STOCKS.items()]
        width = self.p.sea.threshold_width if self.settings.sea.threshold_width else None
        self.define("other forcing", climate.other_forcing(k) + ca.SX.zeros(E.shape))
        now = climate.step(stocks, E, k, self.p.climate.sensitivity, width, self._lift, self.added("other forcing"))
        for stock, following in zip(stocks, now.stocks, strict=True):
            self.next(stock, following)
        self.define("warming", now.warming, fixed=True)
        return now

    def _lift(self, name: str, value: Any) -> Any:
        """The economies meet the climate's many stocks through two variables, which keeps the program sparse."""
        return self.lifted(name, value, lower=-np.inf, safeguard=False)

    def _abatement(self, k: Any, B: Any) -> Any:
        """None before the policy starts, and full from 2265."""
        lower, upper = 0, self.parameter("regions abate", self.policy != "none")
        if self.tax is not None:
            share_of_backstop = ca.fmin(CO2_PER_C * ca.fmax(self.tax, 0) / self.inflation / B, 1)
            lower = upper = share_of_backstop ** (1 / (self.p.abatement.cost_exponent - 1))
        lower, upper = (ca.fmax(self.has_started * bound, k >= FULL_ABATEMENT_FROM) for bound in (lower, upper))
        guess = self.each(ca.fmin(0.1 + 0.04 * k, 0.9))
        return self.control("abatement", guess, lower=lower, upper=upper, unit="share", label="Abatement rate")

    def _saving(self) -> Any:
        economy, lower, upper = self.settings.economy, 0.0, HIGHEST_SAVING
        if economy.saving_file is not None:
            readings = given.read(self, self.regions, "economy.saving_file", SAVING, Choice(prefix="economy."))
            if missing := [name for name in self.players if name not in readings]:
                raise InputError(
                    "economy.saving_file needs the columns year, region and saving, and has no row for "
                    f"{', '.join(missing)}."
                )
            lower = upper = given.paths(self, readings)
        elif economy.saving == "base" and self.policy != "none":
            lower = upper = self._in_baseline("saving")[0]
        return self.control("saving", self.each(0.22), lower=lower, upper=upper, unit="share", label="Saving rate")

    def _weights(self, L: Any, c_unit: Any, eta: Any) -> Any:
        """What a unit of each region's welfare counts for. For one that is alone, any constant would do."""
        if not (self.cooperate or self.club):
            return 1.0
        r, members = self.regions, self.members
        some = members + 1e-12  # the last member may leave
        weights = ca.DM(r.L0) * c_unit ** (1 - eta)
        if self.has_negishi_weights:
            (C, C0), (K, _) = self._in_baseline("consumption_tn_usd"), self._in_baseline("capital_tn_usd")
            first = weights * (C0 / ca.DM(r.L0)) ** eta
            weights *= equations.negishi_weights(C / L, C0 / ca.DM(r.L0), K, some, eta)
        else:
            first = weights
        return 1 - members + members * weights * ca.sum1(some) / ca.dot(some, first)

    def _in_baseline(self, column: str) -> tuple[Any, Any]:
        """A column of the baseline, now and in 2005."""
        keys = [f"{column} of {name} in {year:g} in the baseline" for year in self.grid.years for name in self.players]
        table = self.from_baseline(column, keys, lambda model, run: by_region(model, run, column).T, np.nan)
        table = ca.reshape(table, len(self.players), -1)
        table /= self.inflation if column.endswith("usd") else 1
        return given.by_period(self, table), table[:, 0]

    def cold_options(self, values: dict[str, float]) -> dict[str, Any]:
        """Only a search is refused here. A simulation may pass the jump."""
        is_held_back = self.limits or self.settings.economy.saving_file is not None
        if self.cooperate and "sea.threshold_width" not in values and not is_held_back:
            raise InputError(
                "With sea.threshold_width=0 the cooperative optimum tends to lie on the jump at 3 °C, where no solver "
                "settles. Use scenario=workbook, which stays below it, or a small width such as 0.01."
            )
        return {}

    def has_local_optima(self, solution: Solution) -> bool:
        is_chosen = self.policy in ("cooperative", "nash")
        return is_chosen and 0 < solution.values.get("sea.threshold_width", 0) < SMOOTH_MELT

    def social_cost(self, solution: Solution) -> np.ndarray:
        return own_social_costs(self, solution).sum(axis=0)

    def marginal_welfare(self, solution: Solution) -> np.ndarray:
        """Of the world's pooled consumption, by which its gain is measured. The objective has other weights."""
        measure, flows = self.flows(solution)
        world, C = measure.of_world(), flows["consumption"].sum(axis=1)
        return world.weights[:, 0] / PERIOD * (C / world.trend[:, 0]) ** (1 - world.eta) / (C * self.inflation)

    def charts(self) -> list[Chart]:
        return presentation.charts(self)

    def figures(self, solution: Solution) -> Findings:
        return presentation.figures(self, solution)

    def findings(self, solution: Solution, changed: frozenset[str]) -> Findings:
        baseline = solution if self.policy == "none" else policy.baseline_of(solution)
        tables = presentation.tables(self, solution, baseline)
        return opening(self, solution, baseline) + tables + summary_text.remarks(self, solution, changed)

    def doubts(self, solution: Solution) -> list[str]:
        return summary_text.too_distant(solution) + super().doubts(solution)
