"""Games against their closed forms."""

from dataclasses import replace
from pathlib import Path

import casadi as ca
import numpy as np
import pytest

import madiam
from madiam.account.players import deviation_check

COUNTRIES = Path(__file__).parents[1] / "examples/countries"
SETTINGS = madiam.Settings({"time": {"step": 1, "horizon": 2}})


def market(names="ABC", **options):
    """Each period the price is 1 less the supply, and selling costs half its square."""
    game = madiam.Game("Cournot", SETTINGS, 2025, list(names), discrete=True, **options)
    sold = game.control("sold", game.each(0.1), lower=0, upper=1)
    so_far = game.state("so far", game.each(0.0))
    game.next(so_far, so_far + sold)
    return game, sold, so_far


def cournot(names="ABC", **options):
    game, sold, _ = market(names, **options)
    game.maximise(sold * (1 - game.total("supply", sold)) - sold**2 / 2)
    return game


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, [1 / 5] * 3),
        ({"cooperate": True}, [1 / 7] * 3),
        ({"club": ["A", "B", "C"]}, [1 / 7] * 3),
        ({"club": ["A", "B"]}, [2 / 13, 2 / 13, 3 / 13]),  # 5 a + c = 1 and 2 a + 3 c = 1
    ],
)
def test_cournot(options, expected):
    solution = madiam.Problem(cournot(**options)).solve()
    assert [solution[f"sold_{name}"][0] for name in "ABC"] == pytest.approx(expected, abs=1e-6)


def test_countries_count_their_own_harm_and_a_club_that_of_its_members():
    result = madiam.run("model=countries", "countries.club=[North,South]", "time.step=5", config_dir=COUNTRIES)
    harms = {"North": 0.075, "South": 0.075, "East": 0.01}
    for name, harm in harms.items():  # a tonne lasts 1 / (decay + discount rate) discounted years
        assert result.paths[f"emissions_{name}"][0] == pytest.approx(1 - harm / 0.25, abs=1e-5)
    assert result.summary["checks"]["deviation_gain"]["passed"]
    assert result.summary["answer"] == [
        "The club is not stable: South would gain by leaving it, and no outsider would gain by joining."
    ]

    # With emissions e for ever, a payoff is (e - e^2 / 2 - harm * sum(e) / 0.25) / 0.05, less what the horizon cuts.
    def payoff(own, total, harm):
        return (own - own**2 / 2 - harm * total / 0.25) / 0.05

    south = result.tables["club"].set_index("player").loc["South"]
    assert south["now"] == pytest.approx(payoff(0.7, 2.36, 0.025), rel=2e-3)
    assert south["after_changing_sides"] == pytest.approx(payoff(0.9, 2.66, 0.025), rel=2e-3)


def test_the_check_finds_the_gain_of_a_player_who_is_not_at_its_best():
    game = cournot("AB")
    solution = madiam.Problem(game).solve()
    assert deviation_check(game, solution).value < 1e-9
    x = solution.iterate.x.copy()
    x[solution.problem.layout.controls[0, :, 1]] = 0.15  # for 1/4: B gets 0.07875 a period, for 0.09375
    check = deviation_check(game, replace(solution, iterate=replace(solution.iterate, x=x)))
    assert check.value == pytest.approx(0.015 / 0.07875, rel=1e-5) and check.advice.startswith("B has a better plan")


def test_a_value_at_the_end_counts_in_a_payoff():
    game, sold, so_far = market("AB")
    game.maximise(-(game.total("effort", sold) ** 2) / 2 - sold**2 / 2, at_end=0.3 * so_far)
    # Each sells 0.1, so that two periods cost 0.05 and the end gives 0.06.
    assert game.standing(madiam.Problem(game).solve()) == pytest.approx([0.01, 0.01], abs=1e-7)


def test_a_game_without_an_equilibrium_fails():
    game = madiam.Game("Outbidding", SETTINGS, 2025, ["A", "B"], discrete=True)
    bid = game.control("bid", game.each(0.0))
    game.next(game.state("unused", 0.0), 0)
    other = game.total("bids", bid) - bid
    game.maximise(-((bid - other - 1 - 0.1 * other**2) ** 2))
    with pytest.raises(madiam.SolveError, match="No equilibrium was found"):
        madiam.Problem(game).solve()


def test_players_who_share_a_variable_are_refused():
    game, sold, _ = market()
    with pytest.raises(madiam.InputError, match="A and B share a variable"):
        game.maximise(sold * (1 - ca.sum1(sold)))
    game, sold, _ = market(club=["A", "B"])
    stock = game.state("stock", 0.0)
    game.next(stock, stock + sold[2])
    with pytest.raises(madiam.InputError, match="B and C share a variable"):
        game.maximise(sold * (1 - game.total("supply", sold)) - np.array([0, 1, 0]) * stock)


@pytest.mark.parametrize(
    ("names", "options", "message"),
    [
        ("ABA", {}, "A is named twice"),
        ("AB", {"club": ["C"]}, "C is no player. The players are: A, B"),
        ("AB", {"club": ["A"], "cooperate": True}, "no meaning"),
        ([], {}, "1 to 150 players"),
        (map(str, range(61)), {"club": ["1"]}, "with a club has 1 to 60"),
    ],
)
def test_unfit_players_are_refused(names, options, message):
    with pytest.raises(madiam.InputError, match=message):
        market(names, **options)
