"""Which of a model's columns is its warming, its consumption and so on. Studies ask here, and guess at no name."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from madiam.errors import InputError
from madiam.metrics.indicators import IndicatorInputs, Source
from madiam.units import CO2_PER_C

# A role that a model leaves unset goes to the first of these that it has.
USUAL = {
    "emissions": (Source("emissions_gtco2"), Source("emissions_gtc", CO2_PER_C)),
    "output": (Source("output", index=True), Source("gross_output_tn_usd")),
    "gdp": (Source("gdp_tn_usd"), Source("net_output_tn_usd"), Source("gdp", index=True)),
    "removal": (Source("removal_gtco2"),),
    "stranded": (Source("stranded_tn_usd"),),
    "carbon_price": (Source("carbon_price_usd_per_tco2"),),
    "warming": (Source("warming_k"),),
    "consumption": (Source("consumption", index=True), Source("consumption_tn_usd")),
    "damage": (Source("damage_share"),),
    "cost": (Source("abatement_cost_share"), Source("energy_cost_share")),
    "abatement": (Source("abatement"), Source("nonfossil_share")),
    "abatement_cap": (Source("abatement_cap"),),
    "social_cost": (Source("scc_usd_per_tco2"), Source("shadow_price_usd_per_tc", 1 / CO2_PER_C)),
    "marginal_welfare": (Source("welfare_per_tn_usd"),),
    "wages": (Source("wage_share"),),
    "dividends": (Source("dividend_share"),),
    "rebate": (Source("rebate_share"),),
}
USUAL_PRICE_FIGURES = ("scc_2025_usd_per_tco2", "shadow_price_2020_usd_per_tc")


@dataclass(frozen=True)
class Roles(IndicatorInputs):
    """Tell the studies what a model's columns mean. Set it as `model.roles`.

    Each role is a `Source`: a column, and the factor that converts it to the unit below. A role that is left out
    goes to the column that has it in the shipped models, such as `warming_k`, if the model has one of that name.

    Attributes:
        emissions, covered_emissions: All CO2, and the part that pays the price, in GtCO2/yr.
        removal: The CO2 that is taken from the air, in GtCO2/yr. `emissions` are net of it.
        output, consumption: Gross output and consumption, in trillion USD/yr or as an index.
        gdp: Output net of damage and of energy or abatement costs, in the same unit.
        stranded: The capital that is retired early, in trillion USD/yr.
        population, energy: In billions and in EJ/yr, or as an index.
        warming: In K.
        damage, wages, dividends: As shares of output.
        cost: That of abatement or of energy, with all that parts add to it, as a share of output.
        revenue_share, rebate: Tax revenue, and the part of it that households get, as shares of output.
        abatement: The share of emissions, or of energy, that is free of carbon.
        abatement_cap: The most that this share can be.
        carbon_price, social_cost: What a tonne costs its emitter, and the harm that it does, in USD/tCO2.
        tax: The price that is levied, in USD/tCO2, where that is not `carbon_price`.
        employment: As a share of labour supply.
        welfare: The discounted CIES utility of consumption over first output, from the first year to the current one.
        marginal_welfare: The objective gained per trillion USD of consumption.
        price_figure: The name of the figure that stands for the price of carbon in an ensemble or a tornado.
        shown_until: The last year that the indicators' charts show.

    Example:
        >>> model.output("temp", x, "Warming", "K")
        >>> model.roles = madiam.Roles(warming=madiam.Source("temp"))
    """

    warming: Source | None = None
    consumption: Source | None = None
    employment: Source | None = None
    tax: Source | None = None
    welfare: Source | None = None
    damage: Source | None = None
    abatement: Source | None = None
    social_cost: Source | None = None
    marginal_welfare: Source | None = None
    wages: Source | None = None
    dividends: Source | None = None
    rebate: Source | None = None
    price_figure: str | None = None
    abatement_cap: Source | None = None
    gdp: Source | None = None
    removal: Source | None = None
    stranded: Source | None = None
    cost: Source | None = None

    def completed(self, columns: Collection[str]) -> "Roles":
        """For studies: with the usual columns in the roles that are unset."""
        for role, source in vars(self).items():
            if isinstance(source, Source) and source.column not in columns:
                raise InputError(
                    f"The model gives the role {role} to {source.column}, which is not one of its outputs."
                )
        usual = {role: next((s for s in sources if s.column in columns), None) for role, sources in USUAL.items()}
        return replace(self, **{role: getattr(self, role) or source for role, source in usual.items()})  # type: ignore[arg-type]

    def __getitem__(self, role: str) -> Source:
        if (source := getattr(self, role)) is None:
            raise InputError(f"This needs the role {role}, which the model has not. Set it in model.roles.")
        return source

    def columns(self, *roles: str) -> list[str]:
        """For studies: the columns of those of these roles that are set."""
        return [self[role].column for role in roles if getattr(self, role)]

    def lacking(self, *roles: str) -> str:
        """For studies: a sentence that names those of these roles that are unset, or nothing if all are set."""
        missing = [role for role in roles if getattr(self, role) is None]
        return f"Its model.roles has no {', '.join(missing)}." if missing else ""

    def price_figures(self, figures: Collection[str]) -> list[str]:
        """For studies: which of these figures stand for the price of carbon."""
        return [name for name in ([self.price_figure] if self.price_figure else USUAL_PRICE_FIGURES) if name in figures]
