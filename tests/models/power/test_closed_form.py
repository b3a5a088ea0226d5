"""Small markets whose answers can be worked out by hand. Ties are broken by up to 0.001 EUR/MWh."""

import pytest
from pytest import approx

from madiam.errors import InfeasibleError

MT = 8760e-6  # a year of one tonne an hour
PLANTS = "zone,technology,capacity_mw,fuel_cost_eur_per_mwh,emissions_t_per_mwh,fixed_cost_eur_per_mwh\n"
LINES = "from_node,to_node,reactance,limit_mw\n"


def values(result, table, name):
    return approx(result.tables[table][name].tolist(), abs=0.005)


def test_a_congested_line_splits_the_price(small):
    result = small("nets_r")
    assert values(result, "prices", "price_eur_per_mwh") == [20, 50]
    assert values(result, "prices", "industry_demand_mw") == [0, 75]
    assert values(result, "prices", "other_demand_mw") == [0, 195]
    assert values(result, "dispatch", "output_mw") == [150, 120]
    assert values(result, "flows", "flow_mw") == [150]
    assert values(result, "flows", "shadow_price_eur_per_mwh") == [30]
    hourly = {"industry_surplus": 30 * 75 / 2, "other_surplus": 390 * 195 / 2, "congestion_rent": 30 * 150}
    for name, euros in (hourly | {"welfare": sum(hourly.values())}).items():
        assert result.summary["figures"][f"{name}_bn_eur"] == approx(euros * 8760e-9, rel=1e-4)
    assert result.summary["figures"]["emissions_mt"] == approx(210 * MT, rel=1e-5)
    assert result.summary["published"] == []
    assert [note for note in result.summary["notes"] if ".csv" not in note and "price year" not in note] == []


def test_a_cap_and_its_price_agree(small):
    # At 20 EUR/t the south pays 60 and takes 50 + 190 MW: 150 from coal and 90 from gas emit 195 t an hour.
    for override in (f"cap_mt={195 * MT}", "allowance_price=20"):
        result = small("ets_r", override)
        assert result.summary["figures"]["allowance_price_eur_per_t"] == approx(20, abs=0.005)
        assert values(result, "prices", "price_eur_per_mwh") == [40, 60]
        assert values(result, "dispatch", "output_mw") == [150, 90]


def test_a_slack_cap_is_free_and_says_so(small):
    result = small("ets_r")
    assert result.summary["figures"]["allowance_price_eur_per_t"] == 0
    assert "does not bind" in result.summary["notes"][0]


def test_a_line_with_no_room_leaves_each_zone_alone(small):
    result = small("nets_r", lines=("150", "0"), demand=("North,0,0", "North,100,0"))
    assert values(result, "dispatch", "output_mw") == [150, 270]


def test_loop_flow_lifts_a_price_above_every_cost(small):
    # With A-C full, one more MW at C needs two from B and one fewer from A: 2 * 30 - 10.
    result = small(
        "nets_r",
        plants=PLANTS + "A,hydro,1000,10,0,0\nB,gas,1000,30,0,0\n",
        demand="zone,industry_mw,year_mw\nC,0,200\nB,0,0\n",
        lines=LINES + "A,B,1,1000\nB,C,1,1000\nA,C,1,100\n",
    )
    assert result.tables["prices"]["zone"].tolist() == ["C", "B", "A"]
    assert values(result, "prices", "price_eur_per_mwh") == [50, 30, 10]
    assert values(result, "flows", "flow_mw") == [5, 95, 100]
    assert result.summary["figures"]["industry_price_eur_per_mwh"] is None


@pytest.mark.parametrize(("weights", "price"), [("equal", (20 + 50) / 2), ("hours", 0.75 * 20 + 0.25 * 50)])
def test_season_weights(small, weights, price):
    result = small(
        "nets_r",
        f"season_weights={weights}",
        seasons="season,hours\nlow,6570\nhigh,2190\n",
        demand="zone,industry_mw,low_mw,high_mw\nNorth,0,0,0\nSouth,100,10,200\n",
    )
    assert values(result, "prices", "price_eur_per_mwh") == [20, 20, 20, 50]
    assert result.summary["figures"]["industry_demand_mw"] == approx((80 - price) / 0.4, abs=0.005)


