"""Growth and wages. Money flows are shares of output."""

from typing import Any

import casadi as ca


def growth_rates(sk: Any, sh: Any, p: Any) -> tuple[Any, Any]:
    """Of capital and of labour productivity, for the shares invested in physical and in human capital."""
    gk = p.capital_productivity * sk - p.depreciation
    ga = p.human_capital_efficiency * sh
    return gk, ga


def target_wage_share(log_q: Any, cost: Any, p: Any) -> Any:
    """Wage earners ask for more as employment q nears 1. Reading `amin` as a fraction of `amax` is our choice."""
    amax = 1 - p.depreciation / p.capital_productivity - cost  # leaves no profit and no growth
    amin = p.lowest_wage_fraction
    return amax * (amin + (1 - amin) * ca.exp(p.wage_pressure * log_q))


def wage_share_rate(wage_share: Any, aw: Any, ga: Any, p: Any) -> Any:
    """dw/dt = lamw (aw a - w), written for w/a."""
    return p.wage_adjustment * (aw - wage_share) - ga * wage_share
