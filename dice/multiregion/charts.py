"""The charts of a regional run: who gains and who pays, then the world, then each region."""

from collections.abc import Sequence
from typing import Any

from dice.multiregion import presentation
from dice.multiregion.presentation import BASELINE_EMISSIONS, EMISSIONS, PRICE, SCC, gain_column, last_year
from dice.multiregion.welfare import UNTIL
from dice.presentation import losses
from madiam import Chart, Line, Panel

ACROSS, ROWS = 3, 6  # in a chart of the regions


def bars(title: str, axis: str, lines: Sequence[Line], table: str = "gains", **options: Any) -> Panel:
    return Panel(title, axis, tuple(lines), "bars", table, "name", "", **options)


def gains(model: Any, remark: str = "") -> Chart:
    lines = [Line(gain_column(until), f"Until {last_year(model, until):g}") for until in (UNTIL[-1], UNTIL[0])]
    caption = (
        f"A gain is the share of its {model.LIVES_ON} with no policy, in every year from {model.grid.first_year:g} on, "
        f"that a region values as much as this run. {remark}"
    )
    panel = bars("Against no policy", f"Welfare gain (% of {model.LIVES_ON})", lines)
    return Chart("Who gains and who pays", (panel,), caption.strip())


def world_and_regions(model: Any, last: float, scc_label: str, in_baseline: Sequence[Line] = ()) -> list[Chart]:
    """`in_baseline` are the lines beside each region's emissions in a run with no policy."""

    def panel(title: str, y_label: str, *lines: Line, **options: Any) -> Panel:
        return Panel(title, y_label, lines, x_max=min(last, model.peaks_until), **options)

    limit, prices = model.settings.limits.warming, f"{model.price_basis} USD/tCO2".strip()
    warming, marks = Line("warming_k", "Warming"), {} if limit is None else {"Limit": limit}
    world = (
        panel("CO2 emissions", "GtCO2/yr", Line("emissions_gtco2", "Emissions")),
        panel("Warming", f"K since {model.warming_since}", warming, marks=marks),
        panel("Prices", prices, Line(PRICE, "Carbon price, mean of the regions"), Line(SCC, scc_label)),
        panel("Losses", "% of gross output", *losses(model)),
    )
    with_policy = Line(BASELINE_EMISSIONS, "Baseline", dashed=True), Line(PRICE, "Price", right_axis=True)
    lines = [Line(EMISSIONS, "Emissions"), *(in_baseline if model.policy == "none" else with_policy)]
    right = prices if lines[1:] else ""
    small = [
        panel(title, "GtCO2/yr", *lines, table="regions", where={"region": name}, right_label=right)
        for name, title in zip(model.players, presentation.marked_titles(model), strict=True)
    ]
    pages = [tuple(small[i : i + ACROSS * ROWS]) for i in range(0, len(small), ACROSS * ROWS)]
    titles = ["The regions", *["The regions, continued"] * (len(pages) - 1)]
    regions = [Chart(title, page, columns=min(ACROSS, len(small))) for title, page in zip(titles, pages, strict=True)]
    return [Chart("The world", world, columns=2), *regions]