def test_a_zonal_contract_costs_what_the_zones_plant_costs(small):
    result = small("ets_zac", "allowance_price=20")
    contract = result.tables["contracts"].set_index("area").loc["South"]
    parts = [contract[f"{part}_eur_per_mwh"] for part in ("fuel", "emission", "capacity", "transmission")]
    assert parts == approx([50, 10, 6, 0])
    assert contract["demand_mw"] == approx((80 - 66) / 0.4, abs=0.005)


def test_the_rules_span_the_regional_contract(small):
    # Delivered in the south, coal costs 20 + 12 + 30 of congestion, and gas 50 + 6. Gas runs at d1 + 45 MW.
    # Pro rata, 80 - 0.4 d1 = 56 + 6 * 150 / (d1 + 195), whose root is below.
    pro_rata = (-135 + (135**2 + 4 * 9450) ** 0.5) / 2
    selections = small("ets_rac").tables["selections"].set_index("selection")
    expected = {"cheapest": 60, "pro_rata": pro_rata, "dearest": 45, "marginal prices": 75}
    assert selections["industry_demand_mw"].to_dict() == approx(expected, abs=0.005)


@pytest.mark.parametrize(("price", "idle"), [(59, 0), (70, 8 * 25 / 12)])
def test_a_given_contract_price_is_verified(small, price, idle):
    # Above the dearest running plant, at 62, only idle reserved plant can justify a price.
    contract = small("ets_rac", "selection=published", f"contract_prices=[{price}]").tables["contracts"].iloc[0]
    assert sum(contract[f"{part}_eur_per_mwh"] for part in ("fuel", "capacity", "transmission")) == approx(price)
    assert contract["demand_mw"] == approx((80 - price) / 0.4)
    assert contract["reserved_mw"] - contract["demand_mw"] == approx(idle, abs=0.005)


def test_a_contract_price_below_every_cost_is_no_equilibrium(small):
    with pytest.raises(InfeasibleError, match=r"50 EUR/MWh.* 56\.00"):
        small("ets_rac", "selection=published", "contract_prices=50")


def test_a_cap_that_only_industry_can_meet(small):
    # The cap allows 50 MW of coal, which industry takes at 60 EUR/MWh = 20 + 12 + the allowance price.
    one_zone = {"demand": "zone,industry_mw,year_mw\nNorth,100,0\n", "plants": PLANTS + "North,coal,1000,20,1,12\n"}
    result = small("ets_zac", f"cap_mt={50 * MT}", lines=None, **one_zone)
    assert result.summary["figures"]["allowance_price_eur_per_t"] == approx(28, abs=0.005)
    assert values(result, "prices", "price_eur_per_mwh") == [48]
    assert [float(text.get_text()) for text in result.plot().axes[0].texts] == [48]  # a bar, with no network


def test_industry_can_be_priced_out(small):
    result = small("ets_zac", "allowance_price=100")
    assert result.summary["figures"]["industry_demand_mw"] == 0
    assert values(result, "contracts", "contract_price_eur_per_mwh") == [50 + 50 + 6]


def test_a_zone_with_too_little_plant_has_no_contract(small):
    with pytest.raises(InfeasibleError, match=r"South.* 56\.00 .* 60\.0 MW, .* 40\.0 MW"):
        small("ets_zac", plants=("South,gas,1000", "South,gas,40"))


def test_a_missing_end_of_the_range_is_a_warning(small):
    result = small("ets_rac", "passes=1", "selection=published", "contract_prices=59")
    assert any("cheapest" in warning for warning in result.summary["warnings"])
    assert result.summary["figures"]["cheapest_industry_demand_mw"] is None
    assert result.tables["selections"]["selection"].tolist() == ["published", "marginal prices"]
