"""A subsidy for non-fossil energy. It is phased in with the ramp of the tax."""

from typing import Any

from madiam.control.problem import Solution
from madiam.instruments import Instrument
from madiam.metrics.indicators import Source
from madiam.model import Model
from madiam.models.madiam.presentation import describe_ramp, is_on, ramp_years
from madiam.models.madiam.shared import once_announced, phase_in
from madiam.models.madiam2025.tax_text import party

LEVEL, HIGHEST = "subsidy.usd_per_tco2", 3000.0
TOO_HIGH = "A subsidy above the cost of energy can make it pay to waste energy without end. Try a lower one."


def add_subsidy(model: Model) -> Any:
    """The subsidy in USD per tonne of CO2 that fossil energy would emit, as an expression of time."""
    model.register(
        Instrument(
            "subsidy",
            (LEVEL,),
            describe=_describe,
            brief=lambda solution: f"a {_title(solution)} for non-fossil energy",
            title=lambda solution: _title(solution) + _payer_in_title(solution),
            start=lambda solution: ramp_years(solution)[0],
            revenue=Source("subsidy_tn_usd", -1.0),
            level=LEVEL,
            unit="USD/tCO2",
            highest=HIGHEST,
            shape=("tax.ramp_start", "tax.ramp_end", "tax.to_business"),
        )
    )
    return once_announced(model, model.parameter(LEVEL, model.settings[LEVEL], neutral=0.0) * phase_in(model))


def _title(solution: Solution) -> str:
    return f"subsidy of {solution.values[LEVEL]:.4g} USD/tCO2"


def _payer_in_title(solution: Solution) -> str:
    """The title of a tax or a cap names the use of revenue, which says the same."""
    is_plain = solution.values["tax.to_business"] == 1 or is_on(solution, "tax", "cap")
    return "" if is_plain else f", paid for {party(solution, 'by')}"


def _describe(solution: Solution) -> str:
    timing, payer = describe_ramp(solution), party(solution, "by")
    return f"a {_title(solution)} for all non-fossil energy, {timing} and paid for {payer}"
