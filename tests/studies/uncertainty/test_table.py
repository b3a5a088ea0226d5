"""A user's table of draws. The toy's warming is its target, so each row shows in the result."""

import pandas as pd
import pytest

import madiam

TARGETS, WEIGHTS = [1.5, 2.25, 3.0, 0.5], [3, 1, 2.5, 4]
CLEAN = "tracker.target,tracker.weight\n1.5,3\n2.25,1\n3.0,2.5\n0.5,4\n"


@pytest.fixture
def drawn(toy, tmp_path):
    def run(text, *overrides, encoding="utf-8", folder=None):
        (path := tmp_path / "draws.csv").write_bytes(text.encode(encoding))
        case = toy("study=ensemble", "study.workers=1", f"study.draws='{path}'", *overrides)
        case.folder = folder
        return madiam.api.run_study(case)

    return run


@pytest.mark.parametrize(
    ("text", "overrides", "encoding"),
    [
        (CLEAN, (), "utf-8"),
        (
            "My sample\r\n\r\nid;Tracker.Weight;TRACKER TARGET\r\n1;3;1,5\r\n2;1;2,25\r\n3;2,5;3\r\n4;4;0,5\r\n",
            (),
            "utf-16",
        ),
        (CLEAN.replace("tracker.target", "Aim"), ("study.draw_columns={tracker.target:aim}",), "utf-8-sig"),
        (CLEAN.replace("target", "target [-]").replace(",", "\t"), (), "cp1252"),
    ],
)
def test_each_row_is_a_draw_however_the_table_is_saved(drawn, text, overrides, encoding):
    result = drawn(text, *overrides, encoding=encoding)
    samples = result.tables["samples"]
    assert samples["tracker.weight"].tolist() == WEIGHTS and samples["peak_warming_k"].tolist() == TARGETS
    assert result.summary["figures"]["chance_above_2_k"] == 0.5 and not result.summary["warnings"]


def test_a_workbook_and_an_ensembles_own_samples_are_tables(toy, drawn, tmp_path):
    samples = drawn(CLEAN).tables["samples"]
    samples.to_excel(tmp_path / "samples.xlsx", index=False)
    again = madiam.api.run_study(toy("study=ensemble", "study.workers=1", f"study.draws='{tmp_path}/samples.xlsx'"))
    pd.testing.assert_frame_equal(again.tables["samples"], samples)
    assert "objective" in again.summary["warnings"][0]  # among the columns that are not used


def test_some_rows_can_be_picked_and_joined_by_distributions(drawn):
    law = "study.distributions={tracker.a:{kind:uniform,min:0,max:1},tracker.target:{kind:uniform,min:8,max:9}}"
    samples = drawn(CLEAN, "study.samples=3", law).tables["samples"]
    pairs = set(zip(samples["tracker.target"], samples["tracker.weight"], strict=True))
    assert len(pairs) == 3 and pairs < set(zip(TARGETS, WEIGHTS, strict=True))
    assert sorted((3 * samples["tracker.a"]).astype(int)) == [0, 1, 2]


def test_a_table_that_changed_does_not_resume(drawn, tmp_path):
    drawn(CLEAN, "study.samples=2", folder=tmp_path / "run")
    with pytest.raises(madiam.InputError, match="other draws"):
        drawn(CLEAN.replace("0.5,4", "0.6,4"), "study.samples=2", folder=tmp_path / "run")


@pytest.mark.parametrize(
    ("text", "override", "cause"),
    [
        ("ECS,TCR\n3,2\n", "", "study.draw_columns"),
        (CLEAN.replace("weight", "wieght"), "", "tracker.wieght.*tracker.weight"),
        (CLEAN.replace("weight", "limit"), "", "tracker.limit"),
        (CLEAN.replace("tracker.weight", "Tracker target"), "", "tracker.target.*Tracker target"),
        (CLEAN.replace("tracker.weight", "Weight"), "", "Weight"),
        (CLEAN.replace("target", "target (%)"), "", "%.*tracker.target"),
        (CLEAN.replace("2.25,1", "2.25,-1"), "", r"3.*tracker.weight is -1"),
        (CLEAN.replace("2.25,1", "2.25,"), "", r"3.*tracker.weight"),
        ("id,tracker.target\n1,1.5\n2,2.5\nMean,2\n", "", "4.*Mean"),
        (CLEAN, "study.samples=5", "study.samples.* 5.* 4 rows"),
        (CLEAN, "study.sampling=sobol", "study.sampling.*study.draws"),
        (CLEAN, "study.sobol_indices=true", "Sobol.*study.draws"),
        (CLEAN, "study.draw_columns={tracker.a:alpha}", "alpha.*tracker.a"),
    ],
)
def test_a_table_that_could_be_misread_is_refused(drawn, text, override, cause):
    with pytest.raises(madiam.InputError, match=cause):
        drawn(text, *override.split())
