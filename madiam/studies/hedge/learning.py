"""What it is worth to learn the state of the world at another time, and the near-term carbon price in each case."""

from collections.abc import Mapping
from itertools import pairwise

import numpy as np
import pandas as pd

from madiam.model import Model
from madiam.results.result import Check, Column, Findings
from madiam.studies.hedge.plan import MARGINAL_WELFARE, Plan
from madiam.studies.uncertainty import SOCIAL_COSTS, first_output

CARBON_PRICES = ("carbon_price_usd_per_tco2", "shadow_price_usd_per_tc")
MOST_DISORDER = 1e-7  # of the objective's size


def known_from(model: Model, learn_year: float) -> float:
    """The start of the first interval with a policy for each state; infinite if there is none."""
    grid = model.grid
    shared = grid.intervals_before(learn_year)
    return np.inf if shared == grid.intervals else grid.first_year + grid.times[shared]


def timing(model: Model, year: float) -> str:
    return "Never" if year == np.inf else "From the start" if year == model.grid.first_year else f"In {year:g}"


def learning(
    model: Model, plans: Mapping[float, Plan], chosen: float, earlier: Mapping[float, float], price_year: float
) -> Findings:
    """`plans` are by the year of learning. `earlier` gives that year for each number of years sooner than `chosen`."""
    hedge, years, first = plans[chosen], sorted(plans), model.grid.first_year
    table = pd.DataFrame(
        {
            "learning": [timing(model, year) for year in years],
            "learn_year": [np.nan if year == np.inf else year for year in years],
            "objective": [plans[year].objective for year in years],
            "gain": [plans[year].objective - hedge.objective for year in years],
        },
        index=years,
    )
    units = {"": "objective"}
    if MARGINAL_WELFARE in model.outputs:
        table["gain_tn_usd"] = table["gain"] / hedge.expected(MARGINAL_WELFARE)[0]
        units["_tn_usd"] = f"trillion USD in {first:g}"

    findings = Findings()
    for price in first_output(model, CARBON_PRICES):
        table[price] = [np.interp(price_year, model.grid.years, plans[year].expected_price(price)) for year in years]
        label, unit = f"{model.outputs[price].label} in {price_year:g}", model.outputs[price].unit
        findings.add_figure(f"near_term_{price}", table[price][chosen], Column(f"{label}, hedging", unit))
        if first in plans:
            informed = Column(f"{label}, mean with perfect information", unit)
            findings.add_figure(f"informed_{price}", table[price][first], informed)
    for cost in set(first_output(model, SOCIAL_COSTS)) - set(CARBON_PRICES):
        value = np.interp(price_year, model.grid.years, hedge.expected_price(cost))
        expected = Column(f"{model.outputs[cost].label} in {price_year:g}, expected", model.outputs[cost].unit)
        findings.add_figure(f"near_term_{cost}", value, expected)

    gains = {
        f"learning_{lead:g}_years_earlier": (year, chosen, f"learning {lead:g} years earlier")
        for lead, year in earlier.items()
    }
    gains["perfect_information"] = (first, chosen, "knowing from the start")
    gains["learning"] = (chosen, np.inf, "learning, against never learning")
    for suffix, unit in units.items():
        gain = table[f"gain{suffix}"]
        for name, (sooner, later, words) in gains.items():
            if sooner in plans and later in plans:
                key = f"value_of_{name.replace('.', '_')}{suffix}"
                findings.add_figure(key, gain[sooner] - gain[later], Column(f"Value of {words}", unit))

    disorder = max((later - sooner for sooner, later in pairwise(table["objective"])), default=0.0)
    findings.checks["information"] = Check(
        "The largest relative gain from learning later",
        max(disorder, 0.0) / max(abs(hedge.objective), 1.0),
        MOST_DISORDER,
        "Information cannot do harm, so one of these plans is only a local optimum.",
    )
    findings.tables["learning"] = table.reset_index(drop=True)
    findings.table_titles["learning"] = "The expected objective by the time of learning, and the gain over this hedge"
    return findings
