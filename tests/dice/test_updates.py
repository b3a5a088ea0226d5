"""The DICE of Hänsel et al., and CDICE. Expected values are an independent prototype's unless said otherwise."""

import numpy as np
import pytest

import madiam

# SCC in 2020, 2025, 2050 and 2100; abatement in 2020, 2030 and 2050; carbon and warming in 2100;
# the peak; the first year of full abatement.
HANSEL = {
    "nordhaus": ((81.86, 95.85, 185.29, 448.25), (0.0739, 0.3859, 0.5660), 1033.9, 2.019, (2.057, 2085), 2090),
    "median_expert": ((208.26, 236.65, 363.63, 599.25), (0.1097, 0.6561, 0.8626), 836.4, 1.407, (1.694, 2055), 2065),
}


@pytest.mark.parametrize(("scenario", "published"), [("nordhaus", 82), ("median_expert", 208)])
def test_hansel(solved, scenario, published):
    scc, abatement, carbon, warming, (peak, peak_year), full_from = HANSEL[scenario]
    result = solved(f"model=dice_hansel2020 scenario={scenario}")
    paths, (row,) = result.paths.set_index("year"), result.summary["published"]
    assert round(row["ours"]) == row["published"] == published
    assert paths["scc_usd_per_tco2"][[2020, 2025, 2050, 2100]].tolist() == pytest.approx(scc, rel=1e-3)
    assert paths["abatement"][[2020, 2030, 2050]].tolist() == pytest.approx(abatement, abs=1e-4)
    assert paths["atmospheric_carbon_gtc"][[2020, 2100]].tolist() == pytest.approx([878.2, carbon], abs=0.1)
    assert paths["warming_k"][[2020, 2100]].tolist() == pytest.approx([1.404 - 0.115, warming], abs=0.002)
    assert result.summary["peaks"]["warming_k"] == {"value": pytest.approx(peak, abs=0.002), "year": peak_year}
    assert (paths["abatement"] > 1 - 1e-6).idxmax() == full_from
    assert paths["industrial_emissions_gtco2"][2020] == pytest.approx(35.85 * 1.01**5)
    assert result.summary["warnings"] == []


def test_a_tax_replaces_hansels_limits_on_speed():
    solution = madiam.prepare("model=dice_hansel2020", "tax.usd_per_tco2=200").solve()
    assert solution["carbon_price_usd_per_tco2"][:10] == pytest.approx(np.full(10, 200))


def test_cdice_in_five_year_steps_says_that_it_overshoots_and_claims_no_official_figure(solved):
    summary = solved("model=dice2016r climate=cdice").summary
    assert summary["figures"]["scc_2020_usd_per_tco2"] == pytest.approx(30.70, rel=1e-3)
    assert summary["figures"]["warming_2100_k"] == pytest.approx(3.029, abs=0.002)
    assert any("overshoots" in note for note in summary["notes"])
    assert summary["published"] == []
    assert not any("overshoots" in note for note in solved("model=dice2016r").summary["notes"])
