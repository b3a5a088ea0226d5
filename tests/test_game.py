"""Games against their closed forms."""

from dataclasses import replace
from pathlib import Path

import casadi as ca
import numpy as np
import pytest

import madiam
from madiam.account.players import deviation_check
from madiam.climate import add_climate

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
    figures, (finding,) = result.summary["figures"], result.summary["answer"]
    assert (figures["members_who_would_leave"], figures["outsiders_who_would_join"]) == (1, 0)
    assert [name for name in harms if name in finding] == ["South"] and "not stable" in finding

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
    assert check.value == pytest.approx(0.015 / 0.07875, rel=1e-5) and check.advice.startswith("B ")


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
    with pytest.raises(madiam.InputError, match="A and B"):
        game.maximise(sold * (1 - ca.sum1(sold)))
    game, sold, _ = market(club=["A", "B"])
    stock = game.state("stock", 0.0)
    game.next(stock, stock + sold[2])
    with pytest.raises(madiam.InputError, match="B and C"):
        game.maximise(sold * (1 - game.total("supply", sold)) - np.array([0, 1, 0]) * stock)


@pytest.mark.parametrize(
    ("names", "options", "message"),
    [
        ("ABA", {}, "A is named twice"),
        ("AB", {"club": ["C"]}, "^C .*A, B"),
        ("AB", {"club": ["A"], "cooperate": True}, "club.*cooperate"),
        ([], {}, "1 to 150 players"),
        (map(str, range(61)), {"club": ["1"]}, "club.*60.*61"),
    ],
)
def test_unfit_players_are_refused(names, options, message):
    with pytest.raises(madiam.InputError, match=message):
        market(names, **options)


def polluters(**options):
    """Three countries gain from emitting, and a stock harms each by its square, so that none has a dominant plan."""
    settings = madiam.Settings({"time": {"step": 2, "horizon": 20, "degree": 2}})
    game = madiam.Game("Polluters", settings, 2025, "ABC", **options)
    emissions, stock = game.control("emissions", game.each(0.5), lower=0), game.common("stock", 0.0, unit="t")
    game.rate(stock, game.total("flow", emissions) - 0.2 * stock)
    harm = ca.DM([0.002, 0.001, 0.0005]) * stock**2
    game.maximise(ca.exp(-0.05 * game.t) * (emissions - emissions**2 / 2 - harm), at_end=-harm)
    return game


@pytest.mark.parametrize("club", [[], ["A", "C"]])
def test_an_aggregative_game_has_the_equilibrium_of_one_with_copies(club):
    games = [polluters(club=club, aggregative=is_small) for is_small in (False, True)]
    plain, small = (madiam.Problem(game).solve() for game in games)
    assert small.objective == pytest.approx(plain.objective, rel=1e-6) and len(small.costates) == 1
    for column in ("emissions_A", "emissions_B", "emissions_C", "stock"):
        assert small[column] == pytest.approx(plain[column], abs=1e-5)
    assert deviation_check(games[1], small).value < 1e-9
    if club:
        after = [
            game.changes_of_side(run)["after_changing_sides"] for game, run in zip(games, (plain, small), strict=True)
        ]
        assert after[1].tolist() == pytest.approx(after[0].tolist(), rel=1e-6)


def test_the_check_of_an_aggregative_game_finds_what_that_of_copies_finds():
    """A plan that is no equilibrium: all three emit 0.8."""
    checks = []
    for game in (polluters(), polluters(aggregative=True)):
        problem = madiam.Problem(game)
        plan = problem.simulate({f"emissions_{name}": 0.8 for name in "ABC"})
        checks.append(deviation_check(game, replace(plan, numbers=problem.layout.frozen(plan.numbers, plan.iterate.x))))
    assert checks[1].value == pytest.approx(checks[0].value, rel=1e-5) and checks[0].value > 1e-3
    assert checks[1].advice == checks[0].advice


def test_a_stock_that_controls_move_past_the_total_is_refused_in_an_aggregative_game():
    game, sold, _ = market(aggregative=True)
    stock = game.common("stock", 0.0)
    game.next(stock, stock + ca.sum1(sold))
    with pytest.raises(madiam.InputError, match="A and B"):
        game.maximise(sold - sold**2 - stock)


@pytest.mark.parametrize("climate", ["fair", "fair2"])
def test_a_climate_serves_a_game_with_copies_as_it_does_an_aggregative_one(climate):
    settings = madiam.prepare("model=dice", f"climate={climate}").settings.replace({"time.horizon": 30})
    runs = []
    for is_small in (False, True):
        game = madiam.Game("Two", settings, 2025, "AB", aggregative=is_small)
        emissions, module = game.control("emissions", game.each(4.0)), add_climate(game, settings, warming_today=1.39)
        module.drive(game.total("carbon", emissions, scale=5))
        game.maximise(-((5 - emissions) ** 2) - ca.DM([10, 3]) * module.warming**2)
        runs.append(madiam.Problem(game).solve())
    assert runs[0]["warming_k"][0] == pytest.approx(1.39) and game.warming_since == "1850-1900"
    assert runs[0]["emissions_A"][0] < runs[0]["emissions_B"][0] < 4.9
    for column in ("emissions_A", "warming_k"):
        assert runs[1][column] == pytest.approx(runs[0][column], abs=1e-5)
