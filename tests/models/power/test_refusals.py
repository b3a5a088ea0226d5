import pytest

from madiam.errors import InfeasibleError, InputError, SolveError


@pytest.mark.parametrize(
    ("table", "edit", "message"),
    [
        ("plants", ("gas,1000", "gas,-5"), "row 3.*capacity_mw.*gas.*South.*-5"),
        ("plants", ("South,gas", "Souht,gas"), "Souht.*South"),
        ("plants", ("South,gas", ",gas"), "zone is empty"),
        ("plants", ("50,0.5", "50,500"), "emissions_t_per_mwh.*gas.*South.*500"),
        ("plants", ("50,0.5", "fifty,0.5"), "fifty"),
        ("plants", ("1000", "0"), "no plant"),
        ("plants", None, "unknown zone Germany.*set market.plants"),
        ("demand", ("North,0,0", "Atlantis,1,1"), "zone Atlantis is unknown"),
        ("demand", ("North,0,0", "South,1,1"), "row 3.*zone South"),
        ("demand", ("100,200", "-100,200"), "industry_mw.*South.*-100"),
        ("demand", ("100,200", "0,0"), "no consumers"),
        ("demand", ("year_mw", "summer_mw"), "no column year_mw"),
        ("lines", ("North,South,1,150", "North,A,1,9\nSouth,B,1,9"), "disconnected.*North.*South, B"),
        ("lines", ("150", "150\nA,B,1,9"), "disconnected.*North.*A, B"),
        ("lines", ("150", "150\nNorth,North,1,9"), "row 3.*North to North"),
        ("lines", (",1,", ",0,"), "reactance.*North to South.* 0"),
        ("lines", ("150", "-150"), "limit_mw.*North to South.*-150"),
        ("lines", None, "zone North is unknown.*set market.lines"),
        ("seasons", ("8760", "8000"), "add up to 8000"),
        ("seasons", ("year,8760", "year,4380\nYear,4380"), "Year_mw"),
        ("seasons", ("year", "industry"), "season industry.*industry_mw"),
        ("nodes", "node,x,y\nNorth,0,1\n", "position.*South"),
    ],
)
def test_a_bad_table_is_refused_by_name(small, table, edit, message):
    with pytest.raises(InputError, match=message):
        small("ets_r", **{table: edit})


def test_contracts_need_industry_plant_and_fixed_costs(small):
    with pytest.raises(InputError, match="need industry"):
        small("ets_rac", demand=("100", "0"))
    with pytest.raises(InputError, match=r"South.*no plant"):
        small("ets_zac", plants=("South,gas", "North,gas"))
    without = ("fixed_cost_eur_per_mwh", "age")
    with pytest.raises(InputError, match="no column fixed_cost_eur_per_mwh"):
        small("ets_rac", plants=without)
    assert small("ets_r", plants=without).summary["status"] == "optimal"


def test_too_large_a_market_is_refused(small):
    with pytest.raises(InputError, match="too large"):
        small("ets_r", plants=("South,gas,1000,50,0.5,6\n", "South,gas,1,50,0.5,6\n" * 20_000))


def test_a_dead_end_is_pointed_out(small):
    result = small("nets_r", lines=("150", "150\nNorth,Souht,1,150"))
    assert "Souht has one line" in result.summary["warnings"][0]


@pytest.mark.parametrize(
    ("case", "overrides", "message"),
    [
        ("ets_r", ["cap_mt=300", "allowance_price=20"], "market.cap_mt has no effect"),
        ("nets_r", ["cap_mt=300"], "market.cap_mt has no effect"),
        ("ets_r", ["selection=cheapest"], "market.selection has no effect"),
        ("ets_rac", ["contract_prices=40"], "market.contract_prices has no effect"),
        ("ets_rac", ["selection=published", "allowance_price=20"], "selection=published.*market.contract_prices"),
        ("ets_zac", ["selection=published", "contract_prices=[40,41]"], "market.contract_prices.* 7 .* 2 "),
        ("ets_r", ["industry_elasticity=0.8"], "market.industry_elasticity"),
    ],
)
def test_settings_that_do_not_fit_are_refused(paper, case, overrides, message):
    with pytest.raises(InputError, match=message):
        paper(case, *overrides)


def test_an_unfinished_search_is_no_result(paper):
    with pytest.raises(SolveError, match=r"market\.passes"):
        paper("ets_zac", "passes=2")


def test_contract_prices_that_break_the_cap_are_infeasible(small):
    with pytest.raises(InfeasibleError, match="cap"):
        small("ets_zac", "selection=published", "contract_prices=56", "cap_mt=0.01")
