"""What is reported of every run whose model has the roles for it: warming in 2100, rival optima, any slump."""

import numpy as np

from madiam.climate import damage_warnings
from madiam.control.analysis.improvement import SAME_OBJECTIVE
from madiam.control.problem import Solution
from madiam.model import Model, roles_of
from madiam.record.record import Column, Findings

SLUMP = 0.03  # of labour supply
SETTLING_YEARS = 15
JOLT = 0.02  # of output


def outcomes(model: Model, solution: Solution) -> Findings:
    findings, roles, years = Findings(), roles_of(model), solution.years
    if roles.warming and years[0] <= 2100 <= years[-1]:
        warming = float(np.interp(2100, years, roles.warming.of(solution)))
        findings.add_figure("warming_2100_k", warming, Column("Warming in 2100", "K"))
    findings.warnings += beyond_damage_function(model, solution)
    if starts := solution.statistics.get("starts"):
        findings.notes.append(_rivals(model, solution, starts))
    if roles.employment:
        q = roles.employment.of(solution)[counts_for_peaks(model)]
        year = years[q.argmin()].item()
        findings.add_figure("lowest_employment", float(q.min()), Column("Lowest employment", "share"))
        findings.add_figure("lowest_employment_year", year, Column("Year of lowest employment", "year"))
        # A start above the usual level is only an initial value, and the way down from it is no slump.
        settling = years[: q.size] < years[0] + SETTLING_YEARS
        before = np.maximum.accumulate(np.where(settling, np.minimum(q, np.median(q)), q))
        trough = (before - q).argmax()
        if before[trough] - q[trough] > SLUMP:
            findings.warnings.append(
                f"There is a slump: employment falls from {before[trough]:.0%} of labour supply to {q[trough]:.0%} in "
                f"{years[trough]:g}."
            )
    return findings


def counts_for_peaks(model: Model) -> np.ndarray:
    """Whether each year of the grid is one in which a peak may lie."""
    return model.grid.years <= (np.inf if model.peaks_until is None else model.peaks_until)


def beyond_damage_function(model: Model, solution: Solution) -> list[str]:
    if not (warming := roles_of(model).warming):
        return []
    counted = counts_for_peaks(model)
    beyond = damage_warnings(model.settings, solution.years[counted], warming.of(solution)[counted])
    return _jolt_at_the_start(model, solution) + beyond


def _jolt_at_the_start(model: Model, solution: Solution) -> list[str]:
    if model.settings.get("damage.name") != "level_and_rate" or not (damage := roles_of(model).damage):
        return []
    shares, years = damage.of(solution), solution.years
    settled = np.interp(years[0] + SETTLING_YEARS, years, shares)
    if shares[0] < JOLT + settled:
        return []
    return [
        f"Damage is {shares[0]:.0%} of output in {years[0]:g}, and {settled:.1%} after {SETTLING_YEARS} years. That is "
        "an artefact: the climate's first state does not fit its settings, so warming jumps, and damage=level_and_rate "
        "charges for the jump. Take another damage function or climate."
    ]


def _rivals(model: Model, solution: Solution, starts: int) -> str:
    spread, warming = solution.statistics["objective_spread"], roles_of(model).warming
    if starts == 1:
        return "No second start was finished within the limit on work, so a better local optimum may exist."
    if spread < SAME_OBJECTIVE * abs(solution.objective):
        return f"{starts} different starts all led to this objective."
    words = f"This is the best of the local optima from {starts} starts. They lie {spread:.2g} apart in the objective"
    if warming:
        peaks = [warming.of(columns)[counts_for_peaks(model)].max() for columns in solution.memo["rivals"]]
        words += f", and {np.ptp(peaks):.2g} K in peak warming"
    return f"{words}."
