"""Parts, against copies of the models whose source is edited by hand, and against closed forms."""

import sys
from pathlib import Path
from types import ModuleType

import numpy as np
import pytest

import madiam

ROOT = Path(__file__).parents[2]
CAPTURE = ROOT / "examples/air_capture"
COARSE = ["time.step=10", "time.horizon=300", "solver.starts=1"]
QUICK = {"dice2023": [], "dice": COARSE, "madiam2025": COARSE}

ADAPT = 'P = self.control("adaptation", 0.2, lower=1e-6, upper=1, unit="share")'
DICE_DAMAGE = 'damage, cost = self.define("damage", damage), cost + self.added("cost") / Q'
DICE_EDITS = {
    "adaptation": f"{ADAPT}; damage, cost = (1 - P) * damage, cost + 0.115 * P**3.6",
    "steeper_damage": "damage = 0.002 * T**3 / (1 + 0.002 * T**3)",
}


def edited(monkeypatch, name, *edits):
    """A module again, with some of its source replaced. It stands in for the real one until the test ends."""
    source = Path(sys.modules[name].__file__).read_text()
    for old, new in edits:
        assert source.count(old) == 1, old
        source = source.replace(old, new)
    module = ModuleType(name)
    module.__file__ = sys.modules[name].__file__
    monkeypatch.setitem(sys.modules, name, module)
    exec(compile(source, name, "exec"), vars(module))
    return module


def assert_same(ours, theirs, *columns):
    assert ours.objective == pytest.approx(theirs.objective, rel=1e-8)
    shown = ours.years <= 2200
    for name in ("warming_k", "consumption_tn_usd", "damage_share", "scc_usd_per_tco2", *columns):
        assert ours[name][shown] == pytest.approx(theirs[name][shown], rel=1e-4), name


@pytest.mark.parametrize("part", DICE_EDITS)
@pytest.mark.parametrize(
    ("model", "module", "name"),
    [("dice2023", "dice.vintage2023", "Dice2023"), ("dice", "dice.continuous", "Continuous")],
)
def test_a_part_gives_what_an_edited_dice_gives(monkeypatch, part, model, module, name):
    ours = madiam.prepare(f"model={model}", *QUICK[model], f"+part={part}").solve()
    settings = madiam.prepare(f"model={model}", *QUICK[model]).settings
    edited(monkeypatch, "dice.economy", (DICE_DAMAGE, DICE_EDITS[part]))
    by_hand = madiam.Problem(getattr(edited(monkeypatch, module), name)(settings)).solve()
    assert_same(ours, by_hand, "abatement", *(["adaptation"] if part == "adaptation" else []))


FIRMS_DAMAGE = 'self._damage = model.define("damage", self._as_firms_see("damage", own_damage, phi, scale=0.1))'
FIRMS_COLUMN = 'own_damage + model.added("damage")'
FIRMS_COST = 'model.define("cost", bills / USD_PER_T) / Y'
SEEN = 'self._damage = self._as_firms_see("damage", own_damage, phi, scale=0.1)'
FIRMS_EDITS = {
    "adaptation": [
        (FIRMS_DAMAGE, f"{SEEN}; self.{ADAPT.replace('self.', 'model.')}; self._damage *= 1 - self.P"),
        (FIRMS_COLUMN, "own_damage * (1 - self.P)"),
        (FIRMS_COST, "bills / USD_PER_T / Y + 0.115 * self.P**3.6"),
    ],
    "steeper_damage": [
        (FIRMS_DAMAGE, f"own_damage = 0.002 * T**3 / (1 + 0.002 * T**3); {SEEN}"),
        (FIRMS_COLUMN, "own_damage"),
    ],
}


@pytest.mark.parametrize("part", FIRMS_EDITS)
def test_a_part_gives_what_an_edited_madiam2025_gives(monkeypatch, part):
    words = "model=madiam2025", *QUICK["madiam2025"], "tax.usd_per_tco2=100", "time.tolerance=null"
    ours, settings = madiam.prepare(*words, f"+part={part}").solve(), madiam.prepare(*words).settings
    edited(monkeypatch, "madiam.models.madiam2025.economy", *FIRMS_EDITS[part])
    by_hand = madiam.Problem(edited(monkeypatch, "madiam.models.madiam2025.model").Madiam2025(settings)).solve()
    assert_same(ours, by_hand, "emissions_gtco2")


