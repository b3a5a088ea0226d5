"""A failed run names the changed settings that cause it, and no others."""

import re
from pathlib import Path

import pytest

import madiam
from madiam.studies import diagnosis

WELL = Path(__file__).parent / "well"


def named(*overrides, **options):
    """The keys with a value in the message of a run that fails."""
    with pytest.raises(madiam.SolveError) as caught:
        madiam.run(*overrides, **options)
    return set(re.findall(r"([\w.]+)=", str(caught.value)))


@pytest.mark.parametrize(
    ("changes", "causes"),
    [
        ("well.farm=2", "well.farm"),
        ("well.farm=0.2 well.town=2 well.weight=3 time.late_from=2024 time.late_step=3", "well.town"),
        ("well.farm=0.7 well.town=0.7 well.weight=3", "well.farm well.town"),  # neither alone
        ("well.farm=2 well.town=2 well.weight=3", "well.farm well.town"),  # each alone
        ("well.farm=1.2 well.rain=0.5 well.town=2", "well.town"),  # the rain makes up for the farm
        ("+part=leak well.weight=3", "part"),
        ("+part=leak leak.size=3 well.weight=3", "part"),
        ("well.farm=2 solver.diagnose=false", ""),
    ],
)
def test_the_cause_is_found_among_the_changes(changes, causes):
    assert named("model=well", *changes.split(), config_dir=WELL) == set(causes.split())


def test_with_no_time_left_the_failure_stands_and_all_changes_are_named(monkeypatch):
    monkeypatch.setattr(diagnosis, "MOST_SECONDS", 0)
    with pytest.raises(madiam.InfeasibleError, match=r"water.*well\.farm=2 or well\.weight=3"):
        madiam.run("model=well", "well.farm=2", "well.weight=3", config_dir=WELL)


def test_a_tax_that_leaves_no_dividends_is_named():
    assert named("model=madiam2025", "tax.usd_per_tco2=3000") == {"tax.usd_per_tco2"}
