"""Against Oggioni and Smeers (2009). Lists run Germany, France, Merchtem, Gramme, Krimpen, Maastricht, Zwolle.

The network and two fuel costs were fitted to Tables 1-3, so those tests guard a fit. Values called regression values
come from a separate prototype of the same equations, not from the paper.
"""

import numpy as np
import pytest
from pytest import approx

from madiam.models.power.program import Program
from madiam.models.power.reading import read_market
from madiam.models.power.search import find_equilibrium
from madiam.settings import Settings

ACCOUNTS = ["industry_surplus", "other_surplus", "generator_profit", "allowance_value", "congestion_rent", "welfare"]
IMPOSED = "selection=published"


def prices(result, season):
    return result.tables["prices"].query("season == @season")["price_eur_per_mwh"].to_numpy()


def column(result, table, name):
    return result.tables[table][name].to_numpy()


def accounts(result):
    return [result.summary["figures"][f"{name}_bn_eur"] for name in ACCOUNTS]


def consumption(result):
    """Table 7: other consumers in summer, in winter and all year; industry; everyone."""
    others = result.tables["prices"].groupby("season")["other_demand_mw"].sum()
    figures = [result.summary["figures"][f"{group}_twh"] for group in ("other", "industry", "total")]
    return [others["summer"] * 5136e-6, others["winter"] * 3624e-6, *figures]


def congested(result, season):
    return result.tables["flows"].query("season == @season and congested")["line"].astype(int).tolist()


def test_without_a_cap(paper):
    result = paper("nets_r")
    assert column(result, "zones", "industry_demand_mw") == approx([32214, 25015, 3573, 2029, 2722, 942, 1800], abs=15)
    assert result.summary["figures"]["industry_demand_mw"] == approx(68294, abs=15)
    gaps = prices(result, "summer") - [21.62, 4.50, 36.35, 19.09, 36.35, 36.35, 32.15]
    assert (abs(gaps) < [0.05, 0.05, 0.05, 0.2, 0.05, 0.05, 0.05]).all()
    assert prices(result, "winter") == approx([51.48, 47.48, 57.26, 53.22, 54.92, 54.03, 53.66], abs=0.05)
    assert result.summary["figures"]["emissions_mt"] == approx(464, abs=1)
    assert consumption(result) == approx([250, 399, 649, 598, 1248], abs=0.6)
    assert accounts(result) == approx([15.53, 130.87, 25.22, 0, 0.65, 172.27], abs=0.03)
    assert (congested(result, "summer"), congested(result, "winter")) == ([10, 11, 13, 15], [13])


def test_with_the_cap(paper):
    result = paper("ets_r")
    assert column(result, "zones", "industry_demand_mw") == approx([25095, 24910, 3538, 1963, 2603, 889, 1615], abs=15)
    assert result.summary["figures"]["industry_demand_mw"] == approx(60613, abs=15)
    assert prices(result, "summer") == approx([44.94, 5.07, 46.91, 27.79, 46.91, 46.91, 46.07], abs=0.05)
    assert prices(result, "winter") == approx([47.36] * 7, abs=0.05)
    assert result.summary["figures"]["allowance_price_eur_per_t"] == approx(24.44, abs=0.05)
    assert result.summary["figures"]["emissions_mt"] == approx(397.382225)
    assert consumption(result) == approx([244, 402, 646, 531, 1177], abs=0.6)
    assert accounts(result) == approx([12.08, 129.35, 29.25, 9.70, 0.90, 171.58], abs=0.03)
    assert (congested(result, "summer"), congested(result, "winter")) == ([10, 11, 13, 20], [])


def test_the_papers_regional_contract_is_an_equilibrium(paper):
    result = paper("ets_rac", IMPOSED)
    parts = [
        column(result, "contracts", f"{part}_eur_per_mwh")[0]
        for part in ("fuel", "transmission", "emission", "capacity")
    ]
    assert parts == approx([10.64, 2.74, 7.32, 17.39], abs=0.02)
    assert column(result, "zones", "industry_demand_mw") == approx([31065, 19408, 4511, 1939, 3319, 1133, 2033], abs=5)
    # The paper gives only a range for the cost of gas, which is why these are looser than the zonal case.
    assert result.summary["figures"]["allowance_price_eur_per_t"] == approx(28.48, abs=0.7)
    assert column(result, "zones", "marginal_cost_eur_per_mwh")[0] == approx(54.10, abs=0.6)
    assert consumption(result) == approx([243, 391, 634, 555, 1189], abs=1.5)
    assert accounts(result)[:4] == approx([11.64, 124.65, 32.94, 11.32], abs=0.3)
    assert accounts(result)[4:] == approx([1.26, 170.49], abs=0.03)


