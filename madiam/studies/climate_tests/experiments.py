"""The standard experiments. Each starts from the module's equilibrium in 1750, and gives its figures and its paths."""

import numpy as np
import pandas as pd

from madiam.errors import SolveError
from madiam.studies.climate_tests.history import YEARS, History
from madiam.studies.climate_tests.stepper import Moment, Stepper

Measured = tuple[dict[str, float], pd.DataFrame]

PULSE_GTC, PULSE_YEAR, PULSE_YEARS = 100.0, 2015, 1000
BACKGROUND_PPM, BACKGROUND_FROM = 389.0, 2011
RISE, DOUBLING_YEARS = 1.01, 70
ZERO_AFTER_GTC, ZERO_YEARS, LONGEST_RISE = 1000.0, 50, 300
SETTLING_STEPS = (1.0, 10.0, 100.0, 1000.0, 10000.0)  # years; each is taken ten times


def pulse(climate: Stepper, history: History) -> Measured:
    """Joos et al. (2013): 100 GtC in 2015, on top of the emissions that follow the record and then hold 389 ppm."""
    on_new_year = ((history.ppm[:-1] + history.ppm[1:]) / 2)[YEARS[1:] < BACKGROUND_FROM]
    held = np.full(PULSE_YEAR + PULSE_YEARS + 1 - BACKGROUND_FROM, BACKGROUND_PPM)
    without = climate.follow(climate.start, np.r_[on_new_year, held])[PULSE_YEAR - YEARS[0] :]
    pulsed = climate.emit(climate.pulse(without[0], PULSE_GTC), _path(without[1:], "emissions"))
    airborne = (_path(pulsed, "airborne") - _path(without, "airborne")) / PULSE_GTC
    warming = _path(pulsed, "warming") - _path(without, "warming")
    figures = {f"airborne_{years}_yr": airborne[years] for years in (20, 100, 1000)}
    figures |= {"airborne_integral_yr": np.trapezoid(airborne[:101]), "pulse_20_yr_k": warming[20]}
    return figures, pd.DataFrame({"years": range(len(pulsed)), "airborne_share": airborne, "warming_k": warming})


def one_percent(climate: Stepper) -> Measured:
    """CO2 rises by 1% a year. One branch stays at doubled CO2 for good, and one stops emitting after 1000 GtC."""
    first = climate.start.ppm
    rising = climate.follow(climate.start, first * RISE ** np.arange(1, DOUBLING_YEARS + 1))
    settled = rising[-1]
    for years in SETTLING_STEPS:
        settled = climate.follow(settled, [2 * first] * 10, years)[-1]
    tcr, tcre = rising[-1].warming, 1000 * rising[-1].warming / _path(rising, "emissions").sum()

    while _path(rising, "emissions").sum() <= ZERO_AFTER_GTC:
        if len(rising) > LONGEST_RISE:
            raise SolveError(f"A rise of 1% a year takes less than {ZERO_AFTER_GTC:g} GtC in {LONGEST_RISE} years.")
        rising.append(climate.follow(rising[-1], [RISE * rising[-1].ppm])[-1])
    stop = int((_path(rising, "emissions").cumsum() > ZERO_AFTER_GTC).argmax())
    run = rising[:stop] + climate.emit(rising[stop], np.zeros(ZERO_YEARS))
    figures = {"ecs_k": settled.warming, "tcr_k": tcr, "tcre_k_per_1000_gtc": tcre}
    figures["zec_k"] = run[-1].warming - run[stop].warming
    table = {"years": range(len(run)), "co2_ppm": _path(run, "ppm"), "warming_k": _path(run, "warming")}
    return figures, pd.DataFrame(table | {"emitted_gtc": _path(run, "emissions").cumsum()})


def record(climate: Stepper, history: History) -> Measured:
    """The observed emissions since 1750. A year's mean is that of its first day and the next year's."""
    run = climate.emit(climate.start, history.emissions)
    ppm, warming = ((path[:-1] + path[1:]) / 2 for path in (_path(run, "ppm"), _path(run, "warming")))
    table = {"year": YEARS, "emissions_gtc": history.emissions, "co2_ppm": ppm, "observed_co2_ppm": history.ppm}
    return {"co2_2024_ppm": ppm[-1]}, pd.DataFrame(table | {"warming_k": warming})


def _path(run: list[Moment], name: str) -> np.ndarray:
    return np.array([getattr(moment, name) for moment in run])
