"""The cap among the instruments, and what a result says of it."""

from typing import Any

import numpy as np

from madiam.account.answer import SPIKE
from madiam.control.grid import ROUNDING
from madiam.control.problem import Solution
from madiam.instruments import Instrument
from madiam.metrics.indicators import Source
from madiam.model import Model
from madiam.models.madiam.presentation import is_on
from madiam.models.madiam2025.small_firms import LAST_SHOWN_YEAR
from madiam.models.madiam2025.tax_text import use_in_title, use_of_revenue
from madiam.record.record import Column, Findings, KeyFigure

IS_ON = "the cap is on"  # a parameter, which the baseline has at 0
PERMITS, PERMIT_PRICE, BANK = "cap_gtco2", "permit_price_usd_per_tco2", "permits_banked_gtco2"
TOO_TIGHT = (
    "The cap may fall faster than emissions can, or stay below zero for longer than storage lasts. It is constant "
    "before its first year and after its last, so begin it at the net emissions of its first year (42.2 in 2025)."
)
PRICE_YEARS, NOTICEABLE = (2030, 2050, 2100), 0.1  # the second in GtCO2
PRICE_UNIT = "USD_2025/tCO2"
LEAST_JUMP = 1.0  # GtCO2/yr
RIPPLE = 0.005  # of the price, from one step to the next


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
        label, price = Column(f"Permit price in {year}", PRICE_UNIT), solution.at(PERMIT_PRICE, year)
        findings.add_figure(f"permit_price_{year}_usd_per_tco2", price, label)
        if year == PRICE_YEARS[1]:
            findings.key_figures.append(KeyFigure(label.label, label.unit, round(price, 3)))  # a slack cap's is noise
    findings.key_figures += _highest_price(solution)
    findings.warnings += _jump(solution)
    findings.notes.append(
        "Revenue is counted when a permit is used. Land use counts towards the cap and pays nothing, so the removal "
        "that offsets it is bought by the state."
    )
    if solution[PERMIT_PRICE][years <= LAST_SHOWN_YEAR].max() < 0.01:
        findings.warnings.append(
            f"The cap binds in no year up to {LAST_SHOWN_YEAR}, so its permits have no price, and it cuts nothing."
        )
        return findings
    if is_on(solution, "tax", "subsidy"):
        findings.answer.append(
            "Where the cap binds it fixes emissions, so a tax or a subsidy mainly lowers the permit price. The carbon "
            "price is that price plus any tax."
        )
    if BANK in solution.columns:
        findings.notes += _ripple(solution)
        bank, excess = solution[BANK], solution["emissions_gtco2"] - solution[PERMITS]
        if (is_drawn := (excess > NOTICEABLE) & (bank > NOTICEABLE) & (years <= LAST_SHOWN_YEAR)).any():
            k = np.where(is_drawn, excess, 0).argmax()
            findings.answer.append(
                f"Banked permits let net emissions pass the cap from {years[is_drawn][0]:g} on, by "
                f"{excess[k]:.1f} GtCO2 in {years[k]:g}. With cap.banking=false each period keeps to its own."
            )
    return findings


def _highest_price(solution: Solution) -> list[KeyFigure]:
    """A cap is dearest where it stops falling, or where the bank runs out. The price of one year would hide that."""
    prices = solution[PERMIT_PRICE][solution.years <= PRICE_YEARS[-1]]
    if prices.max() < max(SPIKE * solution.at(PERMIT_PRICE, PRICE_YEARS[1]), 1):
        return []
    return [KeyFigure(f"Permit price in {solution.years[prices.argmax()]:g}", PRICE_UNIT, prices.max())]


def _ripple(solution: Solution) -> list[str]:
    """An empty bank bounds each interval's sum of emissions, and leaves them free to alternate around the cap."""
    steps = np.diff(np.log(np.maximum(solution[PERMIT_PRICE][solution.years <= LAST_SHOWN_YEAR], 1)))
    turns = (steps[:-1] * steps[1:] < 0) & (np.abs(steps[1:]) > RIPPLE)
    if not (alternates := turns[:-2] & turns[1:-1] & turns[2:]).any():
        return []
    return [
        f"From {solution.years[alternates.argmax() + 1]:g}, with the bank empty, the permit price goes up and down "
        "from step to step. That comes from the time grid, so read its trend."
    ]


def _jump(solution: Solution) -> list[str]:
    """Emissions are a stock's, and cannot jump. Such a cap can be met only because it is checked once a time step."""
    model = solution.problem.model
    start = model.surprise_year or model.grid.first_year
    cap, emissions = (solution.at(name, start) for name in (PERMITS, "emissions_gtco2"))
    if emissions - cap < LEAST_JUMP:
        return []
    return [
        f"The cap starts at {cap:.1f} GtCO2/yr in {start:g}, below net emissions of {emissions:.1f}, which cannot "
        "jump. Firms have one time step to catch up, so the first permit prices and the cost depend on time.step, "
        f"and banking can raise them. Start the cap at {emissions:.1f}."
    ]


def _course(solution: Solution) -> str:
    """The cap's last level and the year from which it holds, or its lowest if it is relaxed again."""
    cap, years = solution[PERMITS], solution.years
    if not (moves := np.flatnonzero(np.abs(cap - cap[-1]) > ROUNDING)).size:
        return f"of {cap[-1]:z.3g} Gt a year"
    last, lowest = (round(level, 9) for level in (cap[-1], cap.min()))
    if lowest < min(cap[0], last) - ROUNDING:
        return f"falling to {lowest:z.3g} Gt a year by {years[cap.argmin()]:g} and then rising to {last:z.3g}"
    return f"{'falling' if last < cap[0] else 'moving'} to {last:z.3g} Gt a year by {years[moves[-1] + 1]:g}"


def _title(solution: Solution) -> str:
    use = "" if is_on(solution, "tax") else f", {use_in_title(solution)}"  # the tax's title has it
    return f"cap {_course(solution)}{use}"


def _describe(solution: Solution) -> str:
    model: Any = solution.problem.model
    start = model.surprise_year or model.grid.first_year
    first = solution.at(PERMITS, start)
    banking = "may be banked" if model.settings.cap.banking else "cannot be banked"
    return (
        f"a cap on net CO2 {_course(solution)}, from {first:z.3g} in {start:g}, whose permits are auctioned and "
        f"{banking}, with {use_of_revenue(solution)}"
    )
