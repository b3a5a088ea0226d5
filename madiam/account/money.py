"""Every sum of money in a result states its price year, or the result says that this is unknown."""

import re
from dataclasses import replace

from madiam.model import Model
from madiam.record.charts import Panel
from madiam.record.record import Findings

UNDATED = re.compile(r"USD(?!_| of \d)")


def with_price_year(model: Model, findings: Findings) -> Findings:
    """USD becomes USD_2010 in units, and "USD of 2010" on axes."""
    year = model.price_year
    if year is None:
        has_money = any(UNDATED.search(column.unit) for column in findings.labels.values())
        unknown = Findings(notes=["The price year of this model's dollars is unknown."])
        return findings + unknown if has_money and not model.explains_dollars and not model.tax_basis else findings
    own_year, instruments = model.own_price_year or year, model.instruments.values()

    def dated(unit: str, name: str = "") -> str:
        is_setting = name in model.parameters and not any(one.owns(name) for one in instruments)
        return UNDATED.sub(f"USD_{own_year if is_setting else year}", unit)

    def axis(text: str) -> str:
        text = UNDATED.sub(f"USD of {year}", text).replace(f"USD_{year}", f"USD of {year}")
        return text.replace(f"{year}/t", f"{year} per t")

    def on_axes(panel: Panel) -> Panel:
        return replace(
            panel, y_label=axis(panel.y_label), x_label=axis(panel.x_label), right_label=axis(panel.right_label)
        )

    basis = f", at {model.price_basis} exchange rates" if model.price_basis else ""
    note = f"Money is in US dollars of {year}{basis}, written USD_{year}."
    if own_year != year:
        note += (
            f" It is converted from the model's dollars of {own_year} by the US GDP deflator, and a tax is read in "
            f"dollars of {year}. Other settings stay in dollars of {own_year}."
        )
    return replace(
        findings,
        labels={name: replace(column, unit=dated(column.unit, name)) for name, column in findings.labels.items()},
        key_figures=[replace(row, unit=dated(row.unit)) for row in findings.key_figures],
        published=[replace(row, unit=dated(row.unit)) for row in findings.published],
        charts=[replace(chart, panels=tuple(map(on_axes, chart.panels))) for chart in findings.charts],
        notes=[*findings.notes, note],
    )
