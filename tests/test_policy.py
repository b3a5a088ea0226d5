import numpy as np
import pytest

import madiam
from madiam.units import CO2_PER_C


@pytest.mark.parametrize(
    ("model", "year", "level", "is_warned"),
    [
        ("madiam time.step=10 time.horizon=300", 2035, 20, True),
        ("dice2016r", 2035, 20, True),
        ("dice2016r", 2035, 0, False),
        ("dice2016r", 2015, 20, False),
    ],
)
def test_a_tax_path_that_starts_late_warns_unless_it_starts_at_zero(model, year, level, is_warned):
    run = optimum(f"model={model} tax.knot_years=[{year},2065] tax.knots_usd_per_tc=[{level},60]")
    warnings = run.problem.model.findings(run, frozenset({"tax.knot_years"})).warnings
    assert any(f"levied from {run.years[0]} on" in text for text in warnings) == is_warned


@pytest.mark.parametrize(("levels", "size"), [("[0,300,3000]", "100"), ("[0,300,0]", "100"), ("[500,0,0]", "500")])
def test_a_path_is_told_by_its_highest_level_in_this_century(levels, size):
    run = optimum(f"model=dice2016r tax.knot_years=[2050,2200,2250] tax.knots_usd_per_tco2={levels} time.horizon=100")
    assert madiam.policy.tax_size(run).startswith(f"up to {size} USD/tCO2")


CARBONWORLD = "model=carbonworld scenario=optimal time.step=5"


def optimum(overrides):
    return madiam.prepare(*overrides.split()).solve()


def test_a_budget_counts_only_the_periods_of_its_window():
    run = optimum("model=dice2016r limits.budget_gtco2=600 limits.budget_from=2020 limits.budget_until=2050")
    emitted = 5 * run["emissions_gtco2"]
    assert emitted[(run.years >= 2020) & (run.years < 2050)].sum() == pytest.approx(600)
    assert emitted[(run.years >= 2050) & (run.years < 2100)].sum() > 600


@pytest.mark.parametrize("model", ["model=madiam time.step=10 time.horizon=200", f"{CARBONWORLD} limits.co2_ppm=null"])
def test_a_budgets_window_in_continuous_time(model):
    first = 2015 if "madiam" in model else 2020
    run = optimum(f"{model} limits.budget_gtco2=1000 limits.budget_from={first} limits.budget_until={first + 40}")
    E = run["emissions_gtco2"] if "emissions_gtco2" in run.columns else CO2_PER_C * run["emissions_gtc"]
    inside = (first <= run.years) & (run.years <= first + 40)
    assert np.trapezoid(E[inside], run.years[inside]) == pytest.approx(1000, rel=0.02)  # the trapezoid rule's error
    assert run["budget_spent_gtco2"][-1] == pytest.approx(1000)
    assert E[run.years > first + 40].max() > 10


@pytest.mark.parametrize(
    ("model", "column", "limit", "start", "year"),
    [
        ("model=dice2016r limits.warming=2", "warming_k", 2, "warming_from", 2300),
        (f"{CARBONWORLD} limits.co2_ppm=420", "co2_ppm", 420, "co2_from", 2090),
    ],
)
def test_a_ceiling_may_be_passed_before_its_first_year(model, column, limit, start, year):
    run = optimum(f"{model} limits.{start}={year}")
    assert run[column][run.years >= year].max() == pytest.approx(limit)
    assert run[column][run.years < year].max() > 1.02 * limit


@pytest.mark.parametrize(
    ("window", "key", "too_low"),
    [("limits.warming_from=2100", "limits.warming", 1.5), ("limits.budget_until=2050", "limits.budget_gtco2", 100)],
)
def test_a_limit_with_a_window_that_cannot_be_met_gives_the_lowest_that_can(window, key, too_low):
    case = madiam.prepare("model=dice2016r", window, f"{key}={too_low}")
    with pytest.raises(madiam.InfeasibleError) as refusal:
        case.solve()
    lowest = max(value for name, value in refusal.value.figures.items() if "lowest" in name)
    assert case.solve({key: 1.01 * lowest}).status == "optimal"
    with pytest.raises(madiam.InfeasibleError):
        case.solve({key: 0.99 * lowest})


def test_limits_with_windows_at_their_neutral_values_are_no_policy(solved):
    limits = "limits.warming=3", "limits.warming_from=2200", "limits.budget_gtco2=900", "limits.budget_until=2050"
    neutral = madiam.prepare("model=dice2016r", *limits).problem.neutral()
    assert neutral.objective == pytest.approx(solved("model=dice2016r").summary["objective"])


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ("limits.warming_from=2100", "limits.warming_from has no effect"),
        ("limits.warming=3 limits.budget_until=2100", "limits.budget_until has no effect"),
        ("limits.warming=3 limits.warming_from=2101", "limits.warming_from.*2100"),
        ("limits.budget_gtco2=900 limits.budget_until=3000", "limits.budget_until.*2515"),
        ("limits.budget_gtco2=900 limits.budget_from=2050 limits.budget_until=2050", "limits.budget_until.*2050"),
    ],
)
def test_windows_that_make_no_sense_are_refused(overrides, message):
    with pytest.raises(madiam.InputError, match=message):
        optimum(f"model=dice2016r {overrides}")


@pytest.mark.parametrize(
    ("model", "header", "doubt"),
    [
        ("madiam", "Price|Carbon (USD/tCO2)", "model=netzero"),
        ("madiam", "carbon_price_usd_per_tco2", "model=netzero"),
        ("madiam", "tax_usd_per_tc,shadow_price_usd_per_tc", ""),
        ("dice2016r", "tax_usd_per_tc,shadow_price_usd_per_tc", "carbon_price_usd_per_tco2"),
        ("dice2016r", "tax_usd_per_tc", ""),
        ("dice2016r", "carbon_price_usd_per_tco2", ""),
    ],
)
def test_a_price_paid_and_madiams_rate_are_not_taken_for_each_other(tmp_path, model, header, doubt):
    (tmp_path / "tax.csv").write_text(f"year,{header}\n2030{',50' * len(header.split(','))}\n")
    warnings = madiam.prepare(f"model={model}", f"tax.file={tmp_path / 'tax.csv'}").model.warnings
    assert [doubt in warning for warning in warnings] == [True] * bool(doubt)


def test_what_madiams_late_tonnes_pay_is_refused_as_its_tax_with_the_reason(tmp_path):
    (tmp_path / "tax.csv").write_text("year,carbon_price_usd_per_tco2\n2400,500000\n")
    with pytest.raises(madiam.InputError, match=r"range.*paths\.csv"):
        madiam.run(f"tax.file={tmp_path / 'tax.csv'}")