@pytest.mark.parametrize("model", QUICK)
def test_adaptation_goes_on_until_its_marginal_cost_is_the_damage(model):
    """The first-order condition, 0.115 * 3.6 P^2.6 = gross damage, for a planner and for small firms alike."""
    run = madiam.prepare(f"model={model}", *QUICK[model], "+part=adaptation").solve()
    P, k = run["adaptation"], np.searchsorted(run.years, 2100)
    gross = run["damage_share"] / (1 - P)
    over_the_interval = gross[k] if model == "dice2023" else gross[k : k + 2].mean()
    assert 0.115 * 3.6 * P[k] ** 2.6 == pytest.approx(over_the_interval, rel=0.01)


@pytest.mark.parametrize(("model", "column"), [("dice2023", "abatement_cost_share"), ("netzero", "energy_cost_share")])
def test_a_column_of_costs_names_the_parts_that_add_to_it(model, column):
    for parts, is_named in (([], False), (["+part=tipping"], False), (["+part=adaptation"], True)):
        label = madiam.prepare(f"model={model}", *parts).model.outputs[column].label
        assert ("with that of" in label) == ("adaptation" in label) == is_named


@pytest.mark.parametrize("model", QUICK)
def test_under_a_tax_air_capture_runs_until_its_cost_is_the_tax(model):
    """100 + 20 R = 200, whatever the social cost of carbon is."""
    words = f"model={model}", *QUICK[model], "+part=air_capture", "tax.usd_per_tco2=200"
    result = madiam.run(*words, config_dir=CAPTURE)
    assert result.paths.set_index("year")["removal_gtco2"].loc[2040:2150].tolist() == pytest.approx(
        [5] * len(result.paths.query("2040 <= year <= 2150")), abs=1e-3
    )
    assert not result.tables["no_policy"]["removal_gtco2"].any()
    assert not any("barrier" in text or "removal_gtco2" in text for text in result.summary["warnings"])


@pytest.mark.parametrize("policy", ["scenario=limit2", "tax.usd_per_tco2=200"])
def test_air_capture_is_compared_with_the_plain_models_baseline(solved, policy):
    result = madiam.run("model=dice2023", "+part=air_capture", policy, config_dir=CAPTURE)
    plain = solved("model=dice2023 tax.usd_per_tco2=0").paths
    for name in ("warming_k", "consumption_tn_usd"):
        assert result.tables["no_policy"][name].tolist() == pytest.approx(plain[name].tolist(), rel=1e-5)
    figures = result.summary["figures"]
    assert figures["cumulative_removal_2100_gtco2"] == pytest.approx(
        5 * result.paths.query("year < 2100")["removal_gtco2"].sum()
    )
    assert "air capture" in result.summary["title"] and "air capture" in result.summary["answer"][0]
    assert not result.summary["published"]


def test_two_parts_combine_in_their_order():
    def damage(parts):
        run = madiam.prepare("model=dice2023", f"+part=[{parts}]").solve()
        x = 0.002 * run["warming_k"] ** 3
        return run["damage_share"], x / (1 + x), run["adaptation"]

    ours, cubic, P = damage("steeper_damage,adaptation")
    assert ours == pytest.approx((1 - P) * cubic) and P[10] > 0.1
    ours, cubic, P = damage("adaptation,steeper_damage")
    assert ours == pytest.approx(cubic) and P[10] < 0.01


@pytest.mark.parametrize("model", ["dice2023", "madiam2025"])
def test_a_setting_of_a_replaced_equation_is_refused_and_no_longer_drawn(model):
    assert "damage.coefficient" not in madiam.prepare(f"model={model}", "+part=steeper_damage").parameters
    assert "damage.coefficient" in madiam.prepare(f"model={model}", "+part=adaptation").parameters
    with pytest.raises(madiam.InputError, match=r"damage\.coefficient has no effect"):
        madiam.run(f"model={model}", "+part=steeper_damage", "damage.coefficient=0.01")


