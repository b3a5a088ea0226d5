"""Business invests in capital, productivity and non-fossil plant to maximise the utility of its dividends."""

from typing import Any

import casadi as ca

from madiam.climate import add_climate, damage_share
from madiam.control.shapes import cies
from madiam.control.solution import Solution
from madiam.economy import energy, growth, presentation
from madiam.economy.guess import first_guess
from madiam.economy.published import published_rows
from madiam.economy.tax import tax_rate
from madiam.errors import InputError
from madiam.model import Model
from madiam.policy import add_limits, early_tax_warnings
from madiam.results.charts import Chart
from madiam.results.result import Findings
from madiam.settings import Settings
from madiam.units import CO2_PER_C

FIRST_YEAR = 1915
TYPICAL_NEED = 0.08  # per year; it only scales the control of fossil build
FINAL_YEARS = 40  # in which business lets capital run down
LOWEST_DIVIDEND = 1e-6
MOST_EXTRACTION = 0.999  # of the resources
# Late fossil build hardly touches the objective. kappa_d keeps the barrier from driving it far off, and fades with it.
IPOPT = {
    "tol": 1e-8,
    "constr_viol_tol": 1e-9,
    "bound_mult_init_method": "mu-based",
    "kappa_d": 1.0,
    "constr_mult_init_max": 0,
}


