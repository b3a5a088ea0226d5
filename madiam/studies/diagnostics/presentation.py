"""The diagnostics as a finding, key figures and charts."""

import pandas as pd

from madiam.record.charts import Chart, Line, Panel
from madiam.record.formatting import counted, listed
from madiam.record.record import Column, Findings, KeyFigure
from madiam.studies.diagnostics.reference import AR6, DIAGNOSTICS, END, PRICE_YEAR, START

KEY_YEAR = 2050
SHARED_SCALE = (0.0, 120.0)  # percent, so that a miss looks the same in every panel
SHORT_LABELS = {path.name: "{} USD {}".format(*path.name[1:].split("_")) for path in DIAGNOSTICS}  # "30 USD growing"
NOTES = [
    "A cut is the share of net CO2 emissions that the price removes, against the same model with no price. Above 100% "
    f"emissions are negative. Prices apply from {START} with no ramp, and stay flat after {END}. Damage is off.",
    "The quartiles are ours, over the runs of Harmsen et al. (2021) with the newest version of 11 to 15 models. Those "
    "models start their prices in 2020. They are no observations: a value inside their range is usual, and not proven.",
]
AR6_NOTE = (
    "The statistics of AR6's categories are ours, from the AR6 Scenarios Database (Byers et al. 2022). Those pathways "
    "start in 2020, so they are five years ahead in 2030."
)


def title(model: str) -> str:
    return f"{model} beside the large assessment models"


def of_cuts(cuts: pd.DataFrame) -> Findings:
    findings, inside = Findings(notes=list(NOTES)), cuts["verdict"] == "inside"
    fitted = cuts["role"] == "fitted"
    findings.add_figure("values_inside", int(inside.sum()), Column("Cuts inside the large models' quartiles", "1"))
    findings.add_figure("values_compared", len(cuts), Column("Cuts that are compared", "1"))
    for price, label, year, cut in cuts[["price", "label", "year", "cut"]].to_numpy():
        findings.add_figure(f"cut_{price}_{year}", cut, Column(f"Cut in {year}, at {label}", "share"))

    findings.answer = [_finding(cuts)]
    if fitted.any():
        findings.warnings.append(
            f"The model was fitted to {cuts['price'][fitted].nunique()} of these prices, so {fitted.sum()} cuts are no "
            f"test. Of the other {(~fitted).sum()}, {(inside & ~fitted).sum()} lie within the quartiles."
        )
    findings.key_headings = ("Their median", "This model", "Against their quartiles")
    for row in cuts[cuts["year"] == KEY_YEAR].to_dict("records"):
        verdict = f"{row['verdict']} {100 * row['lower_quartile']:.0f}-{100 * row['upper_quartile']:.0f}"
        verdict += ", fitted" if row["role"] == "fitted" else ""
        label = f"Cut in {KEY_YEAR}, {SHORT_LABELS[row['price']]}"
        findings.key_figures.append(KeyFigure(label, "share", row["cut"], row["median"], verdict))
    return findings


def _finding(cuts: pd.DataFrame) -> str:
    counts, prices = cuts["verdict"].value_counts(), counted(cuts["price"].nunique(), "standard carbon price")
    for side, how in (("below", "less"), ("above", "more")):
        if counts.get(side, 0) > len(cuts) / 2:
            return (
                f"Under {prices}, this model cuts emissions {how} than most large assessment models: {counts[side]} of "
                f"its {len(cuts)} cuts lie {side} their middle half."
            )
    misses = [f"{counts[side]} {side}" for side in ("below", "above") if side in counts]
    return (
        f"Under {prices}, {counts.get('inside', 0)} of the model's {len(cuts)} emission cuts lie within the middle "
        f"half of the large assessment models{f', with {listed(misses)}' if misses else ''}."
    )


def cuts_chart(model: str, cuts: pd.DataFrame) -> Chart:
    lines = (Line("cut", "This model", 100, markers=True), _large_models(100))
    panels = []
    for price, role in cuts[["price", "role"]].drop_duplicates().to_numpy():
        heading = SHORT_LABELS[price] + (", fitted" if role == "fitted" else "")
        where = {"price": price}
        panels.append(Panel(heading, "CO2 cut (%)", lines, table="diagnostics", where=where, y_range=SHARED_SCALE))
    caption = (
        f"Prices are per tonne of CO2, in US dollars of {PRICE_YEAR}. The dashed line and the band are the median and "
        "the quartiles of the large models (Harmsen et al. 2021)."
    )
    return Chart(title(model), (*panels, _prices_panel(cuts)), caption, columns=2)


def ar6_chart(ar6: pd.DataFrame) -> Chart:
    lines = (Line("value", "This model", markers=True), _large_models(1))
    axes = {"emissions": ("net CO2", "GtCO2/yr"), "gdp": ("GDP loss", "% of the baseline")}
    panels = tuple(
        Panel(
            f"{path.label.partition(',')[0]}: {name}",
            unit,
            lines,
            table="ar6",
            where={"price": path.name, "quantity": role},
        )
        for role, (name, unit) in axes.items()
        for path in AR6
        if ((ar6["price"] == path.name) & (ar6["quantity"] == role)).any()
    )
    return Chart("Under the median prices of IPCC AR6's pathways", panels, AR6_NOTE, columns=2)


def _prices_panel(cuts: pd.DataFrame) -> Panel:
    lines = tuple(
        Line(f"price_{name}_usd_per_tco2", SHORT_LABELS[name].replace(" USD", "")) for name in cuts["price"].unique()
    )
    return Panel("The prices", f"USD of {PRICE_YEAR} per tCO2", lines, log=True)


def _large_models(factor: float) -> Line:
    band = ("lower_quartile", "upper_quartile")
    return Line("median", "Large models", factor, dashed=True, band=band)