def test_the_papers_zonal_contracts_are_an_equilibrium(paper):
    result = paper("ets_zac", IMPOSED)
    table_5 = {
        "fuel": [11.59, 4.50, 25.76, 9.03, 25.58, 36.35, 36.35],
        "emission": [17.59, 0, 22.77, 1.75, 15.56, 12.19, 12.19],
        "capacity": [14.52, 12.89, 11.25, 13.01, 12.11, 8.53, 8.53],
    }
    for part, published in table_5.items():
        assert column(result, "contracts", f"{part}_eur_per_mwh") == approx(published, abs=0.02)
    assert column(result, "zones", "industry_demand_mw") == approx([26913, 29002, 2176, 2601, 2119, 620, 1113], abs=5)
    assert result.summary["figures"]["allowance_price_eur_per_t"] == approx(28.21, abs=0.02)
    assert consumption(result) == approx([231, 392, 623, 565, 1188], abs=0.6)
    assert accounts(result) == approx([13.49, 120.20, 36.78, 11.21, 0.10, 170.58], abs=0.03)
    for name in ("marginal_cost_eur_per_mwh", "mean_price_eur_per_mwh"):
        assert column(result, "zones", name) == approx([50.63, 54.01, 52.43, 52.59, 51.99, 51.94, 51.63], abs=0.05)
    gramme = result.tables["contracts"].set_index("area").loc["Gramme"]
    assert gramme["reserved_mw"] > gramme["demand_mw"] + 10  # the paper reports idle plant there


@pytest.mark.parametrize(
    ("case", "rule", "contract_prices", "demand", "allowance_price"),
    [
        ("ets_rac", "cheapest", [33.88], 69790, 42.83),
        ("ets_rac", "pro_rata", [38.89], 62210, 29.07),
        ("ets_rac", "dearest", [44.20], 54177, 19.95),
        ("ets_zac", "cheapest", [37.55, 17.39, 39.21, 23.66, 53.56, 59.57, 59.57], 71107, 34.00),
        ("ets_zac", "pro_rata", [42.76, 21.97, 42.80, 23.44, 54.84, 64.05, 60.23], 64491, 28.21),
        ("ets_zac", "dearest", [46.37, 26.86, 47.37, 22.90, 53.04, 58.43, 54.73], 59643, 17.58),
    ],
)
def test_regression_values_of_each_rule(paper, case, rule, contract_prices, demand, allowance_price):
    """The default run has every rule's equilibrium in its range."""
    row = paper(case).tables["selections"].set_index("selection").loc[rule]
    assert row["industry_demand_mw"] == approx(demand, abs=5)
    assert row["allowance_price_eur_per_t"] == approx(allowance_price, abs=0.02)
    market = read_market(Settings(paper(case).config).market)
    assert find_equilibrium(Program(market), rule, 100).contracts.p1 == approx(contract_prices, abs=0.02)


def test_another_rule_is_reported_as_it_stands_in_the_range(paper):
    summary, ends = paper("ets_rac", "selection=dearest").summary, paper("ets_rac").summary["figures"]
    assert summary["selection"] == "dearest" and "dearest" in summary["title"]
    assert summary["figures"]["industry_demand_mw"] == approx(ends["dearest_industry_demand_mw"])


def test_regression_values_of_the_default_rule(paper):
    regional, zonal = paper("ets_rac"), paper("ets_zac")
    parts = {
        "fuel": (10.73, [10.22, 3.98, 22.00, 9.05, 32.67, 27.82, 32.49]),
        "emission": (7.68, [14.38, 0.04, 10.15, 1.77, 10.83, 9.33, 10.89]),
        "capacity": (16.87, [18.16, 17.94, 10.66, 12.62, 11.35, 26.90, 16.85]),
        "transmission": (3.61, [0] * 7),
    }
    for part, (one, each) in parts.items():
        assert column(regional, "contracts", f"{part}_eur_per_mwh") == approx([one], abs=0.02)
        assert column(zonal, "contracts", f"{part}_eur_per_mwh") == approx(each, abs=0.02)
    assert consumption(regional) == approx([242.6, 390.4, 632.9, 545.0, 1177.9], abs=0.2)
    assert consumption(zonal) == approx([232.4, 391.7, 624.1, 564.9, 1189.0], abs=0.2)
    assert accounts(regional) == approx([11.20, 124.39, 33.68, 11.55, 1.27, 170.54], abs=0.02)
    assert accounts(zonal) == approx([12.97, 120.63, 37.21, 11.21, 0.27, 171.07], abs=0.02)
    beta = column(zonal, "zones", "marginal_cost_eur_per_mwh")
    assert beta == approx([51.20, 50.50, 57.45, 53.54, 52.01, 48.54, 50.70], abs=0.02)


@pytest.mark.parametrize("case", ["ets_rac", "ets_zac"])
def test_the_rule_decides_whether_contracts_raise_demand(paper, case):
    summary, marginal = paper(case).summary, paper("ets_r").summary["figures"]["industry_demand_mw"]
    ends = [summary["figures"][f"{end}industry_demand_mw"] for end in ("dearest_", "", "cheapest_")]
    assert ends[0] < marginal < ends[1] < ends[2]
    assert "the rule decides" in " ".join(summary["notes"])


