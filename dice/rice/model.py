"""RICE-2010 as a game. A region is written once, and each symbol is a vector with an item for every region."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import casadi as ca
import numpy as np

from dice import dollars
from dice.economy import DICE_CO2_PER_C as CO2_PER_C
from dice.rice import accounts, climate, equations, given, presentation, story
from dice.rice.equations import FULL_ABATEMENT_FROM, PERIOD
from dice.rice.regions import read_regions
from madiam import Chart, Findings, Game, InputError, Problem, Settings, Solution, policy, shapes

FIRST_YEAR = PRICE_YEAR = 2005
ARBITRARY_YEARS = 50  # at the end, where saving falls to zero
# Late periods weigh little, and need a tight tolerance. The last three options only save time.
IPOPT = {
    "tol": 1e-10,
    "mu_strategy": "adaptive",
    "fast_step_computation": "yes",
    "constr_mult_init_max": 0,
    "bound_mult_init_val": 1e-3,
}


class Rice2010(Game):
    """RICE-2010 (Nordhaus 2010): regions that choose saving and abatement, and meet only in the climate.

    Args:
        settings: Those of `model=rice2010`. docs/regions.md explains them.

    Raises:
        InputError: A region is unknown, their table cannot be used, or two policies exclude each other.

    Example:
        >>> madiam.prepare("model=rice2010", "scenario=nash").model.players[:3]
        ['US', 'EU', 'Japan']
    """

    price_year: int

    def __init__(self, settings: Settings) -> None:
        r = self.regions = read_regions(settings.regions.file)
        self.policy, club = "tax" if given.has_tax(settings) else settings.regions.policy, given.club(settings, r)
        _refuse_unfit_policies(settings, self.policy, club)
        options: Any = {"discrete": True, "headline": presentation.HEADLINE, "ipopt": IPOPT}
        cooperate = self.policy == "cooperative"
        super().__init__("RICE-2010", settings, FIRST_YEAR, r.names, club=club, cooperate=cooperate, **options)
        self.own_price_year, self.price_year = PRICE_YEAR, settings.price_year or PRICE_YEAR
        self.inflation = dollars.inflation(PRICE_YEAR, self.price_year)
        self.peaks_until = self.grid.years[-1].item() - ARBITRARY_YEARS
        self.roles, self.standing_label = presentation.ROLES, presentation.GAIN
        self.no_policy_note, self.to_start_today = story.NO_POLICY, "abatement.first_year=2025 economy.saving=base"
        self.other_policy = story.conduct(self)
        self.policy_start = int(settings.abatement.first_year)
        self.tax = given.tax(self, r) if self.policy == "tax" else None
        self._from_base: dict[str, list[str]] = {}  # for a column of the base run, its parameters
        self._declare()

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
        Q = equations.gross_output(r, k, y, L, K, p.capital_share)
        E_ind, E_land = sigma * Q * (1 - mu), equations.land_emissions(k, self.p.emissions)
        E = self.total("industrial emissions", E_ind, scale=r.e0) + E_land

        stocks = [self.common(name, start, scale=size) for name, (start, size) in climate.STOCKS.items()]
        width = self.p.sea.threshold_width if self.settings.sea.threshold_width else None
        now = climate.step(stocks, E, k, self.p.climate.sensitivity, width, self._lift)
        for stock, following in zip(stocks, now.stocks, strict=True):
            self.next(stock, following)
        from_sea = self.state("damage from the sea", self.each(0.0))
        self.next(from_sea, equations.sea_damage(r, now.sea_level, Q))
        policy.add_limits(self, now.warming, CO2_PER_C * E, has_removal=False)

        damage = equations.damage_share(r, k, now.warming, from_sea, self.p.damage.factor)
        cost = equations.abatement_cost(B, sigma, rate, abatement.cost_exponent)
        Y = Q * (1 - damage - cost)
        C = (1 - s) * Y
        self.next(capital, ((1 - p.depreciation) ** PERIOD * K + PERIOD * s * Y) / next_unit)

        # Each region's welfare is in units of its first output, so that the solver is as exact for small ones.
        c, c_unit, discount = C / L, ca.DM(r.Q0 / r.L0), (1 + p.discount_rate) ** -self.t
        welfare = discount * L / ca.DM(r.L0) * shapes.cies(ca.log(c / c_unit), p.risk_aversion)
        self.maximise(welfare, weights=self._weights(L, c_unit))

        by_region = {
            "industrial_emissions_gtco2": CO2_PER_C * E_ind,
            "unabated_emissions_gtco2": CO2_PER_C * sigma * Q,
            "carbon_price_usd_per_tco2": B * rate ** (abatement.cost_exponent - 1) / CO2_PER_C,
            "population_millions": L,
            "capital_tn_usd": K,
            "gross_output_tn_usd": Q,
            "net_output_tn_usd": Y,
            "consumption_tn_usd": C,
            "damage_share": damage,
            "abatement_cost_share": cost,
            "base_consumption_tn_usd": self._in_base("consumption_tn_usd")[0],
            "abatement": mu,
            "saving": s,
        }
        presentation.add_outputs(self, by_region, now, CO2_PER_C * E_land)

    def _lift(self, name: str, value: Any) -> Any:
        """The economies meet the climate's many stocks through two variables, which keeps the program sparse."""
        return self.lifted(name, value, lower=-np.inf, safeguard=False)

    def _abatement(self, k: Any, B: Any) -> Any:
        """None before the policy starts, and full from 2265."""
        lower, upper = 0, self.parameter("regions abate", self.policy != "none")
        if self.tax is not None:
            share_of_backstop = ca.fmin(CO2_PER_C * ca.fmax(self.tax, 0) / self.inflation / B, 1)
            lower = upper = share_of_backstop ** (1 / (self.p.abatement.cost_exponent - 1))
        lower, upper = (
            ca.fmax((self.year >= self.policy_start) * bound, k >= FULL_ABATEMENT_FROM) for bound in (lower, upper)
        )
        guess = self.each(ca.fmin(0.1 + 0.04 * k, 0.9))
        return self.control("abatement", guess, lower=lower, upper=upper, unit="share", label="Abatement rate")

    def _saving(self) -> Any:
        economy, lower, upper = self.settings.economy, 0.0, given.HIGHEST_SAVING
        if economy.saving_file is not None:
            lower = upper = given.saving(self, self.regions)
        elif economy.saving == "base" and self.policy != "none":
            lower = upper = self._in_base("saving")[0]
        return self.control("saving", self.each(0.22), lower=lower, upper=upper, unit="share", label="Saving rate")

    def _weights(self, L: Any, c_unit: Any) -> Any:
        """What a unit of each region's welfare counts for. For one that is alone, any constant would do."""
        if not (self.cooperate or self.club):
            return 1.0
        r, eta, members = self.regions, self.p.economy.risk_aversion, self.members
        some = members + 1e-12  # the last member may leave
        weights = ca.DM(r.L0) * c_unit ** (1 - eta)
        if self.settings.regions.weights == "negishi":
            (C, C0), (K, _) = self._in_base("consumption_tn_usd"), self._in_base("capital_tn_usd")
            first = weights * (C0 / ca.DM(r.L0)) ** eta
            weights *= equations.negishi_weights(C / L, C0 / ca.DM(r.L0), K, some, eta)
        else:
            first = weights
        return 1 - members + members * weights * ca.sum1(some) / ca.dot(some, first)

    def _in_base(self, column: str) -> tuple[Any, Any]:
        """A column of the base run, now and in 2005. It is made of parameters, which `derived_values` fills in."""
        keys = [f"{column} of {name} in {year:g} in the base run" for year in self.grid.years for name in self.players]
        self._from_base[column] = keys
        unset = 1.0 if self.policy == "none" else np.nan  # the base run has them only to share its program with others
        table = ca.reshape(ca.vertcat(*(self.parameter(key, unset) for key in keys)), len(self.players), -1)
        table /= self.inflation if column.endswith("usd") else 1
        return given.by_period(self, table), table[:, 0]

    def cold_options(self, values: dict[str, float]) -> dict[str, Any]:
        """Only a search is refused here. A simulation may pass the jump."""
        is_held_back = self.limits or self.settings.economy.saving_file is not None
        if self.cooperate and "sea.threshold_width" not in values and not is_held_back:
            raise InputError(
                "With sea.threshold_width=0 the cooperative optimum tends to lie on the jump at 3 K, where no solver "
                "settles. Use scenario=workbook, which stays below it, or a small width such as 0.01."
            )
        return {}

    def first_solve(self, values: dict[str, float]) -> Solution | None:
        return None if self.policy == "none" else self._base_run(values)

    def values_from(self, first: Solution) -> dict[str, float]:
        return {
            key: value
            for column, keys in self._from_base.items()
            for key, value in zip(keys, accounts.by_region(self, first, column).T.ravel().tolist(), strict=True)
        }

    def without_policy(self, solution: Solution) -> Solution:
        base = self._base_run(solution.values)
        untaxed = {} if self.tax is None else {presentation.TAX: 0.0 * base.years}
        return replace(base, columns=base.columns | untaxed)

    def _base_run(self, values: dict[str, float]) -> Solution:
        """For the same numbers: each region chooses its saving, and none abates."""
        central = self._central_base
        own = {key: values[key] for key in central.values if "." in key and key in self.settings}
        return central if central.values | own == central.values else central.problem.solve(own, start=central)

    @cached_property
    def _central_base(self) -> Solution:
        unset = [given.BY_REGION, "regions.club", *(f"tax.{name}" for name in policy.TAX_SOURCES)]
        unset += [f"limits.{name}" for name in self.settings.limits]
        base = Rice2010(self.settings.replace(dict.fromkeys(unset) | {"regions.policy": "none"}))
        return Problem.shared(base).neutral()

    def standing(self, solution: Solution) -> np.ndarray:
        return accounts.gains(self, solution)

    def subtitle(self, solution: Solution) -> str:
        if self.policy == "tax":
            return story.given_tax(self, solution)
        return f"club of {story.some(self.club)}" if self.club else super().subtitle(solution)

    def describe_tax(self, solution: Solution) -> tuple[str, float] | None:
        return story.describe_tax(self, solution) if self.policy == "tax" else None

    def charts(self) -> list[Chart]:
        return presentation.charts(self)

    def figures(self, solution: Solution) -> Findings:
        return presentation.figures(self, solution)

    def findings(self, solution: Solution, changed: frozenset[str]) -> Findings:
        base = solution if self.policy == "none" else self.without_policy(solution)
        found = presentation.tables(self, solution, base) + story.told(self, solution, base, changed)
        if self.tax is not None:
            start = self.policy_start
            found.warnings += policy.early_tax_warnings(
                self, solution[presentation.TAX][solution.years >= start][0], start
            )
        return found

    def doubts(self, solution: Solution) -> list[str]:
        return story.too_distant(solution)

    def baseline(self, solution: Solution) -> dict[str, Any]:
        """The same economies with no abatement."""
        return {"emissions_gtco2": solution["unabated_emissions_gtco2"]}


def _refuse_unfit_policies(settings: Settings, kind: str, club: list[str]) -> None:
    if club and kind != "nash":
        way = "give the members a tax with tax.by_region_usd_per_tco2" if kind == "tax" else "add scenario=nash"
        raise InputError(f"regions.club needs regions that choose their own abatement: {way}.")
    for name in ("warming", "budget_gtco2"):
        if settings.limits[name] is not None and kind != "cooperative":
            raise InputError(
                f"limits.{name} needs regions that cooperate to meet it. Use scenario=optimal or "
                "scenario=utilitarian, and no tax."
            )
