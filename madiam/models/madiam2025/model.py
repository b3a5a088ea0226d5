"""MADIAM from 2025 as the engine takes it: the paper's growth and wages, with its own energy, learning and tax."""

from typing import Any

import casadi as ca

from madiam.climate import add_climate, damage_share
from madiam.control.problem import Solution
from madiam.control.shapes import cies
from madiam.metrics.equations import social_cost_of_carbon
from madiam.model import Model
from madiam.models.madiam import equations as paper
from madiam.models.madiam import numerics
from madiam.models.madiam.joins import add_outputs, maximise_dividends, once_announced, phase_in, wage_warnings
from madiam.models.madiam.presentation import negative_wages
from madiam.models.madiam2025 import equations as eq
from madiam.models.madiam2025 import presentation
from madiam.models.madiam2025.numerics import FULL_STEPS, nonfossil_guess, tie_break
from madiam.policy import add_limits, early_tax_warnings, tax_level, tax_path, tax_source
from madiam.record.charts import Chart
from madiam.record.record import Findings
from madiam.settings import Settings
from madiam.units import C_PER_CO2, CO2_PER_C

FIRST_YEAR = 2025


class Madiam2025(Model):
    """What would a carbon price do from now on? Small firms invest, and take damage and technology as given.

    Args:
        settings: Those of `model=madiam2025`.

    Example:
        >>> madiam.prepare("model=madiam2025").model.title
        'MADIAM from 2025'
    """

    def __init__(self, settings: Settings) -> None:
        super().__init__(
            "MADIAM from 2025",
            settings,
            FIRST_YEAR,
            headline=presentation.HEADLINE,
            peaks_until=presentation.LAST_PEAK_YEAR,
            ipopt=numerics.IPOPT,
        )
        self.roles, self.price_year = presentation.ROLES, FIRST_YEAR
        add_outputs(self, presentation.COLUMNS, self._declare())

    def _declare(self) -> dict[str, Any]:
        t, p, pe, pt = self.t, self.p.economy, self.p.energy, self.p.tax
        n, L0, a0 = eq.population_growth(t, p), p.initial_labour_supply, p.capital_productivity

        log_q, log_a, wage_share = numerics.growth_states(self, -ca.log(L0), a0, p.initial_wage_share)
        e, extracted = numerics.fossil_states(self)
        log_N = self.state("ln experience", 0.0)
        climate = add_climate(self, self.settings, lambda: self.p.forcing.other, hold_start=True)
        self.notes.append(climate.note)

        log_y = paper.log_output(log_q, log_a - ca.log(a0), ca.log(L0), eq.log_labour_growth(t, p))
        y, a, c = ca.exp(log_y), ca.exp(log_a), pe.fossil_resources - extracted
        Y = p.initial_output * y
        gap, E0 = paper.efficiency_gap(a, p, pe), eq.first_energy_use(pe)
        log_E = paper.log_energy_use(E0, log_y, gap, paper.efficiency_gap(a0, p, pe))
        E = ca.exp(log_E)
        s, ke = eq.nonfossil_share(e, E), paper.energy_capital(E, E0, pe) / p.capital_productivity

        price = _price(self)
        sigma, to_business = (self._use_of_revenue(key) for key in ("tax.reinvest", "tax.to_business"))
        sk, sh = numerics.investment_controls(self, *numerics.balanced_growth(self, n))
        fossil_build, E_relative, z, z_before = numerics.fossil_control(
            self, log_E, nonfossil_guess(self, price), ca.log(E0)
        )

        tax = eq.tax_share(price, e, Y)
        gk, ga = paper.capital_growth(sk, p), paper.productivity_growth(sh, p)
        need = paper.investment_need(gk, a * ga, gap, p, pe)
        x = paper.business_investment(need, pt.leverage, sigma, tax, y, ke)
        ie = paper.positive_part(x)
        reinvested = paper.reinvested_share(need, ie, pt.leverage, y, ke)
        refund = to_business * self.take_as_given("revenue to hand back", tax - reinvested, scale=0.01)

        own_damage = damage_share(self, self.settings, climate.warming, climate.warming_rate)
        own_factor = eq.cost_factor(log_N, pe)
        damage = eq.as_firms_see(own_damage, self.take_as_given("damage", own_damage, scale=0.1), p.own_damage)
        factor = eq.as_firms_see(own_factor, self.take_as_given("cost of technology", own_factor), p.own_learning)

        extra_tonne, extra_consumption = self.probe("emissions"), self.probe("consumption")
        energy = eq.energy_share(E, e, c, eq.premium(s, factor, pe), Y, pe)
        cost = energy + damage + tax - refund
        d = numerics.positive_dividends(self, paper.dividend_share(wage_share, sk, sh, cost))
        C = (paper.consumption_share(wage_share, d, tax, reinvested) - refund) * Y + extra_consumption.flow
        total = e + eq.land_emissions(t, self.p.land)

        self.rate(log_q, paper.employment_growth(gk, ga, n))
        self.rate(log_a, ga)
        self.rate(wage_share, paper.wage_share_rate(wage_share, paper.target_wage_share(log_q, cost, p), ga, p))
        self.rate(e, paper.emissions_rate(e, fossil_build, ie, E_relative, p))
        self.rate(extracted, e * C_PER_CO2)
        self.rate(log_N, eq.experience_rate(need, E, fossil_build * ie * E_relative, E0, pe) / ca.exp(log_N))
        climate.drive((total + extra_tonne.flow) * C_PER_CO2)
        add_limits(self, climate.warming, total, has_removal=False)

        maximise_dividends(self, ca.log(d) + log_y, sk, sh, (self.t_start > 0) * (z - z_before))
        self.reward -= tie_break(self, fossil_build * ie, E)
        welfare = self.measure_welfare(self.discount * cies(ca.log(C / p.initial_output), p.risk_aversion))

        return {
            "carbon_price_usd_per_tco2": price,
            "emissions_gtco2": e,
            "total_emissions_gtco2": total,
            "gross_output_tn_usd": Y,
            "consumption_tn_usd": C,
            "employment": ca.exp(log_q),
            "nonfossil_share": s,
            "z": z,
            "scc_usd_per_tco2": social_cost_of_carbon(extra_tonne.social_price, extra_consumption.social_price),
            "revenue_tn_usd": tax * Y,
            "tax_share": tax,
            "rebate_share": tax - reinvested - refund,
            "refund_share": refund,
            "reinvested_share": reinvested,
            "wage_share": wage_share,
            "dividend_share": d,
            "damage_share": own_damage,
            "energy_cost_share": energy,
            "nonfossil_premium_usd_per_tco2": eq.marginal_premium(s, own_factor, pe),
            "nonfossil_cost_index": own_factor,
            "business_energy_investment": x,
            "energy_use_gtco2": E,
            "fossil_resources_gtc": c,
            "productivity_index": a / a0,
            "labour_index": ca.exp(eq.log_labour_growth(t, p)),
            "welfare_to_date": welfare,
        }

    def _use_of_revenue(self, key: str) -> Any:
        return self.parameter(key, self.settings[key], neutral=0.0)

    def cold_options(self, values: dict[str, float]) -> dict[str, Any]:
        return numerics.cold_options(self, values) | ({} if values["tax.reinvest"] else FULL_STEPS)

    def subtitle(self, solution: Solution) -> str:
        return presentation.subtitle(solution)

    def describe_tax(self, solution: Solution) -> tuple[str, float] | None:
        return presentation.describe_tax(solution)

    def charts(self) -> list[Chart]:
        return presentation.charts(self)

    def figures(self, solution: Solution) -> Findings:
        return presentation.figures(solution)

    def findings(self, solution: Solution, changed: frozenset[str]) -> Findings:
        warnings = early_tax_warnings(self, solution["carbon_price_usd_per_tco2"][0]) + wage_warnings(self, solution)
        return presentation.remarks(solution) + Findings(warnings=warnings)

    def baseline(self, solution: Solution) -> dict[str, Any] | None:
        return self.without_policy(solution).columns if solution["tax_share"].any() or self.limits else None

    def doubts(self, solution: Solution) -> list[str]:
        return negative_wages(solution)

    def has_local_optima(self, solution: Solution) -> bool:
        return bool(solution["reinvested_share"].any())


def _price(model: Model) -> Any:
    """In USD of 2025 per tCO2."""
    model.idle_without_policy |= {"tax.leverage", "tax.growth", "tax.growth_until"}
    if (path := tax_path(model)) is not None:
        return once_announced(model, path / CO2_PER_C)
    if tax_source(model):
        level = tax_level(model) / CO2_PER_C
    else:
        level = model.parameter("tax.usd_per_tco2", model.settings.tax.scenario_usd_per_tco2, neutral=0.0)
    return once_announced(model, level * phase_in(model) * eq.price_growth(model.year, model.p.tax))
