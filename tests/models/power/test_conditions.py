"""The equilibrium conditions: that the checks can fail, and that the tables obey them by another route."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import madiam
from madiam.errors import SolveError
from madiam.models.power.program import Program
from madiam.models.power.reading import read_market
from madiam.models.power.residuals import residuals, verify
from madiam.models.power.search import find_equilibrium
from madiam.settings import Settings


@pytest.fixture(scope="module")
def equilibrium(paper):
    market = read_market(Settings(paper("ets_rac").config).market)
    return find_equilibrium(Program(market), "pro_rata", 100)


def test_transfer_factors(equilibrium):
    ptdf = equilibrium.dispatch.market.ptdf
    assert ptdf[12] == approx([0, 0.146, -0.212, -0.064, -0.126, -0.094, -0.080], abs=0.001)  # Avelin to Merchtem
    assert ptdf[19] == approx([0, 0.376, 0.200, 0.218, 0.151, 0.145, 0.111], abs=0.001)  # Muhlbach to Eichstetten


@pytest.mark.parametrize(
    ("check", "part", "name", "factor"),
    [
        ("balance", "dispatch", "d2", 1.001),
        ("lines", "dispatch", "mu", -1),
        ("prices", "dispatch", "mu", 1.001),
        ("generation", "dispatch", "lam", 1.001),
        ("industry_demand", "dispatch", "d1", 1.001),
        ("other_demand", "dispatch", "p", 1.001),
        ("cap", "dispatch", "y", 0.999),
        ("reserved_plant", "contracts", "G1", 1.001),
        ("pools", "contracts", "q", 0.999),
        ("average_cost", "contracts", "p1", 1.001),
    ],
)
def test_each_check_catches_a_wrong_answer(equilibrium, check, part, name, factor):
    right = getattr(equilibrium, part)
    wrong = replace(equilibrium, **{part: replace(right, **{name: getattr(right, name) * factor})})
    assert verify(equilibrium)[check].value <= 0.002 < residuals(wrong)[check].value
    with pytest.raises(SolveError, match="not an equilibrium"):
        verify(wrong)


def random_tables(seed):
    """A ring of zones with chords, in three seasons."""
    random = np.random.default_rng(seed)
    zones = [f"Zone {i}" for i in range(random.integers(3, 9))]
    ends = [*zip(zones, np.roll(zones, 1), strict=True), *(random.choice(zones, 2, replace=False) for _ in range(2))]

    def table(header, labels, low, high):
        rows = [",".join([*label, *(f"{x:.2f}" for x in random.uniform(low, high))]) for label in labels]
        return "\n".join([header, *rows])

    return {
        "seasons": "season,hours\nbase,6000\nmid,2660\npeak,100",
        "demand": table(
            "zone,industry_mw,base_mw,mid_mw,peak_mw", [[zone] for zone in zones], 0, [300, 500, 900, 1500]
        ),
        "lines": table("from_node,to_node,reactance,limit_mw", ends, [1, 20], [9, 300]),
        "plants": table(
            "zone,technology,capacity_mw,fuel_cost_eur_per_mwh,emissions_t_per_mwh,fixed_cost_eur_per_mwh",
            [[zone, kind] for zone in zones for kind in "abc"],
            [200, 0, 0, 5],
            [600, 50, 1, 20],
        ),
    }


@pytest.mark.parametrize("case", ["ets_r", "ets_rac", "ets_zac"])
@pytest.mark.parametrize("seed", range(3))
def test_the_tables_of_a_random_market_add_up(small, case, seed):
    result = small(case, "cap_mt=6", **random_tables(seed))
    figures, flows = result.summary["figures"], result.tables["flows"]
    zones = result.tables["prices"].set_index(["season", "zone"])
    leaving, arriving = (
        flows.groupby(["season", end])["flow_mw"].sum().rename_axis(zones.index.names)
        for end in ("from_node", "to_node")
    )
    assert (leaving - arriving)[zones.index].to_numpy() == approx(zones["net_export_mw"].to_numpy(), abs=0.001)
    assert (flows["flow_mw"].abs() <= flows["limit_mw"] + 0.001).all()

    hours = flows["season"].map({"base": 6000, "mid": 2660, "peak": 100})
    rent = (hours * flows["shadow_price_eur_per_mwh"] * flows["limit_mw"]).sum() / 1e9
    assert figures["congestion_rent_bn_eur"] == approx(rent, abs=1e-6)
    assert result.tables["technologies"]["generation_twh"].sum() == approx(figures["total_twh"])
    assert result.tables["zones"]["emissions_mt"].sum() == approx(figures["emissions_mt"])
    assert figures["emissions_mt"] <= 6 + 1e-6


def test_a_result_is_saved_drawn_and_read_back(small, tmp_path):
    name = "<b>$x^$"
    tables = dict.fromkeys(("demand", "plants", "lines"), ("North", name))
    result = small("ets_rac", **tables)
    folder = result.save(tmp_path / "run")
    assert madiam.load(folder).summary == result.summary
    page = (folder / "report.html").read_text(encoding="utf-8")
    assert "selection pro_rata" in page
    assert "&lt;b&gt;$x^$" in page
    assert name not in page
    drawn = {tuple(text.get_text().replace(":", "").split()) for text in result.plot().axes[0].texts}
    assert {(name, "20"), ("South", "50")} <= drawn
    assert result.tables["flows"]["congested"].tolist() == [True]
