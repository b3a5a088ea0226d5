"""The regional model's own columns, figures, notes and charts, beside those that all regional models have."""

from dataclasses import replace
from typing import Any

from dice import presentation as dice
from dice.multiregion import charts as shared_charts
from dice.multiregion import presentation as shared
from dice.multiregion.charts import bars
from dice.multiregion.presentation import EMISSIONS, LAND, PRICE, SCC, TAX, UNABATED, YEAR, by_region, in_year
from dice.multiregion.welfare import UNTIL
from dice.regional import burdens
from dice.regional.equations import KNOT_YEARS
from dice.regional.sharing import ALLOCATIONS
from madiam import Chart, Column, Findings, Line, Roles, Solution, Source

HEADLINE = ("emissions_gtco2", "warming_k", "damage_share", PRICE)
LAST_YEAR = 2150  # that is shown
DAMAGE_YEAR, SCC_YEARS = 2100, (2025, 2030)
NOTICEABLE = 0.5  # GtCO2/yr
BASELINE = "The baseline is scenario=base. It holds today's policies, and any carbon price comes on top of them."
PERMITS = {
    "grandfathering": "grandfathered permits",
    "per_head": "equal permits per head",
    "convergence": "converging permits",
    "ability_to_pay": "permits by ability to pay",
}
ROLES = Roles(
    emissions=Source("emissions_gtco2"),
    covered_emissions=Source(EMISSIONS),
    output=Source("gross_output_tn_usd"),
    gdp=Source("gdp_tn_usd"),
    consumption=Source("gdp_tn_usd"),  # a fixed share of it is consumed, and that share cancels
    population=Source("population_millions", 1e-3),
    carbon_price=Source(PRICE),
    warming=Source("warming_k"),
    welfare=Source("welfare_to_date"),
    price_figure=f"scc_{YEAR}_usd_per_tco2",
    shown_until=LAST_YEAR,
)


def add_outputs(model: Any, regional: dict[str, Any], world: dict[str, Any]) -> None:
    basis, flow, usual = f"{model.price_basis} dollars", "trillion USD/yr", dice.columns(model.price_year, False)
    gdp = ("GDP|PPP" if model.price_basis == "PPP" else "GDP|MER", f"billion USD_{model.price_year}/yr", 1e3)
    columns = {
        "emissions_gtco2": usual["emissions_gtco2"],
        EMISSIONS: replace(usual[EMISSIONS], label="Net fossil emissions"),
        LAND: usual[LAND],
        UNABATED: Column("Emissions before abatement, with land use", "GtCO2/yr"),
        "abatement": Column("Share of fossil emissions abated", "share"),
        PRICE: replace(usual[PRICE], label=f"Carbon price, {basis}"),
        **({} if model.tax is None else {TAX: Column(f"Carbon tax, {basis}", "USD/tCO2")}),
        SCC: Column(f"Social cost of CO2, {basis}", "USD/tCO2"),
        "population_millions": usual["population_millions"],
        "gross_output_tn_usd": Column(f"Gross output, {basis}", flow),
        "gdp_tn_usd": Column(f"GDP net of damage and abatement, {basis}", flow, gdp),
        "damage_share": Column(f"Climate damage since {YEAR}", "share"),
        "abatement_cost_share": usual["abatement_cost_share"],
        "welfare_per_tn_usd": Column(f"Welfare gained per trillion {basis}", "1/trillion USD"),
        "welfare_to_date": Column("The world's welfare so far", "1"),
    }
    shared.add_outputs(model, columns, regional, world, tax_weights=UNABATED)
    model.regional_columns[UNABATED] = Column("Fossil emissions before abatement", "GtCO2/yr")


def figures(model: Any, solution: Solution) -> Findings:
    findings = Findings()
    for year in model.scc_years:
        label = Column(f"SCC in {year}, {model.price_basis} dollars", "USD/tCO2")
        findings.add_figure(f"scc_{year}_usd_per_tco2", solution.at(SCC, year), label)
    return findings + shared.figures(model, solution) + burdens.figures(model, solution)


def findings(model: Any, solution: Solution, baseline: Solution) -> Findings:
    flows, basis = burdens.yearly_flows(model, solution), f"{model.price_basis} dollars"
    Z = model.transfers(solution, flows).T
    ours, theirs = (by_region(model, run, "gdp_tn_usd") for run in (solution, baseline))
    change = Column("Income with transfers, against the baseline", "%")
    paths, overview = {"income_change_percent": (change, 100 * ((ours + Z) / theirs - 1))}, {}
    totals = Findings()
    if model.allocation != "none":
        permits = burdens.permits(model, solution, flows, model.allocation).T
        paths["permits_gtco2"] = Column("Permits", "GtCO2/yr"), permits
        paths["transfer_tn_usd"] = Column(f"Transfer received, {basis}", "trillion USD/yr"), Z
        for name in ("permits_gtco2", "transfer_tn_usd"):
            totals.add_column(name, paths[name][1].sum(axis=0).round(12), paths[name][0])
        for year in burdens.TRANSFER_YEARS:
            label = Column(f"Transfer received in {year}, {basis}", "billion USD/yr")
            overview[f"transfer_{year}_bn_usd"] = label, 1e3 * in_year(solution, Z, year)
    damage = in_year(solution, by_region(model, solution, "damage_share"), DAMAGE_YEAR)
    overview[f"damage_{DAMAGE_YEAR}_percent"] = Column(f"Damage in {DAMAGE_YEAR}", "% of gross output"), 100 * damage
    remarks = Findings(warnings=_rebound(model, solution) + _cool_ssp3(model), notes=_notes(model))
    return shared.tables(model, solution, baseline, paths, overview) + totals + remarks