class Madiam(Model):
    def __init__(self, settings: Settings) -> None:
        super().__init__(
            "MADIAM",
            settings,
            FIRST_YEAR,
            headline=presentation.HEADLINE,
            peaks_until=presentation.LAST_SHOWN_YEAR,
            ipopt=IPOPT,
        )
        _refuse_inconsistent(settings)
        self.indicator_inputs = presentation.INDICATOR_INPUTS
        presentation.add_outputs(self, self._declare())

    def _declare(self) -> dict[str, Any]:
        t, p, pe = self.t, self.p.economy, self.p.energy
        lam, mu, n = p.depreciation, p.human_capital_efficiency, p.population_growth
        y0 = a0 = p.capital_productivity  # capital and labour are 1 at the start

        # Output grows twenty-million-fold, so the states are logarithms and shares.
        log_q = self.state("ln employment", -ca.log(p.initial_labour_supply), upper=0.0)
        # A slump of one interval is a local optimum, and a poor one: wage demands fall no further below q^aq = e^-10.
        self.fence(log_q, ca.if_else(self.grid.times[-1] - t > FINAL_YEARS, -10 / p.wage_pressure, -ca.inf))
        log_a = self.state("ln productivity", ca.log(a0))
        wage_share = self.state("wage share", p.initial_wage / a0)
        e = self.state("emissions", pe.initial_emissions, scale=10)
        extracted = self.state("extraction", 0, upper=MOST_EXTRACTION * pe.fossil_resources, safeguard=True, scale=1e3)
        start = "zero" if self.settings.climate.name.startswith("niccs") else "spun_up"
        climate = add_climate(self, self.settings, start=start)
        self.notes.append(climate.note)

        log_y = log_q + log_a + ca.log(p.initial_labour_supply) + n * t
        y, a = ca.exp(log_y), ca.exp(log_a)
        gap = energy.efficiency_gap(a / mu, pe)
        log_E = energy.log_energy_use(log_y - ca.log(y0), gap, energy.efficiency_gap(a0 / mu, pe), pe)
        E = ca.exp(log_E)
        ke = pe.initial_capital * E / energy.first_energy_use(pe)

        rate = tax_rate(self)
        sigma = self.parameter("tax.reinvest", self.settings.tax.reinvest, neutral=0.0)
        sk_guess, sh_guess, z_guess = first_guess(self, (1 - sigma) * rate)
        sk = self.control("physical_investment_share", sk_guess, lower=0, unit="share", label="Physical investment")
        sh = self.control("human_investment_share", sh_guess, lower=0, unit="share", label="Human investment")
        # 1 - z multiplies an ever larger E, so the solver chooses the fossil build b = (1 - z) 0.08 E instead.
        b = self.control("fossil build", z_guess, lower=0, given_as=("z", lambda z: (1 - z) * TYPICAL_NEED * E))
        log_E_start, _ = self.held("ln energy use", log_E)
        z, z_before = self.held("z", 1 - b / (TYPICAL_NEED * E), lower=0)

        tax_per_gtc = self.p.tax.conversion / y0  # the share of output that 1 $/tC takes for each GtC/yr
        tax = rate * tax_per_gtc * e
        gk, ga = growth.growth_rates(sk, sh, p)
        need = energy.investment_need(gk, a * ga / mu, gap, lam, pe)
        x = need - self.p.tax.leverage * sigma * tax * y / ke  # what is left for business to fund
        ie = energy.positive_part(x)
        reinvested = (energy.positive_part(need) - ie) * ke / (self.p.tax.leverage * y)

        extra_tonne, extra_cost = self.probe("emissions"), self.probe("cost")
        c = pe.fossil_resources - extracted
        energy_share = energy.energy_cost(E, e, c, pe) / y
        damage = damage_share(self, self.settings, climate.warming, climate.warming_rate)
        cost = energy_share + damage + tax + extra_cost.flow
        d = self.lifted("dividend share", 1 - wage_share - sk - sh - cost, lower=LOWEST_DIVIDEND, scale=0.1)

        self.rate(log_q, gk - ga - n)
        self.rate(log_a, ga)
        self.rate(wage_share, growth.wage_share_rate(wage_share, growth.target_wage_share(log_q, cost, p), ga, p))
        self.rate(e, b / TYPICAL_NEED * ie * ca.exp(log_E - log_E_start) - lam * e)  # (1 - z) ie E - lam e
        self.rate(extracted, e)
        climate.drive(e + extra_tonne.flow)
        add_limits(self, climate.warming, CO2_PER_C * e, has_removal=False)

        # The cost of changing z is our addition. Without it the switch takes one step, and in the paper decades.
        log_dividends, eta, rho = ca.log(d) + log_y, p.risk_aversion, p.discount_rate
        friction = pe.switching_cost * ((z - z_before) / self.dt) ** 2 * ca.exp((1 - eta) * log_dividends)
        self.discount = ca.exp(-rho * t)
        self.maximise(self.discount * cies(log_dividends, eta) - ca.exp(-rho * self.t_start) * friction)

        consumption_share = wage_share + d + tax - reinvested
        return {
            "output": y,
            "productivity": a,
            "labour_supply": p.initial_labour_supply * ca.exp(n * t),
            "employment": ca.exp(log_q),
            "wage_share": wage_share,
            "dividend_share": d,
            "consumption_share": consumption_share,
            "consumption": consumption_share * y,
            "z": z,
            "nonfossil_share": ca.fmax(1 - e / E, 0),  # the smoothing of max(x, 0) lets it dip to -1e-4
            "business_energy_investment": x,
            "energy_use_gtc": E,
            "emissions_gtc": e,
            "net_carbon_efficiency": y / e,
            "output_index": y / y0,
            "productivity_index": a / a0,
            "net_carbon_efficiency_index": y / y0 * pe.initial_emissions / e,
            "fossil_resources_gtc": c,
            "energy_cost_share": energy_share,
            "damage_share": damage,
            "tax_share": tax,
            "total_cost_share": cost,
            "reinvested_share": reinvested,
            "rebate_share": tax - reinvested,
            "tax_usd_per_tc": rate,
            "shadow_price_usd_per_tc": extra_tonne.price / extra_cost.price / tax_per_gtc,
        }

    def cold_options(self, values: dict[str, float]) -> dict[str, Any]:
        """Under reinvestment a large barrier lifts late emissions to the kink at x = 0, which is slow to leave."""
        if not values["tax.reinvest"]:
            return {"mu_init": 1e-4, "bound_push": 1e-4}
        if values["economy.discount_rate"] * self.grid.times[-1] < 14:  # the last years weigh more than 1e-6
            return {"mu_init": 1e-8, "bound_push": 1e-7}
        return {"mu_init": 1e-10, "bound_push": 1e-10}

    def subtitle(self, solution: Solution) -> str:
        return presentation.subtitle(solution)

    def charts(self) -> list[Chart]:
        return presentation.charts(self)

    def figures(self, solution: Solution) -> Findings:
        return presentation.figures(solution)

    def findings(self, solution: Solution, changed: frozenset[str]) -> Findings:
        rows = published_rows(self.settings, solution, changed)
        warnings = early_tax_warnings(self, solution["tax_usd_per_tc"][0])
        return presentation.remarks(solution) + Findings(published=rows, warnings=warnings)

    def baseline(self, solution: Solution) -> dict[str, Any] | None:
        has_policy = solution["tax_share"].any() or self.limits
        return solution.problem.neutral(solution.values).columns if has_policy else None

    def has_local_optima(self, solution: Solution) -> bool:
        return bool(solution["reinvested_share"].any())


def _refuse_inconsistent(settings: Settings) -> None:
    is_refitted = "calibration.niccs_sensitivity" in settings.changed and settings.climate.name.startswith("niccs")
    if is_refitted and settings.calibration.niccs_sensitivity != settings.climate.sensitivity:
        raise InputError("climate.sensitivity replaces calibration.niccs_sensitivity. Give one of them.")
    if settings.energy.initial_nonfossil_capital >= settings.energy.initial_capital:
        raise InputError("energy.initial_nonfossil_capital must be less than energy.initial_capital.")
    if settings.economy.initial_wage >= settings.economy.capital_productivity:
        raise InputError("economy.initial_wage must be less than the first output, economy.capital_productivity.")
