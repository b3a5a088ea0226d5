"""One run of the module, from settings to a result."""

import numpy as np
import pandas as pd

from madiam.errors import InputError
from madiam.metrics.indicators import indicators
from madiam.models.emissions import equations
from madiam.models.emissions.drivers import Drivers, grid, read_drivers
from madiam.models.emissions.equations import Parameters
from madiam.models.emissions.presentation import CHART, INDICATOR_INPUTS, LABELS, with_price_year
from madiam.record.formatting import with_unit
from madiam.record.record import Check, Findings, KeyFigure
from madiam.results.result import Result
from madiam.settings import Settings
from madiam.units import C_PER_CO2

CALIBRATION_YEAR = 2020
DATED = ("emissions.calibration_emissions", "emissions.calibration_output", "emissions.initial_cumulative")
STEP_ERROR_LIMIT = 0.01


def run(settings: Settings) -> Result:
    """Account for the emissions of given paths of output, energy and land. `model=emissions` calls this.

    Args:
        settings: Those of configs/model/emissions.yaml.

    Returns:
        The yearly and cumulative emissions, with the module's objective.

    Raises:
        InputError: The settings do not go together, or `emissions.file` cannot be used.

    Example:
        >>> round(run(madiam.prepare("model=emissions").settings).summary["objective"], 4)
        0.1504
    """
    p, dt = Parameters.of(settings.emissions), settings.time.step
    if p.energy_share + p.land_share > 1 + 1e-12:
        raise InputError("emissions.energy_share and emissions.land_share add up to more than 1.")
    drivers = read_drivers(settings)
    years, findings = grid(settings, drivers)
    paths = _paths(years, drivers, dt, p)
    if not np.isfinite(paths.to_numpy()).all():
        raise InputError("Carbon intensity overflows. Lower emissions.intensity_growth or emissions.growth_change.")
    findings += _findings(paths, drivers, p, settings.emissions.file is None) + drivers.said
    if years[0] != CALIBRATION_YEAR and (stale := [key for key in DATED if key not in settings.changed]):
        findings.warnings.append(f"Set {', '.join(stale)} for {years[0]:g}: the defaults describe {CALIBRATION_YEAR}.")
    findings += indicators(paths, INDICATOR_INPUTS, **settings.indicators)
    findings = with_price_year(findings, drivers.price_year)
    J = float(equations.objective(paths["emissions_gtco2"].to_numpy(), p))
    return Result.build("WITNESS carbon emissions", "simulated", J, paths, findings, headline=["emissions_gtco2"])


def _paths(years: np.ndarray, drivers: Drivers, dt: float, p: Parameters) -> pd.DataFrame:
    given = {name: series.at(years) for name, series in drivers.series.items()}
    Y = given["output"]
    # Industrial emissions, such as DICE's, hold the non-energy ones already.
    E_energy = given["energy"] if "energy" in given else given["industry"] - equations.non_energy(Y, dt, p)
    E_land = given["land"] if "land" in given else given["total"] - given["industry"]
    g, sigma = equations.intensity(years.size, dt, p)
    flow = equations.flows(Y, E_energy, E_land, dt, p)
    G_ind = equations.cumulative(flow["E_ind"], p.initial_cumulative, dt)
    G_land = equations.cumulative(E_land, E_land[0] * C_PER_CO2, dt)
    columns = {
        "year": years,
        "gross_output_tn_usd": Y,
        "intensity_growth_per_yr": g,
        "carbon_intensity_kgco2_per_usd": sigma,
        "energy_emissions_gtco2": E_energy,
        "non_energy_emissions_gtco2": flow["E_non"],
        "industrial_emissions_gtco2": flow["E_ind"],
        "land_emissions_gtco2": E_land,
        "emissions_gtco2": flow["E"],
        "cumulative_industrial_gtc": G_ind,
        "cumulative_land_gtc": G_land,
        "cumulative_gtc": G_ind + G_land,
    }
    return pd.DataFrame({name: np.array(values).ravel() for name, values in columns.items()})


def _findings(paths: pd.DataFrame, drivers: Drivers, p: Parameters, is_example: bool) -> Findings:
    first, last = paths.iloc[0], paths.iloc[-1]
    stepped = (paths["intensity_growth_per_yr"] * paths["year"].diff().shift(-1)).sum()
    step_error = abs(stepped - equations.continuous_log_intensity(last["year"] - first["year"], p))
    added = last["cumulative_gtc"] - first["cumulative_gtc"]
    label = "The time step's relative error in the last carbon intensity"
    source = "The example's paths, which are test inputs and no projection," if is_example else "The given paths"
    findings = Findings(
        figures={
            "mean_emissions_gtco2": paths["emissions_gtco2"].mean(),
            "added_carbon_gtc": added,
            "final_cumulative_gtc": last["cumulative_gtc"],
        },
        labels=dict(LABELS),
        answer=[
            f"{source} emit {first['emissions_gtco2']:.1f} GtCO2 in {first['year']:g} and "
            f"{last['emissions_gtco2']:.1f} in {last['year']:g}.",
            f"The sum over the run is {added / C_PER_CO2:,.0f} GtCO2, or {with_unit(added, 'GtC')}.",
        ],
        key_figures=[
            *(KeyFigure(f"Emissions in {row['year']:g}", "GtCO2/yr", row["emissions_gtco2"]) for row in (first, last)),
            KeyFigure(LABELS["added_carbon_gtc"].label, "GtC", added),
        ],
        checks={"step_error": Check(label, step_error, STEP_ERROR_LIMIT, "Shorten time.step.")},
        notes=[f"Output, energy and land come from {drivers.origin}, and are linear between its years."],
        charts=[CHART],
    )
    if "industry" in drivers.series:
        findings.notes.append(
            "Energy emissions are the given industrial emissions less the module's non-energy emissions, "
            "so the given totals are kept."
        )
    if not 0.5 < first["gross_output_tn_usd"] / p.calibration_output < 2:
        findings.warnings.append(
            f"Output starts at {first['gross_output_tn_usd']:.4g} trillion USD, far from emissions.calibration_output "
            f"({p.calibration_output:g}). Check its unit, or calibrate the intensity for this economy."
        )
    return findings