def _rebound(model: Any, solution: Solution) -> list[str]:
    end, (_, gamma, late) = KNOT_YEARS[-1], model.intensity_growth(model.settings.emissions)
    later = solution["emissions_gtco2"][(end <= solution.years) & (solution.years <= LAST_YEAR)]
    if gamma >= late or (rise := (later - later[:1]).max(initial=0)) < NOTICEABLE:
        return []
    return [
        f"Emissions rise again after {end}, by {rise:.1f} GtCO2/yr. The pathway ends there, and the fall in carbon "
        f"intensity slows from {-gamma:.1%} to {-late:.1%} a year. Set emissions.late_intensity_growth to change that."
    ]


def _cool_ssp3(model: Any) -> list[str]:
    own = (model.settings[key] for key in ("emissions.intensity_growth", "drivers.file", "regions.file"))
    if model.settings.regions.ssp != 3 or any(value is not None for value in own):
        return []
    return [
        "SSP3 emits and warms a little less than SSP2 here, so it is no high-warming case. Its carbon intensity is "
        "fitted to the CO2 of 2100 alone, and its higher emissions of other gases are left out."
    ]


def _notes(model: Any) -> list[str]:
    if model.price_basis == "PPP":
        money = (
            "Money is at purchasing power parity (PPP), so poor regions' damage counts for more. Abatement costs were "
            "fitted to market prices, and are understated there. regions.money=market is the default."
        )
    else:
        money = (
            "Money is at market exchange rates, with today's price levels, which understates poor regions' later "
            "incomes. The kind of dollar matters: try regions.money=ppp."
        )
    notes = [
        "This is our own model, and no published one. It has no capital and no trade in goods or fuels, so no leakage "
        "and no lost fuel exports.",
        money,
        "The social cost of carbon (SCC) is the harm that a tonne of CO2 alone does to the world. A chosen price can "
        "lie above it, since other forcing falls with fossil CO2 at no cost, and since a limit has its own price. "
        "Late prices and SCCs are too low by the damage after the run's end: by default, a tenth in 2150.",
    ]
    if "temperature_coefficient" in model.settings.damage:
        notes.append(
            f"Damage is the effect of local warming since {YEAR} on the level of output (Kalkuhl and Wenz 2020). It "
            "omits sea level, deaths, tipping points and effects on growth."
        )
    else:
        notes.append(f"Every region loses the same share of output, counted from {YEAR}.")
    if model.quintile_shares is None:
        notes.append("The regions have no gini, so there are no income quintiles.")
    return notes


def charts(model: Any) -> list[Chart]:
    others = shared_charts.world_and_regions(model, LAST_YEAR, "Social cost of CO2")
    if model.policy == "none":
        line, axis = Line(f"damage_{DAMAGE_YEAR}_percent", "Damage"), "% of gross output"
        panel = bars(f"Damage in {DAMAGE_YEAR} from warming since {YEAR}", axis, [line])
        return [Chart("Who is harmed", (panel,)), *others]
    gain = shared.gain_label(model, UNTIL[-1])
    axis, first = f"{gain.label} ({gain.unit})", [shared_charts.gains(model)]
    if model.policy == "cooperative":
        lines = [Line(f"gain_{rule}_percent", words) for rule, words in ALLOCATIONS.items()]
        caption = "Emissions and the price are the same under every rule. Only the transfers among regions differ."
        first.append(Chart("How should permits be shared?", (bars("Each rule", axis, lines, "permits"),), caption))
    if model.quintile_shares is not None:
        refunds = ("Refund in proportion to income", "Equal refund per head")
        lines = [Line(column, words) for column, words in zip(burdens.REFUNDS, refunds, strict=True)]
        ends = (burdens.RANKS[0], burdens.RANKS[-1])
        panels = tuple(bars(f"The {end} fifth", axis, lines, "quintiles", where={"quintile": end}) for end in ends)
        caption = "Each region hands its carbon revenue back to its own people. quintiles.csv has all five quintiles."
        first.append(Chart("Rich and poor", panels, caption, columns=2))
    return [*first, *others]
