"""Figures from the output of Nordhaus's own programs, and of Hänsel et al., beside ours. Nothing here was fitted."""

from dataclasses import dataclass

from madiam import Published, Settings, Solution


@dataclass(frozen=True)
class Official:
    scc: dict[int, float]
    warming_2100: float
    peak: tuple[float, int]


HANSEL_SCC_2020 = {"nordhaus": 82.0, "median_expert": 208.0}  # the paper's, from memory
OFFICIAL_CLIMATES = ("three_box", "fair")
RUNS = {
    ("dice2013r", "optimal"): Official(
        {2010: 14.7429, 2025: 25.0217, 2050: 51.5213, 2100: 142.7549}, 3.08778, (3.34605, 2130)
    ),
    ("dice2013r", "base"): Official(
        {2010: 15.4744, 2015: 18.591, 2050: 53.154, 2100: 140.3956}, 3.85461, (6.49031, 2235)
    ),
    ("dice2016r", "optimal"): Official(
        {2015: 30.6967, 2025: 43.5264, 2050: 91.0385, 2100: 271.3201}, 3.48348, (4.07613, 2165)
    ),
    # This SCC is from Table 1 of Nordhaus (2017), as a third party quotes it.
    ("dice2016r", "base"): Official({2015: 31.2, 2020: 37.3, 2025: 44.0, 2030: 51.6}, 4.10411, (7.19841, 2270)),
    ("dice2016r", "r2"): Official({}, 3.50308, (4.11826, 2165)),
    ("dice2023", "optimal"): Official({2025: 59.0665, 2050: 124.5398, 2100: 393.3679}, 2.58054, (2.60113, 2110)),
    ("dice2023", "base"): Official({2025: 77.6793, 2050: 175.0252, 2100: 644.8396}, 3.55492, (6.05447, 2420)),
}


def published_rows(settings: Settings, solution: Solution) -> list[Published]:
    if settings.model.name == "dice_hansel2020":
        return _hansel_rows(settings, solution)
    run = RUNS.get((settings.model.name, settings.scenario.name))
    if run is None or settings.damage.name != "quadratic" or settings.climate.name not in OFFICIAL_CLIMATES:
        return []
    warming, peak = solution["warming_k"], solution["warming_k"].argmax()
    ours, year = float(warming[peak]), solution.years[peak].item()
    label = solution.problem.model.outputs["warming_k"].label
    return [
        Published(label, "K", run.peak[0], ours, run.peak[1], year, "check", "warming_k"),
        Published("Warming in 2100", "K", run.warming_2100, solution.at("warming_k", 2100), status="check"),
        *(
            Published(f"SCC in {year}", "USD/tCO2", scc, solution.at("scc_usd_per_tco2", year), status="check")
            for year, scc in run.scc.items()
        ),
    ]


def _hansel_rows(settings: Settings, solution: Solution) -> list[Published]:
    scc = HANSEL_SCC_2020.get(settings.scenario.name)
    if scc is None or settings.damage.name != "howard_sterner":
        return []
    ours = solution.at("scc_usd_per_tco2", 2020)
    return [Published("SCC in 2020 (from memory)", "USD/tCO2", scc, ours, status="check")]
