"""The regional model as a game. A region is written once, and each symbol is a vector with an item for every region."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import casadi as ca
import numpy as np

from dice.multiregion.game import BASELINE_UTILITY, RegionalGame
from dice.multiregion.presentation import EMISSIONS, LAND, PRICE, SCC, UNABATED
from dice.multiregion.summary_text import opening
from dice.multiregion.welfare import UNTIL
from dice.regional import burdens, equations, presentation, sharing
from dice.regional.world import need, read_world
from madiam import Chart, Findings, InputError, Instrument, Settings, Solution, SolveError, policy, shapes, welfare
from madiam.climate import Climate, add_climate, damage_share, in_first_year, other_forcing_rate
from madiam.climate.damage import local_output_factor
from madiam.metrics.equations import social_cost_of_carbon
from madiam.units import USD_PER_T

FIRST_YEAR = 2025
HIGHEST_PRICE, PRICE_SCALE = 5000.0, 100.0  # USD/tCO2
FIRST_GUESS, GUESS_GROWTH = 90.0, 0.01  # of the world's price, of which a player takes its share of output
PERCENT = 100.0  # the unit of payoffs, in which even a small region's price matters to the solver
ON_TOP = "price_on_top_of_the_tax_usd_per_tco2"


class Regional(RegionalGame):
    """Sixteen regions from 2025, which choose carbon prices and meet only in the climate. It is our own model.

    Args:
        settings: Those of `model=regional`. docs/regions.md explains them.

    Raises:
        InputError: A region is unknown, a file cannot be used, or two policies exclude each other.

    Example:
        >>> madiam.prepare("model=regional", "scenario=nash").model.titles["MENA"]
        'Middle East and North Africa'
    """

    LIVES_ON = "income"

    def __init__(self, settings: Settings) -> None:
        regions, self.drivers = read_world(settings)
        options: Any = {"aggregative": True, "headline": presentation.HEADLINE, "peaks_until": presentation.LAST_YEAR}
        super().__init__("Regional model", settings, FIRST_YEAR, regions, saves=False, **options)
        self.price_basis = "PPP" if settings.regions.money == "ppp" else "market"
        self.shares = self.drivers.first_output / self.drivers.first_output.sum()
        self.roles, self.no_policy_note = presentation.ROLES, presentation.BASELINE
        self.scc_years = presentation.SCC_YEARS
        self.notes += self.drivers.notes
        self.warnings += self.drivers.warnings
        if self.policy_start not in self.grid.years:
            raise InputError(f"abatement.first_year must be a year of the time grid, such as {self.grid.years[1]:g}.")
        self._read_sharing()
        self._declare()
        self.apply_parts()

    def _read_sharing(self) -> None:
        self.allocation = self.settings.permits.allocation
        if self.policy == "cooperative":
            self.parameter("permits.convergence_year", self.settings.permits.convergence_year)
        elif self.allocation != "none":
            raise InputError("permits.allocation needs regions that cooperate: scenario=optimal, and no tax.")
        if self.allocation != "none":
            self.register(Instrument("permits", (), lambda _: presentation.PERMITS[self.allocation]))
        self.quintile_shares = sharing.quintile_shares(self.regions.gini) if self.regions.knows("gini") else None
        for key in burdens.ELASTICITIES if self.quintile_shares is not None else ():
            self.parameter(key, self.settings[key])

    def _declare(self) -> None:
        r, t, p, (rho, eta) = self.regions, self.t, self.p.abatement, welfare.preferences(self)
        L = equations.driver(self.drivers.population, t, 0.0)
        y = equations.driver(self.drivers.income, t, self.p.economy.long_run_growth)
        Q, Q0 = L * y / 1e6, ca.DM(self.drivers.first_output)
        B = equations.baseline_emissions(ca.DM(r.E0), Q / Q0, t, *self.intensity_growth(self.p.emissions))
        w = ca.exp(-rho * t) * Q * (y / ca.DM(self.drivers.income[:, 0])) ** -eta

        sides = self.members * ca.dot(self.members, Q0) + (1 - self.members) * Q0  # the output of each one's side
        guess = FIRST_GUESS * ca.exp(GUESS_GROWTH * t) / ca.sum1(Q0)
        price = self.define("carbon price", self._price(guess * sides), fixed=True)
        sizes: Any = self.each(r.E0)
        h, A = equations.cost_level(ca.DM(r.f), t, p), self.state("abated", self.each(0.0), scale=sizes)
        self.rate(A, (equations.cut(price, h, p.deepest_cut) * B - A) / p.inertia)
        X = self.define("cost", equations.abatement_cost(price, h, p.deepest_cut, B))

        worth, land = -PERCENT * w / Q * guess * Q0 / sides / USD_PER_T, equations.land_emissions(t, self.p.land)
        fossil = self.total("fossil emissions", B - A, scale=r.E0, worth=worth)
        of_parts, tax_on_parts = self.emissions_of_parts(B - A + ca.DM(self.shares) * land, r.E0, worth)
        natural, pulse = self.define("natural emissions", 0.0), self.probe("emissions")
        emissions = fossil + land + of_parts + natural
        climate = self._climate(before_removal=ca.sum1(B) - (ca.sum1(B) - fossil) / p.deepest_cut)
        climate.drive((emissions + pulse.flow) / climate.co2_per_c)
        policy.add_limits(self, climate.warming, emissions)

        gross, damage = self.define("gross output", Q), self.define("damage", self._damage(climate))
        Y = self.define("consumption", (1 - damage) * gross - X) - tax_on_parts
        self.define("utility", ca.log(Y / L))
        felt = Y * ca.exp(self.added("utility"))
        self.maximise(PERCENT * self._payoffs(felt, Q, w, eta) / sides)
        z, weight = ca.sum1(felt) / ca.sum1(Q), PERCENT * ca.sum1(w) / ca.sum1(Q0)  # in the objective's unit
        so_far, marginal = self.measure_welfare(weight * shapes.cies(ca.log(z), eta)), weight * z**-eta / ca.sum1(Q)

        E = B - A + self.added("emissions")
        flows = {"price": price, "emissions": E, "baseline_emissions": B, "population": L}
        self.keep_accounts(w, Q, Y, damage=damage * gross, cost=X, **flows)
        if self.quintile_shares is not None:
            first = len(UNTIL) * (len(self.players) + 1)  # after those of the regions and the world
            keys = [BASELINE_UTILITY.format(first + i) for i in range(self.quintile_shares.size)]
            self.from_baseline("quintiles", keys, burdens.quintile_utilities)
        regional = {
            PRICE: price,
            EMISSIONS: B - A,
            "net_emissions_gtco2": E,
            UNABATED: B,
            "abatement": A / B,
            "population_millions": L,
            "trend_output_tn_usd": Q,
            "gross_output_tn_usd": gross,
            "gdp_tn_usd": Y,
            "damage_share": damage,
            "abatement_cost_share": X / gross,
        }
        world = {
            "emissions_gtco2": ca.sum1(E) + land + natural,
            LAND: land,
            SCC: social_cost_of_carbon(pulse.social_price, marginal),
            "welfare_per_tn_usd": marginal,
            "welfare_to_date": so_far,
        }
        presentation.add_outputs(self, regional, world)

    def intensity_growth(self, p: Any) -> tuple[Any, Any, Any]:
        """Each region's recent trend, the rate that it goes to, and the rate from 2100 on; as symbols or numbers."""
        r = self.regions
        if self.settings.emissions.intensity_growth is None:
            gamma = getattr(p.intensity_growth_by_ssp, f"ssp{self.settings.regions.ssp}")
        else:
            gamma = p.intensity_growth
        return ca.DM(r.gamma0 / 100) if r.knows("gamma0") else gamma, gamma, p.late_intensity_growth

    def _price(self, guess: Any) -> Any:
        """A vector, although regions that all cooperate choose one price. A tax leaves nothing to choose."""
        is_chosen = self.parameter("regions abate", self.policy in ("cooperative", "nash")) * self.has_started
        options: Any = {"lower": 0, "upper": HIGHEST_PRICE * is_chosen, "scale": PRICE_SCALE}
        options |= {"label": "Carbon price", "unit": f"{self.price_basis} USD/tCO2"}
        if self.tax is not None:
            options["label"] = "Carbon price on top of the tax"  # the solver holds it at zero
            price = self.tax * self.has_started + self.control(ON_TOP, 0.0, **options)
        else:
            price = self.control(PRICE, guess[0] if self.cooperate else self.each(guess), **options)
        return price + ca.SX.zeros(len(self.players))

    def _climate(self, before_removal: Any) -> Climate:
        def other_forcing() -> Any:
            Fx = self.common("other forcing", self.p.forcing.initial)
            self.rate(Fx, other_forcing_rate(Fx, before_removal, equations.WORLD_EMISSIONS, self.p.forcing))
            return self.define("other forcing", Fx)

        today = self.p.climate.warming_today
        climate = add_climate(self, self.settings, other_forcing, hold_start=True, warming_today=today)
        self.notes.append(climate.note)
        self.define("warming", climate.warming, fixed=True)
        return climate

    def _damage(self, climate: Climate) -> Any:
        """1 - Omega. It counts from the first year, whose output already bears the warming so far."""
        r, settings, T = self.regions, self.settings, climate.warming
        if "temperature_coefficient" not in settings.damage:
            D = damage_share(self, settings, T, climate.warming_rate)
            return 1 - (1 - D) / (1 - in_first_year(self, D)) + ca.SX.zeros(len(self.players))
        purpose = f"damage={settings.damage.name}"
        theta = need(r, "temperature_c", purpose, "take a damage function of the world, such as damage=quadratic")
        settings.damage.get("valid_to")  # it counts as used, though only the warnings read it
        local_warming = ca.DM(r.beta) * (T - self.p.climate.warming_today)
        damage = 1 - local_output_factor(local_warming, ca.DM(theta), self.p.damage)
        return damage if settings.get("scenario.has_damage", True) else 0 * damage

    def _payoffs(self, Y: Any, Q: Any, w: Any, eta: Any) -> Any:
        """Those who cooperate value their pooled income, so that they have one price. The 1 gives a payoff a size."""

        def u(z: Any) -> Any:
            return 1 + shapes.cies(ca.log(z), eta)

        if self.cooperate:
            return w * u(self.lifted("income over its trend", ca.sum1(Y) / ca.sum1(Q), lower=1e-6))
        if not self.club:
            return w * u(Y / Q)
        # The tangent to the club's utility has the same optimum, and ties no member's variables to another's.
        some = self.members + 1e-12  # the last member may leave
        z = self.take_as_given("the club's income over its trend", ca.dot(some, Y) / ca.dot(some, Q))
        tangent = w * u(z) + ca.dot(some, w) / ca.dot(some, Q) * z**-eta * (Y - z * Q)
        return self.members * tangent + (1 - self.members) * w * u(Y / Q)

    def transfers(self, solution: Solution, flows: Mapping[str, np.ndarray]) -> Any:
        return burdens.transfers(self, solution, flows, self.allocation)

    def first_solve(self, values: dict[str, float]) -> Solution | None:
        """Only the gains need the baseline, so a run stands even where no policy would ruin the world."""
        try:
            return super().first_solve(values)
        except SolveError:
            return None

    def baseline_settings(self) -> dict[str, Any]:
        return super().baseline_settings() | {"permits.allocation": "none"}

    def charts(self) -> list[Chart]:
        return presentation.charts(self)

    def figures(self, solution: Solution) -> Findings:
        return presentation.figures(self, solution)

    def findings(self, solution: Solution, changed: frozenset[str]) -> Findings:
        try:
            baseline = solution if self.policy == "none" else policy.baseline_of(solution)
        except SolveError:  # the comparison with the baseline warns of it
            unknown = replace(solution, columns=dict.fromkeys(solution.columns, np.nan * solution.years))
            shared = replace(burdens.findings(self, solution), answer=[], key_figures=[], warnings=[])
            return presentation.findings(self, solution, unknown) + shared
        first, shared = opening(self, solution, baseline), burdens.findings(self, solution)
        first.answer[1:1], first.key_figures = shared.answer, first.key_figures + shared.key_figures
        shared.answer = []
        return first + presentation.findings(self, solution, baseline) + shared
