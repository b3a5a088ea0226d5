"""The carbon price of a MADIAM from 2025, and the use of its revenue, in words of three lengths."""

import numpy as np

from madiam.control.problem import Solution
from madiam.models.madiam.presentation import describe_timing, has_tax_path, ramp_years
from madiam.policy import tax_size, tax_start
from madiam.units import CO2_PER_C


def describe(solution: Solution) -> str:
    values, timing = solution.values, describe_timing(solution)
    if growth := _growth(solution):
        until = min(values["tax.growth_until"], solution.years[-1])
        level = _level(solution) * np.exp(values["tax.growth"] * (until - values["tax.ramp_end"]))
        timing += f" and then {growth}, to {level:,.0f} in {until:g}"
    return f"a carbon price of {_size(solution)} in dollars of 2025, {timing}, with {use_of_revenue(solution)}"


def brief(solution: Solution) -> str:
    if has_tax_path(solution):
        return f"a carbon price of {_size(solution)}"
    price, year = f"a price of {_size(solution)}", solution.values["tax.ramp_end"]
    if growth := _growth(solution):
        return f"{price} in {year:g}, {growth} until {min(solution.values['tax.growth_until'], solution.years[-1]):g}"
    return f"{price} from {ramp_years(solution)[1]:g} on"


def title(solution: Solution) -> str:
    words = [f"{_size(solution)} {_growth(solution)}".strip()]
    if (start := tax_start(solution)) > solution.years[0]:
        words.append(f"from {start:g}")
    return ", ".join([*words, use_in_title(solution)])


def use_of_revenue(solution: Solution) -> str:
    sigma, business = solution.values["tax.reinvest"], solution.values["tax.to_business"]
    rest = f"paid {party(solution)}" + (f" and {1 - business:.0%} to households" if 0 < business < 1 else "")
    if sigma:
        return f"up to {sigma:.0%} of the revenue put into non-fossil capacity and the rest {rest}"
    return f"the revenue {rest}"


def use_in_title(solution: Solution) -> str:
    sigma, business = solution.values["tax.reinvest"], solution.values["tax.to_business"]
    if not sigma:
        return f"revenue {party(solution)}"
    return f"{sigma:.0%} reinvested" + (f", the rest {party(solution)}" if business else "")


def party(solution: Solution, way: str = "to") -> str:
    """Who gets what is left of the revenue, or `way="by"` whom a deficit is paid."""
    share = solution.values["tax.to_business"]
    return {0.0: f"{way} households", 1.0: f"{way} business"}.get(share, f"{share:.0%} {way} business")


def _size(solution: Solution) -> str:
    return tax_size(solution, "USD/tCO2")


def _level(solution: Solution) -> float:
    values = solution.values
    return values["tax.usd_per_tco2"] if "tax.usd_per_tco2" in values else values["tax.usd_per_tc"] / CO2_PER_C


def _growth(solution: Solution) -> str:
    values = solution.values
    if not (growth := values.get("tax.growth")) or values["tax.growth_until"] <= values["tax.ramp_end"]:
        return ""
    return f"{'rising' if growth > 0 else 'falling'} {100 * abs(growth):.3g}% a year"
