"""Fixtures: a small result and sweeps of it, made with no solve."""

from contextlib import contextmanager
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import yaml

from madiam.record.charts import Chart, Line, Panel
from madiam.record.record import Check, Column, Findings, Published
from madiam.results.result import Result

LABELS = {
    "emissions_gtc": Column("Emissions", "GtC/yr", ("Emissions|CO2", "Mt CO2/yr", 3664.0)),
    "warming_k": Column("Warming", "K"),
    "damage_share": Column("Damage", "share"),
    "switch_year": Column("Switch year", "year"),
}
CLIMATE = (Line("emissions_gtc", "Emissions"), Line("warming_k", "Warming", right_axis=True))
CHART = Chart("A toy", (Panel("Climate", "GtC/yr", CLIMATE, right_label="K", x_max=2100),), "The toy's climate.")


def toy(scale=1.0, title="A toy", **findings):
    """Emissions peak at 10 * scale in 2050. Warming rises throughout, and is 2 * scale in 2100."""
    t = np.arange(0.0, 201, 10)
    paths = pd.DataFrame(
        {
            "year": 2000 + t,
            "emissions_gtc": 10 * scale * np.exp(-(((t - 50) / 40) ** 2)),
            "warming_k": scale * t / 50,
            "damage_share": scale * t / 3000,
        }
    )
    own = Findings(
        figures={"switch_year": np.float64(2035)},
        labels=LABELS,
        checks={"gap": Check("Gap", 1e-6, 1e-3)},
        published=[Published("Peak warming", "K", 2.5, 2 * scale, 2110, 2100, "fitted", "warming_k")],
        charts=[CHART],
    )
    result = Result.build(
        title, "optimal", 100 / scale, paths, Findings(**findings) + own, headline=list(paths)[1:], peaks_until=2100
    )
    result.summary |= {"model": "toy", "scenario": "base"}
    result.config = {"tax": {"usd_per_tc": 0.1 + 0.2, "file": None, "ramp": [2000, 2020]}}
    return result


def write_sweep(folder, jobs):
    """Lay out a sweep from pairs of overrides and a result. A job with no result died before it could save one."""
    for number, (overrides, result) in enumerate(jobs):
        hydra = folder / str(number) / ".hydra"
        hydra.mkdir(parents=True)
        (hydra / "overrides.yaml").write_text(yaml.safe_dump(overrides.split()))
        if result:
            result.save(hydra.parent, report=False)
    return folder


@contextmanager
def no_pictures():
    """The figures for print take most of a report's time, and have tests of their own."""
    from PIL import Image

    blank = SimpleNamespace(to_png_and_pdf=lambda: (b"", b""), pixels=lambda: Image.new("RGB", (2, 2)))
    with pytest.MonkeyPatch.context() as patch:
        for name in ("figures.draw_chart", "comparison_figure.comparison_figure"):
            patch.setattr(f"madiam.report.{name}", lambda *_: blank)
        yield


@pytest.fixture
def blank_pictures():
    with no_pictures():
        yield


@pytest.fixture(scope="session")
def make_result():
    return toy


@pytest.fixture(scope="session")
def make_sweep():
    return write_sweep


@pytest.fixture
def mixed_sweep(tmp_path):
    infeasible = Result.failure("infeasible", "The limit is passed by 0.2 K in 2060.")
    jobs = [toy(), infeasible, toy(0.5), None, Result.failure("failed", "No convergence.")]
    return write_sweep(tmp_path, [(f"model=toy tax={10 * i}", job) for i, job in enumerate(jobs)])
