"""The explorer's controls, its queue and its warm solves, with no server."""

import re
from pathlib import Path

import pytest

import madiam
from madiam.config.ranges import Entry
from madiam.config.schema import Schema
from madiam.config.wording import Wording
from madiam.explorer import form, solving
from madiam.explorer.catalogue import Catalogue, Question
from madiam.explorer.command import FIRST
from madiam.explorer.controls import kind_of, offered
from madiam.explorer.queue import OUTDATED, SolveQueue
from madiam.explorer.sliders import stops
from madiam.explorer.targets import price_for
from madiam.units import CO2_PER_C

LAKE = Path(__file__).parents[2] / "examples/lake"
SHIPPED = Schema.of({})


def main_controls(choices, folders=(), parts=()):
    case = Catalogue(folders).case(Question(choices, parts=list(parts)))
    return {one["key"]: one for one in form.controls(case) if one["main"]}


def test_it_opens_with_a_price_a_subsidy_and_a_cap_and_no_slider_is_refused():
    controls, catalogue = main_controls(FIRST), Catalogue()
    assert {"tax.usd_per_tco2", "subsidy.usd_per_tco2", "cap.gtco2", "climate.sensitivity"} <= set(controls)
    assert [controls["tax.growth"][name] for name in ("value", "power", "unit")] == [0.02, 2, "% a year"]
    assert controls["economy.risk_aversion"]["label"] == "Elasticity of marginal utility"

    # Numbers that the model reads are parameters. It is the years and the empty boxes that change its structure.
    case = catalogue.case(Question(FIRST))
    idle = form.shown(case)["idle"]
    assert "limits.warming_from" in idle
    for one in form.controls(case):
        if one["stops"] and one["key"] not in {*idle, *case.parameters, "tax.usd_per_tco2"}:
            value = next(stop for stop in one["stops"][1:] if one["value"] is None or stop > one["value"])
            assert catalogue.case(Question(FIRST, {one["key"]: value})).declared


@pytest.mark.parametrize(
    ("choices", "values", "price"),
    [
        ({"model": "madiam2025", "scenario": "rising_price"}, {"tax.usd_per_tc": 1000}, 1000 / CO2_PER_C),
        ({"model": "madiam"}, {"tax.usd_per_tco2": 100}, 100 * CO2_PER_C),
        ({"model": "madiam", "scenario": "tax100"}, {}, 100),
        ({"model": "dice2016r"}, {}, None),
    ],
)
def test_the_price_is_shown_whichever_setting_gives_it(choices, values, price):
    case = Catalogue().case(Question(choices, values))
    (key,) = [one["key"] for one in form.controls(case) if one["label"] == "Carbon price"]
    assert form.shown(case)["values"][key] == (price and pytest.approx(price, rel=1e-5))


def test_a_users_model_gets_controls_from_its_comments():
    outflow = main_controls({"model": "lake"}, [LAKE])["lake.outflow"]
    assert (outflow["unit"], outflow["help"]) == ("a year", "The share that leaves the water each year.")
    assert (outflow["stops"][0], outflow["value"], outflow["stops"][-1]) == (0.3, 0.65, 2)


def test_a_part_brings_its_sliders_to_a_derived_model_and_a_saved_run_keeps_it(tmp_path):
    (tmp_path / "model").mkdir()
    (tmp_path / "model/mine.yaml").write_text("# @package _global_\ndefaults: [dice2016r, _self_]\nmodel: {name: mine}")
    (tmp_path / "explorer.yaml").write_text("settings: {adaptation.cost: {label: Dikes}}\nmodel: {mine: My DICE}")
    catalogue = Catalogue([tmp_path])
    asked = {"choices": {"model": "mine", "scenario": "stern"}, "parts": ["adaptation"]}
    question = catalogue.question(asked | {"values": {"adaptation.cost": 0.2}})
    cost = main_controls(question.choices, [tmp_path], question.parts)["adaptation.cost"]
    assert (cost["label"], cost["part"]) == ("Dikes", "adaptation")
    assert catalogue.lists(question)["groups"][0]["options"][-1]["title"] == "My DICE"
    again = catalogue.question_of(catalogue.case(question).settings.to_dict())
    assert (again.parts, again.values) == (["adaptation"], {"adaptation.cost": 0.2})
    assert "+part=adaptation" in again.overrides


