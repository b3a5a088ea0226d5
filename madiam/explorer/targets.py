"""The price for a target: the search of study=optimal_tax, with its answer as one setting of the page."""

from decimal import ROUND_CEILING, Context
from typing import Any

from madiam.errors import InputError
from madiam.instruments import TAX
from madiam.model import Model, roles_of
from madiam.settings import as_text
from madiam.studies.case import Case
from madiam.studies.tax.level import cost_effective
from madiam.studies.tax.targets import CENTURY, Budget, NetZero, Target, WarmingLimit

ROUNDED_UP = Context(prec=4, rounding=ROUND_CEILING)  # so that the price in the box still meets the target
BUDGET_FROM = 2025
# Each with its label, its unit, a usual level, and the range of levels.
TARGETS = {
    "warming": (f"Peak warming to {CENTURY}", "°C", 2, (0.1, 20)),
    "late_warming": (f"Warming in {CENTURY}", "°C", 1.5, (0.1, 20)),
    "net_zero": ("Net zero CO2 by", "", 2070, (BUDGET_FROM + 1, CENTURY)),
    "budget": (f"CO2, {BUDGET_FROM}-{CENTURY}", "Gt", 1000, (1, 100_000)),
}


def offered_targets(case: Case) -> list[dict[str, Any]]:
    model = case.declared
    if not (isinstance(model, Model) and TAX in model.instruments and model.instruments[TAX].level):
        return []
    years = model.grid.years
    if roles_of(model).lacking("warming", "consumption", "emissions") or years[0] > BUDGET_FROM or years[-1] < CENTURY:
        return []
    return [
        {"name": name, "label": words, "unit": unit, "usual": usual}
        for name, (words, unit, usual, _) in TARGETS.items()
    ]


def price_for(case: Case, name: Any, level: Any) -> dict[str, Any]:
    if name not in [one["name"] for one in offered_targets(case)]:
        raise InputError(f"This model has no target '{name}' for which a price could be found.")
    label, unit, _, (lowest, highest) = TARGETS[name]
    if isinstance(level, bool) or not isinstance(level, int | float) or not lowest <= level <= highest:
        raise InputError(f"{label}: {as_text(level)[:40]} is no number from {lowest} to {highest} {unit}".strip() + ".")
    tax, target = case.model.instruments[TAX], _target(name, float(level))
    price = float(ROUNDED_UP.create_decimal(cost_effective(case, [target])[str(tax.level)]))
    message = f"The lowest price that meets the target, {target.title}, is {price:g} {tax.unit}."
    if not price:
        message = f"The target, {target.title}, is met with no carbon price."
    return {"status": "found", "key": tax.level, "value": price, "message": message}


def _target(name: str, level: float) -> Target:
    if name == "net_zero":
        return NetZero(level)
    if name == "budget":
        return Budget(level, BUDGET_FROM, CENTURY)
    return WarmingLimit(level, CENTURY if name == "late_warming" else None, CENTURY)
