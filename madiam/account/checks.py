"""The evidence for a solution, as the checks of its result."""

import re
from collections import defaultdict
from dataclasses import asdict
from math import inf

import numpy as np

from madiam.account.comparison import GAIN_YEARS
from madiam.control.analysis.evidence import NEAR, Contact, Evidence
from madiam.control.declaration import Variable
from madiam.control.problem import Solution
from madiam.record.formatting import listed
from madiam.record.record import Check, Column, Findings

MOST_RESIDUAL = 1e-6
MOST_GAP = 0.02
MOST_EXCESS = 0.005  # of a limit's scale: 0.005 K, or 5 GtCO2
MOST_NAMED = 3
LEAST_SHADOW_PRICE = 1e-6  # a smaller one is only the barrier's
FINER = "Take a shorter time.step or a higher time.degree."
UNDEFINED = (
    "That integration broke off. The model may be undefined between the solver's points, as where damage takes all of "
    "output. Do not trust this run."
)


def evidence_findings(solution: Solution, evidence: Evidence) -> Findings:
    findings, model = Findings(), solution.problem.model
    residuals = {
        "feasibility": ("The largest residual of the equations", evidence.feasibility),
        "stationarity": ("The largest gradient of the Lagrangian", evidence.stationarity),
        "complementarity": ("The largest product of a multiplier and its slack", evidence.complementarity),
        "equilibrium": ("The relative gap between what is taken as given and what comes about", evidence.equilibrium),
    }
    for name, (label, value) in residuals.items():
        if value is not None:
            findings.checks[name] = Check(label, value, MOST_RESIDUAL, "Do not trust this run.")
    if found := evidence.integration:
        where = f"It is largest for '{found.state}' in {found.year:g}. {FINER}" if found.state else UNDEFINED
        label = "The relative gap to an adaptive integration of the controls"
        most = getattr(model, "tolerance", None) or MOST_GAP
        findings.checks["integration_gap"] = Check(label, found.state_gap, most, where)
        advice = FINER if found.state else ""
        findings.checks["objective_gap"] = Check("That gap in the objective", found.objective_gap, MOST_GAP, advice)
    if solution.status == "optimal":
        for name, excess in (found.limit_excess if found else {}).items():
            label = f"The scaled excess over the {name} between grid points"
            findings.checks[f"{name.replace(' ', '_')}_excess"] = Check(label, excess, MOST_EXCESS, FINER)
        touched = [f"{contact.name} in {contact.years}" for contact in evidence.binding if contact.safeguard]
        advice = f"A bound that only serves to keep the equations defined shapes this solution: {'; '.join(touched)}."
        label = "The number of numerical safeguards that bind"
        findings.checks["safeguards"] = Check(label, len(touched), 0, advice if touched else "")
        for limit in model.limits:
            name = f"{limit.name.replace(' ', '_')}_shadow_price"
            binds = any(contact.name == limit.name for contact in evidence.binding)
            meaning = Column(f"Shadow price of the {limit.name}", f"objective per {limit.unit}")
            findings.add_figure(name, solution.shadow_price(limit.name) if binds else 0.0, meaning)
    findings.binding = [asdict(contact) for contact in evidence.binding]
    findings.warnings = _broken(evidence.broken)
    if evidence.unsettled:
        firsts = {column: int(re.findall(r"\d+", years)[0]) for column, years in evidence.unsettled.items()}
        earliest = sorted(firsts, key=firsts.__getitem__)
        where = listed([f"{column} in {evidence.unsettled[column]}" for column in earliest], MOST_NAMED)
        text = (
            f"Part of the plan matters too little to the objective for the solver to find it: {where}. Read no path, "
            "peak or total from the first of those years on. Heavy discounting does that; a shorter time.horizon or a "
            "lower discount rate avoids it."
        )
        is_reported = min(firsts.values()) <= max(getattr(model, "peaks_until", None) or inf, GAIN_YEARS[-1])
        (findings.warnings if is_reported else findings.notes).append(text)
    return findings


def _broken(contacts: list[Contact]) -> list[str]:
    """Bounds of one kind and the same years share a sentence."""
    names = defaultdict(list)
    for contact in contacts:
        names[contact.kind, contact.years].append(f"'{contact.name}'")
    return [
        f"The given controls break the {kind}{'s' if len(own) > 1 else ''} {listed(own, MOST_NAMED)} in {years}."
        for (kind, years), own in names.items()
    ]


def binding_constraints(solution: Solution, *, of_limits: bool) -> list[str]:
    """The names of the constraints with a shadow price: the users' limits, or else the model's own."""
    constraints = [one for one in solution.problem.model.constraints if bool(one.setting) == of_limits]
    return [one.name for one in constraints if abs(solution.shadow_price(one.name)) > LEAST_SHADOW_PRICE]


def binding_safeguards(solution: Solution) -> dict[str, float]:
    """A sentence for each numerical safeguard that shapes an optimum, with the first year in which it binds."""
    iterate, found = solution.iterate, {}
    for site in solution.problem.layout.sites if solution.status == "optimal" else ():
        if isinstance(site.item, Variable) and site.item.safeguard:
            (lower, upper), x = site.bounds(solution.numbers), iterate.x[site.indices]
            slack = np.minimum(x - lower, upper - x)
            binds = ((slack < NEAR) & (abs(iterate.lam_x[site.indices]) > slack))[solution.branch]
            if binds.any():
                year = float(site.years[binds].min())
                found[f"The numerical safeguard on {site.item.name} binds from {year:.0f}."] = year
    return found