def test_weighting_seasons_by_hours_maximises_welfare(paper):
    free, capped = (paper(case, "season_weights=hours") for case in ("nets_r", "ets_r"))
    assert free.summary["figures"]["industry_demand_mw"] == approx(69948, abs=5)
    assert free.summary["figures"]["emissions_mt"] == approx(469.5, abs=0.2)
    assert capped.summary["figures"]["industry_demand_mw"] == approx(60820, abs=5)
    assert capped.summary["figures"]["allowance_price_eur_per_t"] == approx(24.79, abs=0.02)
    assert prices(capped, "summer")[1] == approx(10.23, abs=0.02)
    for case in ("ets_r", "ets_rac", "ets_zac"):
        assert paper(case).summary["objective"] < capped.summary["objective"]


@pytest.mark.parametrize("case", ["ets_r", "ets_rac"])
def test_the_caps_own_price_gives_the_capped_outcome(paper, case):
    capped = paper(case).summary["figures"]
    priced = paper(case, f"allowance_price={capped['allowance_price_eur_per_t']}").summary["figures"]
    for name in ("emissions_mt", "industry_demand_mw", "welfare_bn_eur"):
        assert priced[name] == approx(capped[name], rel=1e-4)


@pytest.mark.parametrize("case", ["ets_r", "ets_rac", "ets_zac"])
def test_the_papers_sensitivity_cases(paper, case):
    low, high, stiff = (
        paper(case, text) for text in ("allowance_price=20", "allowance_price=70", "industry_elasticity=-0.8")
    )
    for name in ("emissions_mt", "industry_demand_mw"):
        assert low.summary["figures"][name] > paper(case).summary["figures"][name] > high.summary["figures"][name]
    assert high.summary["figures"]["allowance_price_eur_per_t"] == 70

    price = column(stiff, "zones", "industry_price_eur_per_mwh")
    if case == "ets_r":
        price = (prices(stiff, "summer") + prices(stiff, "winter")) / 2
    reference = np.array([29655, 18527, 4306, 1851, 3168, 1082, 1941])
    assert column(stiff, "zones", "industry_demand_mw") == approx(reference * (1 - 0.8 * (price / 40 - 1)), abs=0.1)
    for result in (low, high, stiff):
        assert result.summary["warnings"] == []
        assert result.summary["published"] == []  # the paper's tables are for other settings


def test_published_rows_say_what_they_are(paper):
    def row(result, label):
        return next(row for row in result.summary["published"] if row["label"].startswith(label))

    fitted = row(paper("ets_r"), "Summer price, France")
    assert (fitted["published"], fitted["ours"], fitted["status"]) == (
        5.07,
        prices(paper("ets_r"), "summer")[1],
        "fitted",
    )
    assert row(paper("nets_r"), "Emissions")["status"] == "check"
    assert row(paper("ets_rac"), "Contract price")["status"] == "another equilibrium"
    assert row(paper("ets_rac", IMPOSED), "Contract price")["status"] == "imposed"
    assert "reconstruction" in " ".join(paper("ets_r").summary["notes"])


@pytest.mark.parametrize("run", [("nets_r",), ("ets_r",), ("ets_rac", IMPOSED), ("ets_zac", IMPOSED)])
def test_every_published_row_is_beside_its_own_figure(paper, run):
    rows = paper(*run).summary["published"]
    assert len(rows) > 20
    assert [row["ours"] for row in rows] == approx([row["published"] for row in rows], rel=0.025, abs=0.01)


def test_a_cap_opens_with_the_papers_market_without_one_as_its_baseline(paper):
    summary, free = paper("ets_r").summary, paper("nets_r").summary["figures"]
    demand = summary["key_figures"][0]
    assert [demand["baseline"], demand["value"]] == approx(
        [free["industry_demand_mw"], summary["figures"]["industry_demand_mw"]]
    )
    assert f"by {1 - summary['figures']['emissions_mt'] / free['emissions_mt']:.0%}" in summary["answer"][0]
    assert "Belgium" in summary["charts"][0]["caption"]


def test_contracts_open_with_both_ends_of_their_range(paper):
    summary, marginal = paper("ets_rac").summary, paper("ets_r").summary["figures"]["industry_demand_mw"]
    for end in ("cheapest", "dearest"):
        assert f"{summary['figures'][f'{end}_industry_demand_mw'] / marginal - 1:+.0%}" in summary["answer"][0]
    assert max(len(sentence.split()) for text in summary["answer"] for sentence in text.split(". ")) <= 35


def test_a_given_allowance_price_is_that_of_every_rule_and_a_worthless_limit_is_no_congestion(paper):
    result = paper("ets_rac", "allowance_price=70")
    assert set(result.tables["selections"]["allowance_price_eur_per_t"]) == {70}
    assert "allowance price" not in result.summary["charts"][1]["caption"]
    assert (congested(result, "summer"), congested(result, "winter")) == ([13, 20], [])
