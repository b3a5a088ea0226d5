from functools import cache

import pytest

import madiam


def run(case, overrides):
    market = (f"market.{text}" for text in overrides)
    return madiam.run("model=power_market", f"scenario={case}", "solver.diagnose=false", *market)


@pytest.fixture(scope="session")
def paper():
    """A case of the built-in market, solved once for all tests."""

    @cache
    def solve(case, *overrides):
        return run(case, overrides)

    return solve


# Cheap coal in the north, and gas with the consumers in the south. Industry's inverse demand is 80 - 0.4 d,
# and everyone else's is 440 - 2 d.
TWO_ZONES = {
    "seasons": "season,hours\nyear,8760\n",
    "demand": "zone,industry_mw,year_mw\nNorth,0,0\nSouth,100,200\n",
    "plants": (
        "zone,technology,capacity_mw,fuel_cost_eur_per_mwh,emissions_t_per_mwh,fixed_cost_eur_per_mwh\n"
        "North,coal,1000,20,1,12\n"
        "South,gas,1000,50,0.5,6\n"
    ),
    "lines": "from_node,to_node,reactance,limit_mw\nNorth,South,1,150\n",
}


@pytest.fixture
def small(tmp_path):
    """The two-zone market. A table may be given as its text, as (old, new) to edit it, or as None to leave it out."""

    def solve(case, *overrides, **tables):
        for name, text in (TWO_ZONES | tables).items():
            if isinstance(text, tuple):
                assert text[0] in TWO_ZONES[name]
                text = TWO_ZONES[name].replace(*text)
            if text is not None:
                (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")
                overrides += (f"{name}='{tmp_path / name}.csv'",)
        return run(case, overrides)

    return solve
