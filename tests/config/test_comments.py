"""A comment that gives a range is enforced or complained of, however it is typed."""

import shutil
from pathlib import Path

import pytest

import madiam

LAKE = Path(__file__).parents[2] / "examples/lake"
LINE = "  harm: 2.0  # 1 | [0, 100] | The weight of murky water against farming"


@pytest.fixture
def lake(tmp_path):
    def prepare(comment, *overrides):
        shutil.copytree(LAKE, tmp_path, dirs_exist_ok=True)
        file = tmp_path / "model/lake.yaml"
        file.write_text(file.read_text().replace(LINE, f"  harm: 2.0{comment}"))
        return madiam.prepare("model=lake", *overrides, config_dir=tmp_path)

    return prepare


@pytest.mark.parametrize(
    "comment", ["  # 1 | (0, 10]", " #1 | (0, 10] | Harm", "  ## 1|(0,10]|Harm", " #  | ( 0 , 1e1 ]"]
)
def test_every_form_is_enforced(lake, comment):
    assert not lake(comment, "lake.harm=10").schema.warnings
    with pytest.raises(madiam.InputError, match=r"lake\.harm.*-5"):
        lake(comment, "lake.harm=-5")


@pytest.mark.parametrize("bounds", ["(0, ten]", "[10, 0]", "[0, nan]", "[0 100]"])
def test_a_bad_bound_names_its_file_and_line(lake, bounds):
    with pytest.raises(madiam.InputError, match=r"lake\.yaml, line 14: .*lake\.harm"):
        lake(f"  # 1 | {bounds} | Harm")


@pytest.mark.parametrize("comment", ["(0, 10]", "1 | 0..10 | Harm", "1; (0, 10]; Harm", "1 | (0, 10", "- | flg | Harm"])
def test_an_unreadable_range_is_warned_of_in_python_and_in_the_result(lake, comment):
    with pytest.warns(UserWarning, match=r"line 14.*lake\.harm"):
        case = lake(f"  # {comment}", "time.step=10")
    assert sum("line 14" in text for text in case.result(case.solve()).summary["warnings"]) == 1


@pytest.mark.parametrize("comment", ["", "  # Harm (Carpenter 1999)", "  # see [3]", "  # this | that", "  # was 1, 2"])
def test_a_plain_comment_is_legal(lake, comment):
    assert not lake(comment).schema.warnings


@pytest.mark.parametrize(
    ("comment", "accepted", "refused"),
    [
        ("[0, 10] or null | Harm", ["null"], ["[1,2]", "11"]),
        ("[0, 10] or list | Harm", ["[1,2]"], ["null", "[1,11]"]),
        ("[0, 10] or list or null | Harm", ["[1,2]", "null"], ["11"]),
        ("[0, 10] or list | Harm; null is refused", ["[1,2]"], ["null"]),
        ("[0, 10] | Harm; null for none", ["null"], ["[1,2]"]),  # as earlier releases had it
        ("[0, 10] | One harm, or a list", ["[1,2]"], ["null"]),
    ],
)
def test_tokens_widen_a_range(lake, comment, accepted, refused):
    for value in accepted:
        assert lake(f"  # 1 | {comment}", f"lake.harm={value}").settings.changed == {"lake.harm"}
    for value in refused:
        with pytest.raises(madiam.InputError, match=r"lake\.harm"):
            lake(f"  # 1 | {comment}", f"lake.harm={value}")
