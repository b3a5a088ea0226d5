"""The economy that every DICE model shares. A variant adds its trends and its climate."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from math import log
from typing import Any

import casadi as ca

from dice import bounds, presentation
from dice.published import published_rows
from dice.trends import PERIOD, Trends
from madiam import (
    Chart,
    Findings,
    InfeasibleError,
    Instrument,
    Model,
    Problem,
    Settings,
    Solution,
    SolveError,
    Source,
    formatting,
    horizon,
    policy,
    shapes,
    welfare,
)
from madiam.climate import add_climate_outputs, damage_share, fair
from madiam.dollars import inflation
from madiam.metrics.equations import gross_output, social_cost_of_carbon
from madiam.units import USD_PER_T

DICE_CO2_PER_C, DICE_GTC_PER_PPM = 3.666, 2.13  # as the official programs have them
MILLIONS_PER_BILLION = 1000.0
LOWEST_CAPITAL, LOWEST_CONSUMPTION = 1.0, 2.0  # trillion dollars
NO_CEILING = 1e6  # $/tCO2
DAMAGE_SWITCH = "weight of damage"  # 0 in the solve that gives the scarcity rent, whatever the damage function
SHRUNK = 0.05  # of gross output; with the published damage and discounting it is under 0.02
# Late periods weigh a millionth of the first, so their controls need a tight tolerance.
IPOPT = {"tol": 1e-10, "mu_strategy": "adaptive"}


class Dice(Model):
    """A variant declares, in this order: `produce`, its climate, and `consume`."""

    TITLE: str
    FIRST_YEAR: int
    PRICE_YEAR: int  # of the dollars
    DISCRETE = True
    price_year: int  # of the dollars that results are shown in
    ARBITRARY_YEARS = 50  # at the end, where abatement has no benefit left and would give emissions a false peak

    def __init__(self, settings: Settings) -> None:
        super().__init__(
            self.TITLE, settings, self.FIRST_YEAR, discrete=self.DISCRETE, headline=presentation.HEADLINE, ipopt=IPOPT
        )
        self.roles = presentation.ROLES
        self.own_price_year, self.price_year = self.PRICE_YEAR, settings.get("price_year") or self.PRICE_YEAR
        self.inflation = inflation(self.PRICE_YEAR, self.price_year)
        self.no_policy_note = "The baseline has a tax of zero, and so no abatement at all. Saving is still optimised."
        self.to_start_today = (
            "model=netzero, or a path such as 'tax.knot_years=[2020,2025]' 'tax.knots_usd_per_tco2=[0,100]'"
        )
        self.peaks_until = self.grid.years[-1].item() - self.ARBITRARY_YEARS if self.ARBITRARY_YEARS else None
        self.declare()
        self.own_controls = {"abatement", "saving", "scrapping_tn_usd"}
        if self.tax is None and settings.abatement.has_price_ceiling:
            self.other_policy = "abatement under a price ceiling"
        elif self.tax is None:
            words = settings.get("scenario.policy", "optimal abatement")
            self.register(Instrument("abatement", (), describe=lambda _: words, title=lambda _: ""))
        self.apply_parts()
        if self.other_policy and self.part_names and any(one.is_control for one in self.instruments.values()):
            self.warnings.append(
                f"The price ceiling holds only abatement. The planner chooses {formatting.listed(self.part_titles)} "
                "freely, up to the social cost of carbon, which may be many times the price. To give both one price, "
                "set a tax instead."
            )

    def declare(self) -> None:
        raise NotImplementedError

    def produce(self, x: Trends, abates_land: bool = False) -> Any:
        """Declare the controls, capital and gross output. Returns total emissions, in GtCO2/yr."""
        p, self.x = self.p.economy, x
        self.tax = bounds.given_tax(self)
        self.own_tax = None if self.tax is None else self.tax / self.inflation
        lower, upper, self.cap = bounds.abatement_bounds(self, x.B, self.own_tax)
        guess = ca.fmin(0.05 + 0.01 * self.t, 1)  # net removal by a large economy would empty the air
        self.mu = self.control("abatement", guess, lower=lower, upper=upper, unit="share", label="Abatement rate")
        late_year, late_rate = bounds.late_saving(self)
        self.saves_freely = self.start_year < late_year
        lower, upper = (ca.if_else(self.saves_freely, free, late_rate) for free in (0, 1))
        self.s = self.control("saving", 0.25, lower=lower, upper=upper, unit="share", label="Saving rate")
        # Capital and consumption are per unit of effective labour N, so that no rate of growth upsets their scale.
        N = self.N = x.A ** (1 / (1 - p.capital_share)) * x.L / MILLIONS_PER_BILLION
        self.k = self.state("capital", p.initial_capital / N, lower=LOWEST_CAPITAL / N, safeguard=True)
        self.K = N * self.k

        self.Q = self.define("gross output", gross_output(x.A, self.K, x.L / MILLIONS_PER_BILLION, p.capital_share))
        self.E_ind = x.sigma * self.Q * (1 - self.mu)
        self.extra_emissions = self.probe("emissions")
        self.E_land = x.E_land * (1 - self.mu if abates_land else 1)
        own = self.E_ind + self.E_land
        E, self.tax_on_parts = self.define("emissions", own), 0.0
        if self.own_tax is not None:
            # Like abatement, what parts emit or remove answers to the tax, not to damage. Revenue is handed back.
            given = self.added("emissions", lambda change: self.take_as_given("emissions of parts", change, scale=10))
            E, self.tax_on_parts = own + given, self.own_tax * (self.added("emissions") - given) / USD_PER_T
        self.E = E + self.define("natural emissions", 0.0) + self.extra_emissions.flow
        return self.E

    def limit_fossil_carbon(self) -> None:
        X = self.state("fossil carbon burnt", self.p.emissions.initial_cumulative, scale=1000)
        self.grow(X, self.E_ind / DICE_CO2_PER_C)
        self.constraint("fossil resources", X, upper=self.p.energy.fossil_resources, unit="GtC", scale=1000)
        self.output("cumulative_fossil_gtc", X, "Cumulative fossil carbon", "GtC")

    def lifetime_factor(self, guess: float, lowest: float) -> tuple[Any, Callable[[Any], None]]:
        """FaIR's alpha, and a function that ties it to the integrated response that it must give.

        Under a low tax the published equation has no solution, so there it has FaIR's smooth cap.
        """
        lower, upper = (log(lowest), log(100)) if self.tax is None else fair.LOG_ALPHA_BOUNDS
        name = "the carbon lifetime scaling factor (FaIR's alpha, as a logarithm)"
        log_alpha = self.algebraic(name, guess, lower=lower, upper=upper, safeguard=True)
        alpha, p = ca.exp(log_alpha), self.p.climate

        def tie_to(response: Any) -> None:
            if self.tax is None:
                self.equation(log_alpha, (fair.integrated_response(alpha, p) - response) / 10)
            else:
                self.equation(log_alpha, fair.capped_equation(alpha, response, p))

        return alpha, tie_to

    def show_climate(self, T: Any, M: Any, gtc_per_ppm: Any, since: float | str, alpha: Any = None) -> None:
        """The columns of a published climate, for warming T and the carbon in the air M."""
        add_climate_outputs(self, T, M / gtc_per_ppm, since)
        self.output("atmospheric_carbon_gtc", M, "Carbon in the air", "GtC")
        if alpha is not None:
            self.output("lifetime_factor", alpha, "Carbon lifetime scaling factor", "1")

    def lowest_warming(self, published: float) -> float:
        """A given tax fixes abatement, so a floor could only be met by shrinking the economy that removes carbon."""
        return published if self.tax is None else -ca.inf

    def consume(self, T: Any, dT_dt: Any = None) -> None:
        """Declare net output, its uses and welfare, for the climate's warming T."""
        p, x, N, K, Q, mu, s = self.p.economy, self.x, self.N, self.K, self.Q, self.mu, self.s
        b = self.p.abatement.cost_exponent
        extra_consumption, extra_investment = self.probe("consumption"), self.probe("investment")
        damage, cost = damage_share(self, self.settings, T, dT_dt), x.theta * mu**b
        marginal_cost = x.B * mu ** (b - 1)
        self.define("warming", T, fixed=True)
        self.define("carbon price", marginal_cost if self.own_tax is None else self.own_tax, fixed=True)
        self.define("cost", cost * Q)
        damage, cost = self.define("damage", damage), cost + self.added("cost") / Q
        if bounds.RENT.format(0) in self.parameters:
            damage *= self.parameter(DAMAGE_SWITCH, 1.0)
        Y = Q * (1 - damage - cost) - self.tax_on_parts
        consumed = self.define("consumption", (1 - s) * Y) + extra_consumption.flow
        C = N * self.lifted("consumption", consumed / N, lower=LOWEST_CONSUMPTION / N)
        delta = (1 - (1 - p.depreciation) ** PERIOD) / PERIOD  # a period's investment does not wear in that period
        dK_dt = s * Y + extra_investment.flow - delta * K
        if self.settings.economy.capital_disposal:
            unit = "trillion USD/yr"
            scrapping = self.control("scrapping_tn_usd", 0.0, lower=0, scale=100, unit=unit, label="Scrapped capital")
            dK_dt -= scrapping / self.inflation
        if self.DISCRETE:
            self.next(self.k, (K + PERIOD * dK_dt) / ca.substitute(N, self.t, self.t + PERIOD))
        else:
            self.rate(self.k, (dK_dt - self.k * ca.jacobian(N, self.t)) / N)
        policy.add_limits(self, T, self.E)

        c = MILLIONS_PER_BILLION * C / x.L  # thousand dollars a head
        log_c, eta = self.define("utility", ca.log(c)), welfare.preferences(self)[1]
        self.maximise(p.welfare_scale * x.D * x.L * (shapes.cies(log_c, eta) - 1), p.welfare_offset)

        if self.tax is not None and not self.DISCRETE:
            # Under a tax, saving is not concave in the last centuries, and they weigh too little to be solved unscaled.
            per_head = N / x.L
            self.discount = ca.fmin(x.D * (per_head / ca.substitute(per_head, self.t, 0)) ** (1 - eta), 1)
            self.scaling_floor = 1e-5  # at high discount rates the usual floor leaves IPOPT wandering there

        # Saving is constant over an interval, so at its start capital has the price of money and consumption has not.
        by_capital = 0 if self.DISCRETE else self.saves_freely
        money = ca.if_else(by_capital, extra_investment.price, extra_consumption.price)
        columns = {
            "abatement_cap": self.cap,
            "emissions_gtco2": self.E,
            "industrial_emissions_gtco2": self.E_ind,
            "land_emissions_gtco2": self.E_land,
            "unabated_emissions_gtco2": x.sigma * Q + x.E_land,
            "carbon_price_usd_per_tco2": marginal_cost,
            "scc_usd_per_tco2": social_cost_of_carbon(self.extra_emissions.price, money),
            "population_millions": x.L,
            "capital_tn_usd": K,
            "gross_output_tn_usd": Q,
            "net_output_tn_usd": Y,
            "consumption_tn_usd": C,
            "damage_share": damage,
            "abatement_cost_share": cost,
            "welfare_per_tn_usd": money,
        }
        presentation.add_outputs(self, columns, self.inflation, self.tax)
        if self.tax is not None:
            revenue = self.tax * (self.E_ind + self.added("emissions")) / USD_PER_T
            self.output("revenue_tn_usd", revenue, "Tax revenue", "trillion USD/yr")
            policy.register_tax(self, revenue=Source("revenue_tn_usd"))

    def derived_values(self, problem: Problem, values: dict[str, float]) -> dict[str, float]:
        """The scarcity rent of fossil carbon is the carbon price of a run with no damage and no ceiling."""
        if bounds.RENT.format(0) not in values:
            return {}
        first = problem.solve(
            values | self.neutral_values | {DAMAGE_SWITCH: 0.0, "abatement.price_ceiling": NO_CEILING}
        )
        rents = first["carbon_price_usd_per_tco2"][: self.grid.intervals] / self.inflation
        return {bounds.RENT.format(k): float(rent) for k, rent in enumerate(rents)}

    def subtitle(self, solution: Solution) -> str:
        if self.tax is None:
            return super().subtitle(solution)
        return policy.policy_title(solution) or "no tax and no abatement"

    def solve_baseline(self, solution: Solution) -> Solution:
        """With every instrument off the planner would still abate, so a tax of zero takes that choice away."""
        if self.tax is not None and not self.limits:
            return solution.problem.baseline(solution.values)
        model = self._baseline_model
        return Problem.shared(model).baseline(
            {key: solution.values[key] for key in model.values if key in solution.values}
        )

    @cached_property
    def _baseline_model(self) -> "Dice":
        no_limits = {f"limits.{name}": None for name in self.settings.limits}
        return self.rebuilt(no_limits | self.instruments["tax"].at_level(0.0))

    def baseline_doubts(self, solution: Solution, baseline: Solution) -> list[str]:
        """A planner who may not abate has one other way to emit less."""
        ours, theirs = (run.at("gross_output_tn_usd", 2050) for run in (solution, baseline))
        if theirs > (1 - SHRUNK) * ours:
            return []
        return [
            f"In the baseline the planner may not abate, and so saves less to limit emissions: gross output in 2050 is "
            f"{1 - theirs / ours:.0%} lower. That flatters the policy's effect on GDP."
        ]

    def charts(self) -> list[Chart]:
        return presentation.charts(self)

    def figures(self, solution: Solution) -> Findings:
        return presentation.figures(solution, self.price_year)

    def findings(self, solution: Solution, changed: frozenset[str]) -> Findings:
        rows = [] if changed or solution.status != "optimal" else published_rows(self.settings, solution)
        rows = [replace(row, published=row.published * self.inflation) if "USD" in row.unit else row for row in rows]
        warnings = policy.early_tax_warnings(self, solution["carbon_price_usd_per_tco2"][0])
        return presentation.remarks(solution, self.price_year) + Findings(published=rows, warnings=warnings)

    def advice(self, error: SolveError) -> str:
        if not (isinstance(error, InfeasibleError) and error.figures):
            return ""
        if error.setting is None:
            return "" if self.part_names else "With +part=removal the planner can take more CO2 from the air."
        shrinks = "A limit so low is met only by saving less, which shrinks the economy."
        if self.settings.economy.capital_disposal:
            return shrinks
        return f"{shrinks} With economy.capital_disposal=true it may scrap capital too, and can meet lower ones."

    def doubts(self, solution: Solution) -> list[str]:
        return horizon.doubts(solution)

    def baseline(self, solution: Solution) -> dict[str, Any]:
        """The same economy with no abatement."""
        return {"emissions_gtco2": solution["unabated_emissions_gtco2"]}
