"""MADIAM's carbon tax: its rate over time, and when business learns of it."""

from madiam.control.declaration import Expression
from madiam.control.shapes import ramp
from madiam.errors import InputError
from madiam.model import Model
from madiam.policy import tax_level, tax_path, tax_source


def tax_rate(model: Model) -> Expression:
    """In $/tC at the output of about the year 2000."""
    tax, p = model.settings.tax, model.p.tax
    rate = tax_path(model)
    if rate is None:
        if tax.ramp_end < tax.ramp_start:
            raise InputError(
                f"tax.ramp_end is {tax.ramp_end:g}; it cannot be before tax.ramp_start, {tax.ramp_start:g}."
            )
        level = tax_level(model, 0.0 if tax_source(model) else tax.scenario_usd_per_tc)
        rate = level * ramp(model, p.ramp_start, p.ramp_end)
    if tax.announcement_year is not None:
        years = model.grid.years
        if tax.announcement_year > years[-2]:
            raise InputError(
                f"tax.announcement_year is {tax.announcement_year:g}; the allowed range ends in {years[-2]:g}."
            )
        year = model.surprise_year = float(years[model.grid.intervals_before(tax.announcement_year)])
        model.notes.append(f"Policy comes as a surprise in {year:g}: until then business follows its plan without it.")
        rate = rate * (model.start_year >= year)
    return rate
