"""The policies that every climate-economy model takes in the same way: a carbon tax, and limits."""

from madiam.instruments import policies, policy_title
from madiam.model import baseline_of
from madiam.policy.limits import BUDGET_SCALE, NO_LIMIT, add_budget, add_ceiling, add_limits, limit
from madiam.policy.paths import MOST_KNOTS, warn_of_coarse_grid
from madiam.policy.tax import (
    TAX_SOURCES,
    early_tax_warnings,
    register_tax,
    tax_level,
    tax_path,
    tax_size,
    tax_source,
    tax_start,
)

__all__ = [
    "BUDGET_SCALE",
    "MOST_KNOTS",
    "NO_LIMIT",
    "TAX_SOURCES",
    "add_budget",
    "add_ceiling",
    "add_limits",
    "baseline_of",
    "early_tax_warnings",
    "limit",
    "policies",
    "policy_title",
    "register_tax",
    "tax_level",
    "tax_path",
    "tax_size",
    "tax_source",
    "tax_start",
    "warn_of_coarse_grid",
]
