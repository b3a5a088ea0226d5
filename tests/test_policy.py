import pytest


@pytest.mark.parametrize(("model", "first_year"), [("madiam time.step=10", 1915), ("dice2016r", 2015)])
def test_a_tax_path_that_starts_late_warns_unless_it_starts_at_zero(solved, model, first_year):
    def warnings(year, level):
        summary = solved(f"model={model} tax.knot_years=[{year},2065] tax.knots_usd_per_tc=[{level},60]").summary
        return [warning for warning in summary["warnings"] if "levied" in warning]

    assert f"levied from {first_year} on" in warnings(2035, 20)[0]
    assert not warnings(2035, 0)
    assert not warnings(first_year, 20)
