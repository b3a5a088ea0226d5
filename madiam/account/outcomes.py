"""What is reported of every run whose model has the roles for it: warming, net zero, rival optima, any slump."""

import numpy as np

from madiam.account.checks import binding_constraints
from madiam.account.comparison import revenue, value_in
from madiam.climate import damage_warnings
from madiam.control.analysis.improvement import SAME_OBJECTIVE
from madiam.control.problem import Solution
from madiam.instruments import policies
from madiam.model import Model, path_of, roles_of
from madiam.record.formatting import listed
from madiam.record.record import Check, Column, Findings

SLUMP = 0.03  # of labour supply
SETTLING_YEARS = 15
JOLT = 0.02  # of output
NET_ZERO = 0.1  # GtCO2/yr; emissions that only tend to zero would never get there
COUNTED_UNTIL = 2100
LOW_SAVING = 0.5  # of its median. In DICE that leaves output a tenth lower
MOST_PAYOUT, PAYOUT_YEARS = 0.05, (2050, 2075, 2100)  # of GDP


def outcome_figures(model: Model, solution: Solution) -> Findings:
    """Quick enough for each draw of an ensemble."""
    findings, roles, years, counted = Findings(), roles_of(model), solution.years, counts_for_peaks(model)
    has_century = years[0] <= COUNTED_UNTIL <= years[-1]
    if roles.warming and counted.any():
        warming, last = roles.warming.of(solution), years[counted][-1]
        if has_century:
            label = Column(f"Warming in {COUNTED_UNTIL}", "K")
            findings.add_figure(f"warming_{COUNTED_UNTIL}_k", value_in(solution, roles.warming, COUNTED_UNTIL), label)
        label = Column(f"Peak warming until {last:g}", "K")
        findings.add_figure("peak_warming_k", float(warming[counted].max()), label)
        if roles.emissions:
            label = Column(f"First year of net zero CO2, if any until {last:g}", "year")
            findings.add_figure("net_zero_year", net_zero_year(model, solution), label)
    for role, name, what, unit in (
        ("removal", "cumulative_removal_{}_gtco2", "CO2 removed", "GtCO2"),
        ("stranded", "stranded_capital_{}_tn_usd", "Capital stranded", "trillion USD"),
    ):
        if getattr(roles, role) and has_century:
            total = cumulative(solution, role, years[0], COUNTED_UNTIL)
            findings.add_figure(name.format(COUNTED_UNTIL), total, Column(f"{what} until {COUNTED_UNTIL}", unit))
    return findings


def net_zero_year(model: Model, solution: Solution) -> float | None:
    """The first year with net emissions under 0.1 GtCO2, by interpolation."""
    if not (source := roles_of(model).emissions):
        return None
    emissions = source.of(solution)[counts_for_peaks(model)]
    if not (is_under := emissions < NET_ZERO).any():
        return None
    pair = [k := is_under.argmax(), max(k - 1, 0)]
    return float(np.interp(NET_ZERO, emissions[pair], solution.years[pair]))


def first_year_without_consumption(model: Model, solution: Solution) -> float | None:
    source = roles_of(model).consumption
    is_lacking = source.of(solution) < 0 if source else np.zeros(1, dtype=bool)
    return float(solution.years[is_lacking.argmax()]) if is_lacking.any() else None


def cumulative(solution: Solution, role: str, first_year: float, last_year: float) -> float:
    """The integral of a yearly flow, up to the start of `last_year`. In discrete time it holds for a whole period."""
    years, flow, grid = solution.years, path_of(solution, role), solution.problem.model.grid
    if grid.discrete:
        return float(flow @ np.diff(np.clip(np.r_[years, years[-1] + grid.steps[-1]], first_year, last_year)))
    within = np.clip(years, first_year, last_year)
    return float(np.trapezoid(np.interp(within, years, flow), within))


def outcomes(model: Model, solution: Solution) -> Findings:
    findings, roles, years = outcome_figures(model, solution), roles_of(model), solution.years
    if roles.consumption:
        first = first_year_without_consumption(model, solution)
        advice = "" if first is None else f"The first is {first:g}. The run means nothing from then on."
        count = int((roles.consumption.of(solution) < 0).sum())
        findings.checks["consumption"] = Check("The number of grid years with negative consumption", count, 0, advice)
    findings.warnings += beyond_damage_function(model, solution) + _large_payout(model, solution)
    if starts := solution.statistics.get("starts"):
        # A shipped model's optima are known to lie close together. Those of a user's own equations may not.
        is_news = model.has_own_equations and starts > 1 and _optima_differ(solution)
        (findings.warnings if is_news else findings.notes).append(_rivals(model, solution, starts))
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
    warming, damage = roles_of(model).warming, roles_of(model).damage
    if not warming or "damage" in model.replaced or (damage and not damage.of(solution).any()):
        return []
    counted = counts_for_peaks(model)
    beyond = damage_warnings(model.settings, solution.years[counted], warming.of(solution)[counted])
    return _jolt_at_the_start(model, solution) + beyond


def limits_if_binding(solution: Solution) -> list[str]:
    """The names of the run's limits, or none if all are slack: then something else has slowed the economy."""
    if not binding_constraints(solution, of_limits=True):
        return []
    return [one.name for one in policies(solution) if one.is_limit]


def limit_met_by_shrinking(model: Model, solution: Solution) -> list[str]:
    """Where abatement is at its cap, an optimiser meets a limit by investing less. This test needs no baseline."""
    roles, limits = roles_of(model), limits_if_binding(solution)
    if not (limits and roles.gdp and roles.consumption) or roles.gdp.index or solution.years[0] > COUNTED_UNTIL:
        return []
    saving = (1 - roles.consumption.of(solution) / roles.gdp.of(solution))[solution.years <= COUNTED_UNTIL]
    if not (usual := np.median(saving)) > 0 or saving.min() > LOW_SAVING * usual:
        return []
    return [
        f"This optimum meets the {listed(limits)} by shrinking the economy: saving in "
        f"{solution.years[saving.argmin()]:g} is {saving.min():z.0%} of GDP, where {usual:.0%} is usual. It is no "
        "realistic way to meet it."
    ]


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


def _large_payout(model: Model, solution: Solution) -> list[str]:
    """A subsidy, or a price that removal earns, is paid for by a lump sum in every model."""
    if not (gdp := roles_of(model).gdp) or gdp.index:
        return []
    shares = {
        year: -money / size
        for year in PAYOUT_YEARS
        if (size := value_in(solution, gdp, year)) and size > 0 and (money := revenue(solution, year))
    }
    if not shares or shares[year := max(shares, key=shares.__getitem__)] < MOST_PAYOUT:
        return []
    return [
        f"In {year} the policy pays out {shares[year]:.0%} of GDP more than it takes in. The model raises that sum "
        "with no distortion, which no government could, so it understates the cost."
    ]


def _optima_differ(solution: Solution) -> bool:
    return solution.statistics["objective_spread"] >= SAME_OBJECTIVE * abs(solution.objective)


def _rivals(model: Model, solution: Solution, starts: int) -> str:
    spread, warming = solution.statistics["objective_spread"], roles_of(model).warming
    if starts == 1:
        return "No second start was finished within the limit on work, so a better local optimum may exist."
    if not _optima_differ(solution):
        return f"{starts} different starts all led to this objective."
    words = f"This is the best of the local optima from {starts} starts. They lie {spread:.2g} apart in the objective"
    if warming:
        peaks = [warming.of(columns)[counts_for_peaks(model)].max() for columns in solution.memo["rivals"]]
        words += f", and {np.ptp(peaks):.2g} °C in peak warming"
    return f"{words}."
