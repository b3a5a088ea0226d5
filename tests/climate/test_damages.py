"""The newer damage functions. Expected values are from a prototype that shares no code with madiam."""

import casadi as ca
import pytest

import madiam
from madiam.climate import damage_share
from madiam.control.declaration import Declaration
from madiam.control.grid import Grid
from madiam.studies.ensemble.distributions import distributions_of

# Percent of output lost at 2, 3 and 6 K; and in DICE-2016R's optimum the SCC of 2020 and 2050, and warming in 2100.
PROTOTYPE = {
    "howard_sterner": ((2.975, 6.694, 26.777), (115.38, 275.70), 2.735),
    "howard_sterner damage.variant=catastrophes": ((4.012, 9.027, 36.108), (154.48, 360.69), 2.554),
    "howard_sterner damage.variant=productivity": ((4.580, 10.305, 41.220), (175.65, 405.48), 2.481),
    "weitzman": ((1.000, 2.909, 49.985), (66.41, 191.54), 2.987),
    "kalkuhl_wenz": ((7.820, 12.000, 25.620), (148.08, 299.95), 2.654),
    "kalkuhl_wenz damage.variant=cross_section": ((4.600, 6.900, 13.800), (72.77, 144.02), 3.214),
}


def percent_lost(settings, *warming):
    model, T = Declaration(Grid.regular(2025, 1, 1, 1)), ca.SX.sym("T")
    share = damage_share(model, settings, T, 0.0)
    lost = ca.Function("lost", [T, *(parameter.symbol for parameter in model.parameters.values())], [100 * share])
    return [float(lost(value, *model.values.values())) for value in warming]


@pytest.mark.parametrize("name", PROTOTYPE)
def test_losses_and_the_optimum_of_dice2016r(name):
    losses, scc, warming = PROTOTYPE[name]
    case = madiam.prepare("model=dice2016r", *f"damage={name}".split())
    assert percent_lost(case.settings, 2, 3, 6) == pytest.approx(losses, abs=1e-3)
    solution = case.solve()
    assert solution["scc_usd_per_tco2"][[1, 7]] == pytest.approx(scc, rel=1e-3)
    assert solution["warming_k"][17] == pytest.approx(warming, abs=0.002)
    assert any(case.settings.damage.source in note for note in case.model.notes)


@pytest.mark.parametrize(("model", "own"), [("dice2013r", 0.00267), ("dice2023", 0.003467)])
def test_a_models_own_coefficient_stays_with_the_quadratic_forms(model, own):
    def at_3_k(damage):
        return percent_lost(madiam.prepare(f"model={model}", f"damage={damage}").settings, 3)[0]

    assert at_3_k("bounded") == pytest.approx(900 * own / (1 + 9 * own))
    assert at_3_k("howard_sterner") == pytest.approx(6.694, abs=1e-3)


def test_a_given_coefficient_and_the_bounded_form():
    case = madiam.prepare("model=dice2016r", "damage=howard_sterner", "damage.coefficient=0.01", "damage.bounded=true")
    assert percent_lost(case.settings, 10) == pytest.approx([50])


def test_weitzman_loses_what_it_was_made_to_lose_and_is_defined_below_zero():
    settings = madiam.prepare("model=dice2016r", "damage=weitzman").settings
    assert percent_lost(settings, 6, 12, -1) == pytest.approx([50, 99, 0.238], abs=0.02)


def test_a_modules_published_spread_is_its_default():
    case = madiam.prepare("model=dice", "climate=fair2", "damage=howard_sterner", "study=ensemble")
    found = {law.key: law.description for law in distributions_of(case)}
    assert "sd 0.32" in found["damage.coefficient"] and "sigma 0.2764" in found["climate.sensitivity"]


def test_madiam2025_says_when_it_leaves_the_range_of_its_damage_function(solved):
    """Its first guess must also hold with this climate."""
    warnings = solved("model=madiam2025 climate=three_box damage.valid_to=4").summary["warnings"]
    assert any("damage" in text and " 4 °C" in text for text in warnings)


def test_a_comparison_says_when_only_the_run_with_no_policy_leaves_that_range(solved):
    result = solved("model=dice2016r tax.usd_per_tco2=200 tax.growth=0.01 damage.valid_to=4")
    assert result.paths["warming_k"][:40].max() < 4 < result.tables["no_policy"]["warming_k"][:40].max()
    assert any("baseline" in text and " 4 °C" in text for text in result.summary["notes"])
