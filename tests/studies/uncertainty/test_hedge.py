import re
from pathlib import Path

import numpy as np
import pytest

import madiam
from madiam.api import run_study
from madiam.report.views import chart_views

WEIGHT, PERIODS = 3, 4
TARGETS, ODDS = np.array([1.0, 2.5]), np.array([0.3, 0.7])
STATES = "study.states=[{tracker.target:1,probability:0.3},{tracker.target:2.5,probability:0.7}]"
MEAN = ODDS @ TARGETS
VARIANCE = ODDS @ (TARGETS - MEAN) ** 2


def stiffness(periods):
    """The least cost of a gap g with this many periods left is stiffness * g^2 / 2."""
    return WEIGHT / (1 + WEIGHT * periods)


def expected_value(learn_year):
    return -(stiffness(PERIODS) * MEAN**2 + stiffness(PERIODS - learn_year) * VARIANCE) / 2


@pytest.mark.parametrize(("given", "year"), [(0, 0), (1, 1), (1.5, 2), (3, 3), (50, 4)])
def test_the_tree_is_the_closed_form(toy, given, year):
    result = run_study(toy("study=hedge", STATES, f"study.learn_year={2000 + given}", "study.years_earlier=[1]"))
    assert result.summary["objective"] == pytest.approx(expected_value(year), abs=1e-8)
    first = stiffness(PERIODS) * MEAN
    for target, (_, branch) in zip(TARGETS, result.tables["branches"].groupby("state"), strict=True):
        later = stiffness(PERIODS - year) * (target - year * first)
        np.testing.assert_allclose(branch["step"], [first] * year + [later] * (PERIODS - year), atol=1e-7)
    figures = result.summary["figures"]
    assert figures["value_of_perfect_information"] == pytest.approx(expected_value(0) - expected_value(year), abs=1e-8)
    assert figures["value_of_learning"] == pytest.approx(expected_value(year) - expected_value(PERIODS), abs=1e-8)
    if 0 < year < PERIODS:
        gain = expected_value(year - 1) - expected_value(year)
        assert figures["value_of_learning_1_years_earlier"] == pytest.approx(gain, abs=1e-8)
        assert result.tables["policy"]["step"].tolist() == pytest.approx([first] * year)
    assert not result.summary["warnings"]


def test_a_limit_holds_in_every_state(toy):
    states = "study.states=[{tracker.target:0,probability:0.9},{tracker.target:4,probability:0.1}]"
    result = run_study(toy("study=hedge", states, "study.learn_year=2002", "tracker.limit=0.5"))
    assert result.tables["policy"]["step"].tolist() == pytest.approx([0.75, 0.75], abs=1e-6)  # then two full steps


def named_states(error):
    return set(re.findall(r"state \d", str(error)))


def test_a_limit_out_of_reach_names_its_states_and_gives_the_limit_that_suits_all(toy):
    with pytest.raises(madiam.InfeasibleError) as caught:
        run_study(toy("study=hedge", "study.states={tracker.target:[0,5,6]}", "tracker.limit=0.5"))
    assert named_states(caught.value) == {"state 2", "state 3"}
    assert caught.value.figures["lowest_limit"] == pytest.approx(6 - PERIODS, abs=2e-3)  # it is rounded up


WELL = "model=well", "study=hedge", "study.states=[{well.farm:0.1},{well.farm:0.9},{well.farm:0.2}]"


def test_a_state_with_no_plan_is_named_with_the_setting_that_dooms_it():
    """The well runs dry if farm and town take more than 1 a year. The run's own farm leaves enough."""
    with pytest.raises(madiam.InfeasibleError) as caught:
        madiam.run(
            *WELL, "well.farm=0", "well.town=0.5", "well.weight=3", config_dir=Path(__file__).parents[1] / "well"
        )
    assert named_states(caught.value) == {"state 2"}
    assert re.findall(r"([\w.]+=[\d.]*\d)", str(caught.value)) == ["well.farm=0.9", "well.town=0.5"]


def test_states_that_need_opposite_policies_are_not_blamed(toy):
    """Alone each is met by full steps, up or down. No two steps serve both."""
    case = toy("study=hedge", "study.states={tracker.target:[-4,4]}", "study.learn_year=2002")
    miss = case.model.states[0].symbol - case.model.p.tracker.target
    case.model.constraint("miss", miss, lower=-0.5, upper=0.5, at="end")
    with pytest.raises(madiam.InfeasibleError, match=r"study\.learn_year") as caught:
        run_study(case)
    assert not named_states(caught.value)


def test_a_price_that_a_tax_sets_is_not_called_optimal():
    taxed = "model=dice2016r", "tax.usd_per_tco2=50", "time.horizon=150"
    summary = madiam.run(*taxed, "study=hedge", "study.years_earlier=[500]").summary
    assert summary["key_figures"][0]["value"] == pytest.approx(50) and "optimal" not in summary["answer"][0]
    assert any("tax" in warning for warning in summary["warnings"])


def test_lists_of_values_are_combined_and_a_file_gives_the_same(toy, tmp_path):
    (tmp_path / "states.yaml").write_text("tracker:\n  target: [1, 2]\n  weight: [3, 4]\n")
    for way in ("{tracker.target:[1,2],tracker.weight:[3,4]}", f"'{tmp_path}/states.yaml'"):
        states = run_study(toy("study=hedge", f"study.states={way}")).tables["states"]
        found = states[["probability", "tracker.target", "tracker.weight"]].to_numpy().tolist()
        assert found == [[0.25, 1, 3], [0.25, 1, 4], [0.25, 2, 3], [0.25, 2, 4]]


