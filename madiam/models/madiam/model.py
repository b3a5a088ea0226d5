"""MADIAM as the engine takes it: the `equations`, joined with the `numerics` and with the tax."""

from typing import Any

import casadi as ca
import numpy as np

from madiam.climate import add_climate, damage_share
from madiam.control.problem import Solution
from madiam.errors import InputError
from madiam.instruments import policy_title
from madiam.model import Model
from madiam.models.madiam import equations as eq
from madiam.models.madiam import numerics, presentation, published
from madiam.models.madiam.shared import BusinessModel, Growth, add_outputs, maximise_dividends, once_announced, phase_in
from madiam.plugins import target
from madiam.policy import add_limits, early_tax_warnings, register_tax, tax_level, tax_path, tax_source
from madiam.record.charts import Chart
from madiam.record.record import Findings
from madiam.settings import Settings
from madiam.units import CO2_PER_C
from madiam.welfare import preferences

FIRST_YEAR = 1915


class Madiam(BusinessModel):
    """The model of Barth and Hasselmann, from 1915: one business sector maximises the utility of its dividends.

    Args:
        settings: Those of `model=madiam`.

    Example:
        >>> print(madiam.prepare().model.grid.years[0])
        1915
    """

    def __init__(self, settings: Settings) -> None:
        super().__init__(
            "MADIAM",
            settings,
            FIRST_YEAR,
            headline=presentation.HEADLINE,
            peaks_until=presentation.LAST_SHOWN_YEAR,
        )
        _refuse_inconsistent(settings)
        self.roles, self.tax_basis = presentation.ROLES, presentation.INDEXED
        self.to_start_today = "model=netzero, or tax.ramp_start=2025 tax.ramp_end=2030 tax.announcement_year=2025"
        add_outputs(self, presentation.COLUMNS, self._declare())
        register_tax(self, **presentation.TAX)
        preferences(self)  # society's change no equation here, but the gains are counted by them
        self.apply_parts()

    def _declare(self) -> dict[str, Any]:
        t, p, pe, pt = self.t, self.p.economy, self.p.energy, self.p.tax
        n, L0 = p.population_growth, p.initial_labour_supply
        y0 = a0 = p.capital_productivity  # capital and labour are 1 at the start

        growth = Growth(self, n, p.initial_wage / a0)
        log_q, log_a, wage_share = growth.log_q, growth.log_a, growth.wage_share
        e, extracted = numerics.fossil_states(self)
        start = "zero" if self.settings.climate.name.startswith("niccs") else "spun_up"
        has_forcing = target(self.settings.climate).HAS_FORCING
        forcing = (lambda: self.define("other forcing", 0.0)) if has_forcing else None
        climate = add_climate(self, self.settings, forcing, start=start)
        self.notes.append(climate.note)

        log_y = eq.log_output(log_q, log_a, ca.log(L0), n * t)
        y, a, c = ca.exp(log_y), ca.exp(log_a), pe.fossil_resources - extracted
        gap, E0 = eq.efficiency_gap(a, p, pe), eq.first_energy_use(pe)
        log_E = eq.log_energy_use(E0, log_y - ca.log(y0), gap, eq.efficiency_gap(a0, p, pe))
        E = ca.exp(log_E)
        ke = eq.energy_capital(E, E0, pe)

        rate = _tax_rate(self)
        sigma = self.parameter("tax.reinvest", self.settings.tax.reinvest, neutral=0.0)
        gk, ga = growth.invest()
        z_guess = numerics.nonfossil_guess(self, (1 - sigma) * rate)
        fossil_build, E_relative, z, z_before = numerics.fossil_control(self, log_E, z_guess)

        need = eq.investment_need(gk, a * ga, gap, p, pe)
        x = eq.business_investment(need, pt.leverage, sigma, eq.tax_share(rate, e, pt.conversion, y0), y, ke)
        ie = eq.positive_part(x)
        reinvested = eq.reinvested_share(need, ie, pt.leverage, y, ke)

        # Its output has no dollars, so parts get none of the quantities that are counted in them.
        self.define("emissions", CO2_PER_C * e)
        emitted, natural = e + self.added("emissions") / CO2_PER_C, self.define("natural emissions", 0.0) / CO2_PER_C
        self.define("warming", climate.warming, fixed=True)
        damage = self.define("damage", damage_share(self, self.settings, climate.warming, climate.warming_rate))
        extra_tonne, extra_cost = self.probe("emissions"), self.probe("cost")
        energy, tax = eq.energy_share(E, e, c, y, pe), eq.tax_share(rate, emitted, pt.conversion, y0)
        cost = energy + damage + tax + extra_cost.flow
        d = growth.dividends(cost)
        consumption_share = eq.consumption_share(wage_share, d, tax, reinvested)

        self.rate(e, eq.emissions_rate(e, fossil_build * ie * E_relative, p))
        self.rate(extracted, e)
        climate.drive(emitted + natural + extra_tonne.flow)
        add_limits(self, climate.warming, CO2_PER_C * emitted, has_removal=bool(self.part_names))

        self.define("utility", ca.log(consumption_share) + log_y)
        maximise_dividends(self, growth, ca.log(d) + log_y, z - z_before)

        return {
            "output": y,
            "gdp": (1 - energy - damage) * y,
            "productivity": a,
            "labour_supply": L0 * ca.exp(n * t),
            "employment": ca.exp(log_q),
            "wage_share": wage_share,
            "dividend_share": d,
            "consumption_share": consumption_share,
            "consumption": consumption_share * y,
            "z": z,
            "nonfossil_share": eq.nonfossil_share(e, E),
            "business_energy_investment": x,
            "energy_use_gtc": E,
            "emissions_gtc": emitted,
            "net_carbon_efficiency": y / e,
            "output_index": y / y0,
            "productivity_index": a / a0,
            "net_carbon_efficiency_index": y / y0 * pe.initial_emissions / e,
            "fossil_resources_gtc": c,
            "energy_cost_share": energy,
            "damage_share": damage,
            "tax_share": tax,
            "total_cost_share": cost,
            "reinvested_share": reinvested,
            "rebate_share": tax - reinvested,
            "tax_usd_per_tc": rate,
            "shadow_price_usd_per_tc": extra_tonne.price / extra_cost.price / eq.tax_share(1, 1, pt.conversion, y0),
        }

    def cold_options(self, values: dict[str, float]) -> dict[str, Any]:
        return numerics.cold_options(self, values)

    def other_guesses(self, values: dict[str, float], paths: dict[str, np.ndarray]) -> list[dict[str, np.ndarray]]:
        return numerics.slow_switches(self, values, paths)

    def subtitle(self, solution: Solution) -> str:
        title = policy_title(solution) or "no tax"
        return title if solution["damage_share"].any() else f"{title}, no damage"

    def charts(self) -> list[Chart]:
        return presentation.charts(self)

    def figures(self, solution: Solution) -> Findings:
        return presentation.figures(solution)

    def findings(self, solution: Solution, changed: frozenset[str]) -> Findings:
        rows = published.published_rows(self.settings, solution, changed)
        warnings = early_tax_warnings(self, solution["tax_usd_per_tc"][0])
        findings = Findings(notes=presentation.cost_notes(solution)) + presentation.remarks(solution)
        findings += Findings(published=rows, warnings=warnings) + super().findings(solution, changed)
        findings.add_column("carbon_price_usd_per_tco2", presentation.price_paid(solution), presentation.PRICE_PAID)
        return findings

    def default_unknowns(self) -> list[str]:
        return list(published.FITTED_PARAMETERS)

    def default_targets(self, solution: Solution) -> tuple[dict[str, float], str]:
        return published.calibration_targets(solution)

    def smooth_figures(self, solution: Solution) -> dict[str, float]:
        return {"switch_year": presentation.smooth_switch_year(solution)}


def _tax_rate(model: Model) -> Any:
    """In USD/tC at the output of about the year 2000."""
    rate = tax_path(model)
    if rate is None:
        rate = tax_level(model, 0.0 if tax_source(model) else model.settings.tax.scenario_usd_per_tc) * phase_in(model)
    model.idle_without_policy.add("tax.leverage")
    return once_announced(model, rate)


def _refuse_inconsistent(settings: Settings) -> None:
    is_refitted = "calibration.niccs_sensitivity" in settings.changed and settings.climate.name.startswith("niccs")
    if is_refitted and settings.calibration.niccs_sensitivity != settings.climate.sensitivity:
        raise InputError("climate.sensitivity replaces calibration.niccs_sensitivity. Give one of them.")
    if settings.energy.initial_nonfossil_capital >= settings.energy.initial_capital:
        raise InputError("energy.initial_nonfossil_capital must be less than energy.initial_capital.")
    if settings.economy.initial_wage >= settings.economy.capital_productivity:
        raise InputError("economy.initial_wage must be less than the first output, economy.capital_productivity.")