def test_a_parts_setting_is_swept_sampled_and_saved(tmp_path):
    words = "model=dice2016r", "+part=steeper_damage"
    table = madiam.sweep(*words, "steeper_damage.coefficient=0.001,0.003", progress=False).table
    assert table["scc_2025_usd_per_tco2"][1] > 1.5 * table["scc_2025_usd_per_tco2"][0]
    draws = "study.distributions={steeper_damage.coefficient:{kind:uniform,min:0.001,max:0.003}}"
    mean = madiam.run(*words, "study=ensemble", "study.samples=3", "study.workers=1", draws).summary["figures"]
    assert table["scc_2025_usd_per_tco2"][0] < mean["scc_2025_usd_per_tco2_mean"] < table["scc_2025_usd_per_tco2"][1]
    madiam.run(*words).save(tmp_path / "run", report=False)
    assert "steeper_damage" in madiam.load(tmp_path / "run").config["parts"]


def with_part(part, *overrides, monkeypatch):
    module = ModuleType("a_users_part")
    module.part = part
    monkeypatch.setitem(sys.modules, module.__name__, module)
    case = madiam.prepare("model=dice2016r", "solver.starts=1", *overrides)
    other = case.with_settings({"parts.mine._target_": "a_users_part.part"})
    other.settings.read.update(case.model.settings.read)
    return other


def test_added_utility_counts_in_the_gain_as_so_much_consumption(monkeypatch):
    def cleaner_air(model):
        model.add("utility", model.parameter("mine.health", 0.02, neutral=0.0))

    case = with_part(cleaner_air, "tax.usd_per_tco2=0", monkeypatch=monkeypatch)
    figures = case.result(case.solve()).summary["figures"]
    assert figures["consumption_gain_2100_percent"] == pytest.approx(100 * np.expm1(0.02), abs=1e-4)


def test_natural_emissions_drive_the_climate_and_pay_no_tax(monkeypatch, solved):
    case = with_part(lambda model: model.add("natural emissions", 3), "tax.usd_per_tco2=50", monkeypatch=monkeypatch)
    run, plain = case.solve(), solved("model=dice2016r tax.usd_per_tco2=50").paths
    assert run["emissions_gtco2"][0] == pytest.approx(plain["emissions_gtco2"][0] + 3)
    assert run["revenue_tn_usd"][0] == pytest.approx(plain["revenue_tn_usd"][0])
    assert run["warming_k"][17] > plain["warming_k"][17] + 0.05


def test_another_price_year_converts_a_parts_money_and_moves_no_path(monkeypatch):
    def levy(model):
        model.add("cost", 1.0)
        model.output("levy", 1.0, "Levy", "trillion USD/yr")

    own, today = (with_part(levy, *year, monkeypatch=monkeypatch).solve() for year in ([], ["price_year=2025"]))
    assert today.objective == pytest.approx(own.objective)
    assert today["levy"][0] == pytest.approx(128.893 / 89.632)  # the BEA's deflator


def circle(model):
    model.add("cost", 0.01 * model["consumption"])


@pytest.mark.parametrize(
    ("part", "words"),
    [
        (circle, "circle.*(cost needs.*consumption|consumption needs.*cost)"),
        (lambda model: model["temperature"], 'no "temperature".*It has:.*warming'),
        (lambda model: model.add("warming", -1), 'read "warming", but not change'),
        (lambda model: model.add("cost", "much"), "number or an expression"),
        (lambda model: model.control("mine"), r"(?s)test_parts.py, line \d+.*TypeError.*guess"),
    ],
)
def test_a_part_that_cannot_work_is_refused_by_name(monkeypatch, part, words):
    with pytest.raises(madiam.InputError, match=words):
        with_part(part, monkeypatch=monkeypatch).solve()


def test_a_finished_model_refuses_a_change_that_it_would_lose():
    with pytest.raises(madiam.InputError, match=r"\+part="):
        madiam.prepare("model=dice2016r").model.add("cost", 1.0)


@pytest.mark.parametrize("model", ["carbonworld", "power_market", "emissions"])
def test_a_model_that_names_no_quantities_refuses_parts(model):
    with pytest.raises(madiam.InputError, match="part"):
        madiam.run(f"model={model}", "+part=adaptation")


@pytest.mark.parametrize(
    "file", ["madiam/parts/adaptation.py", "madiam/parts/steeper_damage.py", CAPTURE / "air_capture.py"]
)
def test_the_examples_take_at_most_fifteen_lines(file):
    assert len((ROOT / file).read_text().splitlines()) <= 15