@pytest.mark.parametrize("overrides", [("model=dice2016r",), ("model=madiam", "scenario=tax100", "time.step=20")])
def test_identical_states_give_the_deterministic_optimum(overrides):
    alone = madiam.run(*overrides)
    hedged = madiam.run(
        *overrides, "study=hedge", "study.states=[{probability:0.3},{probability:0.7}]", "study.years_earlier=[500]"
    )
    assert hedged.summary["objective"] == pytest.approx(alone.summary["objective"], rel=1e-7)
    early = alone.paths["year"] <= 2200
    np.testing.assert_allclose(hedged.paths["warming_k"][early], alone.paths["warming_k"][early], atol=1e-4)
    assert hedged.tables["learning"]["gain"].abs().max() < 1e-7 * abs(alone.summary["objective"])


def test_dice_gains_from_information_and_prices_carbon_at_the_expected_social_cost():
    result = madiam.run("model=dice2016r", "study=hedge")
    learning, states, figures = result.tables["learning"], result.tables["states"], result.summary["figures"]
    assert learning["learning"].tolist() == ["From the start", "In 2030", "In 2040", "In 2050", "Never"]
    assert (np.diff(learning["objective"]) < 0).all() and not result.summary["warnings"]
    assert result.summary["objective"] == pytest.approx(states["probability"] @ states["objective"], rel=1e-12)

    # Marginal cost comes from the control, and the social cost from the multipliers.
    price = figures["near_term_carbon_price_usd_per_tco2"]
    assert price == pytest.approx(figures["near_term_scc_usd_per_tco2"], rel=1e-3)
    assert states["scc_2025_usd_per_tco2"].min() < price < states["scc_2025_usd_per_tco2"].max()
    assert all(word in result.summary["answer"][0] for word in ("2025", f"{price:.1f} USD/tCO2", "2010"))
    abatement = result.tables["branches"].pivot(index="year", columns="state", values="abatement")
    assert (abatement.loc[:2045].nunique(axis=1) == 1).all()
    assert abatement.loc[2050, "mild"] < abatement.loc[2050, "central"] < abatement.loc[2050, "severe"]

    # A second route to the expected value: each state's controls, simulated alone.
    case = madiam.prepare("model=dice2016r")
    for _, state in states.iterrows():
        paths = result.tables["branches"].query("state == @state.state")
        changes = {key: state[key] for key in ("climate.sensitivity", "damage.coefficient")}
        followed = case.simulate({name: paths[name].to_numpy() for name in ("abatement", "saving")}, changes)
        assert followed.objective == pytest.approx(state["objective"], rel=1e-9)
    views = chart_views(result)
    assert [len(view["panels"]) for view in views[:2]] == [6, 2]
    reds = {one["label"].split()[0]: int(one["colour"][1:3], 16) for one in views[0]["panels"][0]["series"]}
    assert reds["mild"] < reds["central"] < reds["severe"]


def test_a_price_that_the_cap_sets_is_not_passed_off_as_the_price_of_hedging():
    states = "study.states={climate.sensitivity:[2,4]}"
    short = "time.horizon=200", "study.years_earlier=[50]"
    result = madiam.run("model=dice2023", "study=hedge", states, "damage.valid_to=2.6", *short)
    summary = result.summary
    assert any("state 2" in text and "2.6 °C" in text for text in summary["warnings"])  # though state 1 is shown
    figures, notes = summary["figures"], " ".join(summary["notes"])
    price = figures["near_term_carbon_price_usd_per_tco2"]
    assert price == pytest.approx(figures["informed_carbon_price_usd_per_tco2"], rel=1e-5)
    assert "optimal" not in summary["answer"][0] and any("study.price_year" in text for text in summary["warnings"])
    assert "state 1 (climate.sensitivity=2)" in notes
    today = result.tables["branches"].query("year == 2025")["warming_k"]
    assert f"{today.min():.2f} to {today.max():.2f} °C" in notes  # though that warming is known


@pytest.mark.parametrize(
    ("override", "named"),
    [
        ("study.states=three_states", "study.states.*climate.sensitivity"),
        ("study.states=[]", "study.states"),
        ("study.states=[1,2]", "study.states"),
        ("study.states={tracker.target:1}", "study.states"),
        ("study.states=[{probability:0.5},{probability:0.4}]", "study.states.* 0.9"),
        ("study.states=[{probability:1},{probability:0}]", "study.states.*probability.* 0.0001"),
        ("study.states=[{probability:1},{name:b}]", "study.states.*probability"),
        ("study.states=[{name:twice},{name:twice}]", "study.states.* twice"),
        ("study.states=[{tracker.target:99}]", "state 1.*tracker.target.* 99"),
        ("study.states=[{tracker.target:high}]", "state 1.*tracker.target.* high"),
        ("study.states={tracker.a:[1,2,3,4],tracker.b:[1,2,3,4],tracker.c:[1,2,3,4]}", "study.states.* 64 .* 50"),
        (f"{STATES} study.price_year=2", "study.price_year"),
    ],
)
def test_bad_states_are_refused(toy, override, named):
    with pytest.raises(madiam.InputError, match=named):
        run_study(toy("study=hedge", *override.split()))