def test_every_shipped_file_has_a_title_and_no_help_is_a_fragment():
    wording = Wording(SHIPPED.folders)
    for group in ("model", "scenario", "climate", "damage", "part"):
        assert set(SHIPPED.options(group)) <= set(wording.titles(group)), group
    for model in SHIPPED.options("model"):
        schema = Schema.of({"model": model})
        helps = wording.helps(schema)
        shown = [helps[key] for key, entry in offered(schema).items() if kind_of(entry) != "list"]
        assert [text for text in shown if re.search(r"\.\.\.|T\^2|^[a-z]|^\w{1,3}, |\d \+ \d", text)] == [], model


def test_the_price_for_a_target_is_the_lowest_that_meets_it():
    case = madiam.prepare("model=dice2016r", "tax.usd_per_tco2=10", "tax.growth=0.03")
    found = price_for(case, "warming", 3)
    met, missed = (case.solve({found["key"]: found["value"] * share})["warming_k"][17] for share in (1, 0.995))
    assert met <= 3 < missed
    with pytest.raises(madiam.InfeasibleError):
        price_for(case, "warming", 1)
    for name, level in (("warming", "2,5"), ("net_zero", 1990), ("other", 2), ([], 2)):
        with pytest.raises(madiam.InputError):
            price_for(case, name, level)


def test_every_stop_of_every_slider_is_allowed_and_the_default_is_one_of_them():
    entries = [entry for model in SHIPPED.options("model") for entry in offered(Schema.of({"model": model})).values()]
    sliders = [(entry, stops(entry, entry.default)) for entry in entries if kind_of(entry) == "number"]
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
    queue, solved = SolveQueue(), []

    def ask(page, ticket):
        return queue.ask(page, ticket, lambda task: solved.append((page, ticket)) or {"ticket": ticket}).answer

    answers = [ask("a", 1), ask("b", 1), ask("a", 2), ask("a", 4), ask("a", 3)]
    queue.answer_next()
    queue.answer_next()
    assert solved == [("b", 1), ("a", 4)]
    assert [one.result(0) for one in answers] == [OUTDATED, {"ticket": 1}, OUTDATED, {"ticket": 4}, OUTDATED]


def test_a_newer_question_stops_the_solve_that_is_under_way():
    queue, case, ends = SolveQueue(), madiam.prepare("model=dice2016r"), []

    def overtaken(task):
        with task.timed(1000):
            queue.ask("a", 2, lambda task: 1 / 0)
            ends.append(case.solve({"damage.coefficient": 0.004}))

    first = queue.ask("a", 1, overtaken)
    queue.answer_next()
    queue.answer_next()
    assert (ends, first.answer.result(0)) == ([], OUTDATED)
    assert queue.rest("a", 2) == {"status": "failed", "message": "ZeroDivisionError: division by zero"}


def test_warm_solves_give_the_commands_answer_and_the_lines_come_first(monkeypatch):
    values = {"tax.usd_per_tco2": 60, "climate.sensitivity": 4.2}
    cold = madiam.run(*Question({"model": "dice2016r"}, values).overrides)
    monkeypatch.setattr(solving, "NOTICEABLE_SECONDS", 0)
    for changes in ({"climate.sensitivity": 3}, {}):
        early = []
        case = Catalogue().case(Question({"model": "dice2016r"}, values | changes))
        warm = solving.solve(case, lambda lines, doing, to=early: to.append((lines, doing)))

    assert warm.summary["solver"]["start"] == "warm" and warm.summary["answer"] == cold.summary["answer"]
    assert warm.summary["figures"] == pytest.approx(cold.summary["figures"], rel=1e-5)
    ((lines, doing),) = early
    assert doing == solving.COMPARING and lines.paths["warming_k"].equals(warm.paths["warming_k"])

    monkeypatch.setattr(madiam.Model, "has_local_optima", lambda model, solution: True)
    early, case = [], Catalogue().case(Question({"model": "dice2016r"}, values | {"solver.starts": 1}))
    afresh = solving.solve(case, lambda lines, doing: early.append(doing))
    assert (early, afresh.summary["solver"]["start"]) == ([solving.CONFIRMING], "cold")
