"""The explorer's controls, its queue and its warm solves, with no server."""

from pathlib import Path

import pytest

import madiam
from madiam.config.ranges import Entry
from madiam.config.schema import Schema
from madiam.control.nlp import compiled
from madiam.explorer import solving
from madiam.explorer.catalogue import Catalogue, Question
from madiam.explorer.command import FIRST
from madiam.explorer.controls import offered, stops
from madiam.explorer.desk import OUTDATED, Desk

LAKE = Path(__file__).parents[2] / "examples/lake"


def main_controls(choices, folders=()):
    return {one["key"]: one for one in Catalogue(folders).form(Question(choices))["controls"] if one["main"]}


def test_it_opens_with_the_main_settings_of_a_price_from_today():
    controls = main_controls(FIRST)
    policy = {"usd_per_tco2", "growth", "ramp_start", "reinvest", "to_business"}
    others = {"limits.warming", "climate.sensitivity", "damage.coefficient", "economy.discount_rate"}
    assert {f"tax.{name}" for name in policy} | others <= set(controls)
    price = controls["tax.usd_per_tco2"]
    assert (price["value"], price["otherwise"], price["meaning"]) == (None, 100, "A carbon tax, per tonne of CO2")


def test_eta_is_not_called_the_elasticity_of_utility_itself():
    assert main_controls(FIRST)["economy.risk_aversion"]["label"] == "Elasticity of marginal utility"


def test_a_users_model_gets_controls_from_its_comments():
    outflow = main_controls({"model": "lake"}, [LAKE])["lake.outflow"]
    assert (outflow["unit"], outflow["meaning"]) == ("1/yr", "The share that leaves the water each year")
    assert (outflow["stops"][0], outflow["value"], outflow["stops"][-1]) == (0.3, 0.65, 2)


def test_every_stop_of_every_slider_is_allowed_and_the_default_is_one_of_them():
    schemas = [Schema.of({"model": model}) for model in Schema.of({}).options("model")]
    sliders = [(entry, stops(entry, entry.default)) for schema in schemas for entry in offered(schema).values()]
    assert sum(bool(found) for _, found in sliders) > 300
    for entry, found in sliders:
        assert all(map(entry.admits, found)) and len(found) < 350, entry.key
        assert not found or entry.default is None or entry.default in found, entry.key


@pytest.mark.parametrize(
    ("allowed", "usual", "wanted"),
    [
        ("[0, 3000]", None, {0, 5, 30, 100, 250, 1000, 3000}),
        ("(0, 20]", None, {1.5, 1.7, 2, 2.5}),
        ("[0, 1]", 0, {0.25, 0.5, 0.75}),
        ("[-20, -0.001]", -0.1, {-0.08, -0.12, -1}),
    ],
)
def test_a_slider_reaches_the_values_that_people_try(allowed, usual, wanted):
    assert wanted <= set(stops(Entry("key", usual, "1", allowed), usual))


def test_of_many_questions_only_each_pages_latest_is_solved():
    desk, solved = Desk(), []

    def ask(page, ticket):
        return desk.ask(page, ticket, lambda turn: solved.append((page, ticket)) or {"ticket": ticket}).answer

    answers = [ask("a", 1), ask("b", 1), ask("a", 2), ask("a", 4), ask("a", 3)]
    desk.answer_next()
    desk.answer_next()
    assert solved == [("b", 1), ("a", 4)]
    assert [one.result(0) for one in answers] == [OUTDATED, {"ticket": 1}, OUTDATED, {"ticket": 4}, OUTDATED]


def test_a_newer_question_stops_the_solve_that_is_under_way():
    desk, case, ends = Desk(), madiam.prepare("model=dice2016r"), []

    def overtaken(turn):
        with turn.timed(1000):
            desk.ask("a", 2, lambda turn: 1 / 0)
            ends.append(case.solve({"damage.coefficient": 0.004}))

    first = desk.ask("a", 1, overtaken)
    desk.answer_next()
    desk.answer_next()
    assert (ends, first.answer.result(0)) == ([], OUTDATED)
    assert desk.rest("a", 2) == {"status": "failed", "message": "ZeroDivisionError: division by zero"}


def test_warm_solves_give_the_cold_answer_and_the_lines_come_first(monkeypatch):
    values = {"tax.usd_per_tco2": 60, "climate.sensitivity": 4.2}
    cold = madiam.run(*Question({"model": "dice2016r"}, values).overrides)
    monkeypatch.setattr(compiled, "_shared", {})  # so that neither run has the other's solutions
    monkeypatch.setattr(solving, "NOTICEABLE_SECONDS", 0)
    for changes in ({"climate.sensitivity": 3}, {}):
        early = []
        case = Catalogue().case(Question({"model": "dice2016r"}, values | changes))
        warm, _ = solving.solve(case, lambda lines, doing, to=early: to.append((lines, doing)))

    twin = case.problem.nlp.kept[solving.LAST_TWIN]
    assert warm.summary["solver"]["start"] == twin.statistics["start"] == "warm"
    assert warm.summary["answer"] == cold.summary["answer"]
    assert warm.summary["figures"] == pytest.approx(cold.summary["figures"], rel=1e-5)
    ((lines, doing),) = early
    assert doing == solving.COMPARING and lines.paths["warming_k"].equals(warm.paths["warming_k"])

    monkeypatch.setattr(madiam.Model, "has_local_optima", lambda model, solution: True)
    early, case = [], Catalogue().case(Question({"model": "dice2016r"}, values | {"solver.starts": 1}))
    afresh, _ = solving.solve(case, lambda lines, doing: early.append(doing))
    assert (early, afresh.summary["solver"]["start"]) == ([solving.CONFIRMING], "cold")
