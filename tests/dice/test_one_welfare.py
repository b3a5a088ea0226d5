"""Every study values consumption as the model's own run does."""

import numpy as np
import pytest

import madiam


# Continuous DICE takes short steps, since its consumption jumps between them, and the trapezoid rule misses that.
@pytest.mark.parametrize("model", ["dice time.step=2 time.horizon=300", "dice2016r", "dice2023", "regional"])
def test_marginal_welfare_turns_a_change_of_the_objective_into_money(model):
    """A hedge's value of information rests on this. The second route is the sum of the changes of consumption."""
    case = madiam.prepare(*f"model={model}".split())
    before = case.solve()
    after = case.solve({"climate.sensitivity": 1.001 * case.parameters["climate.sensitivity"]}, before)
    consumption, steps = case.model.roles["consumption"], case.model.grid.steps
    flow = before["welfare_per_tn_usd"] * (consumption.of(after) - consumption.of(before))
    total = steps @ flow if case.model.grid.discrete else np.trapezoid(flow, before.years)
    assert after.objective - before.objective == pytest.approx(total, rel=0.02)


@pytest.mark.parametrize("model", ["rice2010", "regional"])
def test_a_search_gives_its_price_the_gain_of_a_plain_run(model):
    common = (f"model={model}", "tax.growth=0.02")
    whole = madiam.run(*common, "study=optimal_tax", "study.warming_limit=3").summary["figures"]
    plain = madiam.run(*common, f"tax.usd_per_tco2={whole['tax_usd_per_tco2']}").summary["figures"]
    assert plain["consumption_gain_percent"] > 0.1
    assert -100 * whole["consumption_loss"] == pytest.approx(plain["consumption_gain_percent"], rel=1e-3)
