"""Two regressions: against a separate implementation of the same equations, and against the paper."""

from functools import cache

import pandas as pd
import pytest

import madiam

# (value, year) of a peak; costs in percent of output. The year is None where the source gives none.
PROTOTYPE = {
    "fitted": {
        "cwb": {"emissions_gtc": (19.02, 2050), "warming_k": (3.19, 2115), "damage_share": (3.34, 2060)}
        | {"energy_cost_share": (8.24, 2105), "total_cost_share": (10.34, 2095), "switch": (None, 2030)}
        | {"output_growth": (2.75, None), "productivity_growth": (1.56, None)},
        "no_damage": {"switch": (None, 2095)},
        "tax100": {"warming_k": (2.14, 2085), "damage_share": (1.79, 2040), "energy_cost_share": (9.76, 2075)}
        | {"total_cost_share": (12.54, 2060), "extra_cost": (6.76, 2040), "switch": (None, 2015)}
        | {"extra_cost_less_tax": (3.11, None), "extra_energy_cost": (4.88, None)},
        "tax10_reinvest": {"tax_share": (0.2669, None), "warming_k": (2.06, 2135), "damage_share": (0.95, None)}
        | {"extra_cost": (6.16, None), "switch": (None, 2035)},
    },
    "unfitted": {
        "cwb": {"emissions_gtc": (34.25, 2070), "warming_k": (2.77, 2125), "damage_share": (3.06, 2075)}
        | {"energy_cost_share": (7.23, 2125), "total_cost_share": (8.76, 2125), "switch": (None, 2070)}
        | {"output_growth": (2.80, None), "productivity_growth": (1.61, None)},
        "no_damage": {"switch": (None, 2120)},
        "tax100": {"warming_k": (1.55, 2085), "damage_share": (1.18, 2040), "energy_cost_share": (8.75, 2070)}
        | {"total_cost_share": (11.09, 2055), "extra_cost": (8.24, 2050), "switch": (None, 2035)}
        | {"extra_cost_less_tax": (5.78, None), "extra_energy_cost": (7.85, None)},
        "tax10_reinvest": {"tax_share": (0.49, None), "warming_k": (1.97, 2120), "damage_share": (1.09, None)}
        | {"extra_cost": (3.69, None), "switch": (None, 2075)},
    },
}
NO_KAPPA = {"fitted": "economy.adjustment_cost=0", "unfitted": "calibration=unfitted"}
OBJECTIVES = {"cwb": -45.60, "no_damage": -37.97, "tax100": -49.46, "tax10_reinvest": -48.12}
# Where we miss the paper by more than 15% or 15 years: the share or the years by which we do, within these bounds.
MISSES = {
    ("cwb", "Climate damage", "value"): (0.20, 0.27),
    ("tax10_reinvest", "Climate damage", "value"): (0.15, 0.22),
    ("tax10_reinvest", "Warming since 1915", "year"): (20, 30),
    ("tax100", "Switch to non-fossil capacity", "value"): (-25, -15),
}


def paper(solved, scenario):
    """With the default calibration, and the baseline in the words of the other tests, which share it."""
    return solved(f"scenario={scenario}".removeprefix("scenario=cwb"))


@cache
def without_kappa(calibration, scenario):
    """With no cost of changing investment, which that prototype lacks."""
    start = None if scenario == "cwb" else without_kappa(calibration, "cwb")
    return madiam.prepare(f"scenario={scenario}", NO_KAPPA[calibration]).problem.solve(start=start)


def measured(calibration, scenario, name):
    run, base = (without_kappa(calibration, s) for s in (scenario, "cwb"))
    figures = run.problem.model.figures(run).figures
    if name == "switch":
        return None, figures["switch_year"]
    if name.endswith("growth"):
        return 100 * figures[name], None
    paths, base = (pd.DataFrame(one.columns, index=one.years).loc[:2215] for one in (run, base))
    extra = paths["total_cost_share"] - base["total_cost_share"]
    path = {
        "extra_cost": extra,
        "extra_cost_less_tax": extra - paths["tax_share"],
        "extra_energy_cost": paths["energy_cost_share"] - base["energy_cost_share"],
    }.get(name, paths.get(name))
    return path.max() * (1 if name in ("emissions_gtc", "warming_k") else 100), path.idxmax()


@pytest.mark.parametrize("calibration", PROTOTYPE)
def test_the_code_is_this_model(calibration):
    for scenario, figures in PROTOTYPE[calibration].items():
        for name, (value, year) in figures.items():
            ours = measured(calibration, scenario, name)
            assert value is None or ours[0] == pytest.approx(value, rel=0.01), (scenario, name)
            assert year is None or abs(ours[1] - year) <= 5, (scenario, name)


@pytest.mark.parametrize("scenario", OBJECTIVES)
def test_this_model_is_close_to_the_paper(solved, scenario):
    summary = paper(solved, scenario).summary
    assert without_kappa("fitted", scenario).objective == pytest.approx(OBJECTIVES[scenario], abs=0.005)
    assert summary["warnings"] == []
    assert len(summary["published"]) == {"cwb": 8, "no_damage": 1, "tax100": 6, "tax10_reinvest": 5}[scenario]
    for row in summary["published"]:
        is_year = row["unit"] == "year"
        lower, upper = MISSES.get((scenario, row["label"], "value"), (-15, 15) if is_year else (-0.15, 0.15))
        assert lower <= (row["ours"] - row["published"] if is_year else row["ours"] / row["published"] - 1) <= upper, (
            row
        )
        if row["published_year"]:
            lower, upper = MISSES.get((scenario, row["label"], "year"), (-15, 15))
            assert lower <= row["our_year"] - row["published_year"] <= upper, row


@pytest.mark.parametrize(
    ("scenario", "objectives", "peak"),
    [("cwb", (-45.6365, -45.6259), 3.1936), ("tax10_reinvest", (-48.156, -48.1434), 2.0632)],
)
def test_with_a_cost_of_changing_investment_the_grid_hardly_matters(solved, scenario, objectives, peak):
    """The figures are those of a second prototype, on steps of 5 and 2.5 years."""
    summary = paper(solved, scenario).summary
    finer = madiam.prepare(f"scenario={scenario}", "time.step=2.5").problem.solve()
    assert (summary["objective"], finer.objective) == pytest.approx(objectives, abs=1e-4)
    assert summary["peaks"]["warming_k"]["value"] == pytest.approx(peak, abs=1e-4)


def test_the_papers_remarks_in_passing(solved):
    assert paper(solved, "cwb").paths.set_index("year")["emissions_gtc"][2150] == pytest.approx(0.36, abs=0.005)
    # The paper has wage cuts of 2 to 3%. Our first reading lies just outside that range, and the second far outside.
    # The expected values are the prototype's.
    assert measured("fitted", "tax100", "extra_cost_less_tax")[0] == pytest.approx(3.11, abs=0.005)
    assert measured("fitted", "tax100", "extra_energy_cost")[0] == pytest.approx(4.88, abs=0.005)


def test_published_figures_are_shown_only_for_the_papers_settings(solved):
    assert solved("tax.usd_per_tc=100").summary["published"] == paper(solved, "tax100").summary["published"]
    assert solved("time.step=10").summary["published"] == []
