"""What a market's result opens with: its question, its finding, and its key figures."""

from collections.abc import Mapping

from madiam.models.power.accounts import LABELS, totals
from madiam.models.power.equations import Equilibrium, Market
from madiam.models.power.tables import MARGINAL
from madiam.record.formatting import with_unit
from madiam.record.record import Findings, KeyFigure

Totals = Mapping[str, float | None]

DEMAND, PRICE, ALLOWANCE = "industry_demand_mw", "industry_price_eur_per_mwh", "allowance_price_eur_per_t"
SURPLUS, OTHERS = "industry_surplus_bn_eur", "other_price_eur_per_mwh"
UNPRICED = "the market with no carbon price"
NOTICEABLE = 0.0005  # a smaller change is shown as none
KEY_FIGURES = {
    DEMAND: "Industry's demand for electricity",
    SURPLUS: "Industry's consumer surplus",
    PRICE: "Price that industry pays",
    OTHERS: "Price that other consumers pay",
    ALLOWANCE: "Price of a CO2 allowance",
    "emissions_mt": "Emissions of power plants",
    "welfare_bn_eur": "Welfare, before climate damage",
}
INDUSTRY = "Industry is the electricity-intensive consumers, whose load is the same all year."
RULES = (
    "The market does not settle which plants are reserved for industry. "
    "It may get those with the lowest full cost (cheapest), those with the highest (dearest), "
    "or the same slice of each (pro_rata)."
)
OPPOSITE = "Its surplus moves the other way, because its price falls in some zones and rises in others."
ZONES = {"Merchtem", "Gramme", "Krimpen", "Maastricht", "Zwolle"}
PLACES = "Merchtem and Gramme are Belgium's zones, and Krimpen, Maastricht and Zwolle those of the Netherlands."


def question(market: Market) -> str:
    if market.has_contracts:
        return "Do contracts at average cost keep industry from cutting its demand?"
    if has_carbon_price(market):
        return "What does a price on CO2 do to electricity prices and to industry?"
    return "What does electricity cost with no price on CO2?"


def has_carbon_price(market: Market) -> bool:
    return market.cap is not None or market.tax > 0


def who_is_who(market: Market) -> list[str]:
    places, rules = [PLACES] if set(market.zones) >= ZONES else [], [RULES] if market.has_contracts else []
    return [INDUSTRY, *places, *rules]


def answer(reported: Equilibrium, alternatives: Mapping[str, Equilibrium]) -> Findings:
    """Contracts are compared with marginal prices, and a market without them with one that has no carbon price."""
    market, own = reported.dispatch.market, totals(reported)
    other = alternatives.get(MARGINAL if market.has_contracts else UNPRICED)
    before = totals(other) if other else None
    if before is None:
        price = f"with allowances at {_allowance(own)}" if has_carbon_price(market) else "with no carbon price"
        finding = f"Power plants emit {own['emissions_mt']:.1f} Mt of CO2 a year, {price}"
        finding += f", and industry pays {own[PRICE]:.1f} EUR/MWh." if own[PRICE] is not None else "."
    elif market.has_contracts:
        finding = _of_contracts(own, before, [totals(one) for name, one in alternatives.items() if name != MARGINAL])
    else:
        finding = _of_carbon_price(market, own, before)
    # Contracts move demand between zones, so a mean of industry's prices would not say whether it gains.
    names = [name for name in KEY_FIGURES if name != (PRICE if market.has_contracts else SURPLUS)]
    rows = [_row(name, own, before) for name in names if own[name] is not None]
    findings = Findings(answer=[finding], key_figures=rows)
    if market.has_contracts and before:
        findings.key_headings = ("Marginal prices", "With contracts", "Change")
        if (_change(own, before, DEMAND) or 0) * (_change(own, before, SURPLUS) or 0) < 0:
            findings.answer.append(OPPOSITE)
    return findings + Findings(answer=who_is_who(market))


def _of_carbon_price(market: Market, own: Totals, before: Totals) -> str:
    if market.cap is not None and (own[ALLOWANCE] or 0) < 0.005:
        return f"A cap of {market.cap:.4g} Mt of CO2 does not bind, so allowances are free and no price changes."
    cause = f"An allowance price of {market.tax:g} EUR/t"
    if market.cap is not None:
        cause = f"A cap of {market.cap:.4g} Mt, at which allowances cost {_allowance(own)},"
    effect = _moves(_change(own, before, "emissions_mt"), "the emissions of power plants")
    return _with_clauses(f"{cause} {effect}", _pays(own, before, PRICE, "industry pays"), _pays(own, before))


def _of_contracts(own: Totals, before: Totals, others: list[Totals]) -> str:
    if (change := _change(own, before, DEMAND)) is None:
        return f"With contracts at average cost industry demands {own[DEMAND]:,.0f} MW, and at marginal prices nothing."
    changes = [_change(other, before, DEMAND) or 0.0 for other in others]
    finding = "A contract at average cost " + _moves(change, "industry's electricity demand")
    if _percent(min(changes)) != _percent(max(changes)):
        finding += f" ({_signed(min(changes))} to {_signed(max(changes))}, depending on which plants supply it)"
    gain = _change(own, before, SURPLUS) or 0.0
    surplus = f"industry {'gains' if gain > 0 else 'loses'} {_percent(abs(gain))} in surplus"
    if abs(emitted := _change(own, before, "emissions_mt") or 0.0) >= 0.01:  # as under a fixed price, with no cap
        emissions = f"emissions {'rise' if emitted > 0 else 'fall'} by {_percent(abs(emitted))}"
        return _with_clauses(finding, emissions, _pays(own, before))
    return _with_clauses(finding, surplus if abs(gain) >= NOTICEABLE else "", _pays(own, before))


def _pays(own: Totals, before: Totals, price: str = OTHERS, who: str = "other consumers pay") -> str:
    change = _change(own, before, price) or 0.0
    return f"{who} {_percent(abs(change))} {'more' if change > 0 else 'less'}" if abs(change) >= NOTICEABLE else ""


def _with_clauses(finding: str, *clauses: str) -> str:
    """Who gains and who loses."""
    return "; ".join(filter(None, [finding, ", and ".join(filter(None, clauses))])) + "."


def _allowance(own: Totals) -> str:
    return with_unit(round(own[ALLOWANCE] or 0.0, 4), "EUR/t")


def _percent(share: float) -> str:
    """With about two digits, in the finding and in the table alike."""
    return f"{share:z.{0 if abs(share) >= 0.0995 else 1}%}"


def _signed(share: float) -> str:
    return f"+{_percent(share)}" if share >= NOTICEABLE else _percent(share)


def _change(own: Totals, before: Totals, name: str) -> float | None:
    value, earlier = own[name], before[name]
    return value / earlier - 1 if value is not None and earlier is not None and earlier > 1e-3 else None


def _moves(change: float | None, what: str) -> str:
    if change is None or abs(change) < NOTICEABLE:
        return f"hardly changes {what}"
    return f"{'raises' if change > 0 else 'cuts'} {what} by {_percent(abs(change))}"


def _row(name: str, own: Totals, before: Totals | None) -> KeyFigure:
    def shown(value: float | None) -> float | None:
        return value and round(value, 4)  # the solver leaves 1e-9 where the answer is zero

    change = before and _change(own, before, name)
    text = _signed(change) if isinstance(change, float) else None
    return KeyFigure(
        KEY_FIGURES[name], LABELS[name].unit, shown(own[name]), shown(before[name]) if before else None, text
    )
