"""The cap among the instruments, and what a result says of it."""

from typing import Any

import numpy as np

from madiam.control.grid import ROUNDING
from madiam.control.problem import Solution
from madiam.instruments import Instrument
from madiam.metrics.indicators import Source
from madiam.model import Model
from madiam.models.madiam.presentation import is_on
from madiam.models.madiam2025.small_firms import LAST_SHOWN_YEAR, in_year
from madiam.models.madiam2025.tax_text import use_in_title, use_of_revenue
from madiam.record.record import Column, Findings, KeyFigure

IS_ON = "the cap is on"  # a parameter, which the baseline has at 0
PERMITS, PERMIT_PRICE, BANK = "cap_gtco2", "permit_price_usd_per_tco2", "permits_banked_gtco2"
TOO_TIGHT = (
    "The cap may fall faster than emissions can, or stay below zero for longer than storage lasts. It is constant "
    "before its first year and after its last, so begin it at the net emissions of its first year (42.2 in 2025)."
)
PRICE_YEARS, NOTICEABLE = (2030, 2050, 2100), 0.1  # the second in GtCO2


def register_cap(model: Model) -> None:
    model.register(
        Instrument(
            "cap",
            (IS_ON,),
            describe=_describe,
            brief=lambda solution: f"a cap on net CO2 {_course(solution)}",
            title=_title,
            revenue=Source("revenue_tn_usd"),
            unit="GtCO2/yr",
            path=("cap.years", "cap.gtco2"),
            sources=("cap.gtco2", "cap.file"),
            shape=("cap.banking", "tax.reinvest", "tax.to_business", "tax.leverage"),
        )
    )


def cap_findings(solution: Solution) -> Findings:
    findings, years = Findings(), solution.years
    if not solution.values[IS_ON]:
        return findings
    for year in PRICE_YEARS:
        label, price = Column(f"Permit price in {year}", "USD_2025/tCO2"), in_year(solution, PERMIT_PRICE, year)
        findings.add_figure(f"permit_price_{year}_usd_per_tco2", price, label)
    year = PRICE_YEARS[1]
    findings.key_figures.append(
        KeyFigure(f"Permit price in {year}", "USD_2025/tCO2", in_year(solution, PERMIT_PRICE, year))
    )
    if solution[PERMIT_PRICE][years <= LAST_SHOWN_YEAR].max() < 0.01:
        findings.notes.append(f"The cap binds in no year up to {LAST_SHOWN_YEAR}, so its permits have no price.")
    elif BANK in solution.columns:
        bank, excess = solution[BANK], solution["emissions_gtco2"] - solution[PERMITS]
        if (is_drawn := (excess > NOTICEABLE) & (bank > NOTICEABLE) & (years <= LAST_SHOWN_YEAR)).any():
            k = np.where(is_drawn, excess, 0).argmax()
            findings.answer.append(
                f"Banked permits let net emissions pass the cap from {years[is_drawn][0]:g} on, by "
                f"{excess[k]:.1f} GtCO2 in {years[k]:g}. With cap.banking=false each period keeps to its own."
            )
    return findings


def _course(solution: Solution) -> str:
    """The cap's last level, and the year from which it holds."""
    cap = solution[PERMITS]
    if not (moves := np.flatnonzero(np.abs(cap - cap[-1]) > ROUNDING)).size:
        return f"of {cap[-1]:z.3g} Gt a year"
    verb = "falling" if cap[-1] < cap[0] else "moving"
    return f"{verb} to {round(cap[-1], 9):z.3g} Gt a year by {solution.years[moves[-1] + 1]:g}"


def _title(solution: Solution) -> str:
    use = "" if is_on(solution, "tax") else f", {use_in_title(solution)}"  # the tax's title has it
    return f"cap {_course(solution)}{use}"


def _describe(solution: Solution) -> str:
    model: Any = solution.problem.model
    start = model.surprise_year or model.grid.first_year
    first = np.interp(start, solution.years, solution[PERMITS])
    banking = "may be banked" if model.settings.cap.banking else "cannot be banked"
    return (
        f"a cap on net CO2 {_course(solution)}, from {first:z.3g} in {start:g}, whose permits are auctioned and "
        f"{banking}, with {use_of_revenue(solution)}"
    )
