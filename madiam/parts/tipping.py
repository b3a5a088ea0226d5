"""The risk of one irreversible loss of output, after Lontzek, Cai, Judd and Lenton (2015), as its expected value."""

from math import exp

import casadi as ca

from madiam.control.declaration import Expression
from madiam.control.problem import Solution
from madiam.model import Model
from madiam.record.record import Column, Findings, KeyFigure

SMOOTHING = 0.05  # K
PROBABILITY = "tipping_probability"
YEARS = (2100, 2200)
# What a degree adds to the chance goes as b exp(-H). H is proportional to the hazard b, so that peaks at H = 1.
LIKELY = 1 - exp(-1)


def tipping(model: Model) -> None:
    """Warming T raises the hazard h of a tip, after which the share J of output is lost over about D years.

    dH/dt = h(T)        P = 1 - exp(-H)        dd1/dt = (P - d1) 4/D        dd2/dt = (d1 - d2) 4/D
    1 - damage  becomes  (1 - damage) (1 - J d2)
    """
    p, T = model.p.tipping, model["warming"]
    H = model.state("cumulative hazard of tipping", 0.0)
    model.grow(H, hazard(T, p.hazard, p.threshold))
    P = -ca.expm1(-H)
    d1 = _lagged(model, "first stage of the tipping loss", P, p.years)
    loss = p.loss * _lagged(model, "second stage of the tipping loss", d1, p.years)
    model.add("damage", (1 - model["damage"]) * loss)

    model.output(PROBABILITY, P, "Chance of having tipped", "share")
    model.output("tipping_loss_share", loss, "Expected loss of output from tipping", "share")
    model.report(lambda solution: _findings(model, solution))


def hazard(T: Expression, b: Expression, T0: Expression) -> Expression:
    """h = b (x + sqrt(x^2 + 0.05^2)) / 2 per year, with x = T - T0. That is a smooth form of b max(0, x)."""
    x = T - T0
    return b * (x + ca.sqrt(x**2 + SMOOTHING**2)) / 2


def _lagged(model: Model, name: str, target: Expression, D: Expression) -> Expression:
    """Follow a target with a mean lag of D/4 years, so that two stages lag as much as a linear rise over D years."""
    d = model.state(name, 0.0)
    if not model.grid.discrete:
        model.rate(d, (target - d) * 4 / D)
        return d
    # The state is last period's value, so that a loss which takes one period or less is felt in full at once.
    now = d + (target - d) * 4 * model.dt / (3 * model.dt + ca.fmax(D, model.dt))
    model.next(d, now)
    return now


def _findings(model: Model, solution: Solution) -> Findings:
    findings, first = Findings(), solution.years[0]
    for year in YEARS:
        is_within = first <= year <= solution.years[-1]
        chance = solution.at(PROBABILITY, year) if is_within else None
        label = Column(f"Chance of tipping from {first:g} until {year}", "share")
        findings.add_figure(f"{PROBABILITY}_{year}", chance, label)
    if (chance := findings.figures[f"{PROBABILITY}_{YEARS[0]}"]) is not None:
        findings.key_figures.append(KeyFigure(f"Chance of tipping by {YEARS[0]}, illustrative", "share", chance))
        if chance > LIKELY:
            findings.warnings.append(
                f"The chance of a tip by {YEARS[0]} is {chance:.0%}, so abatement can avert little of it. A higher "
                "hazard may then lower the social cost of carbon, although it lowers welfare."
            )
    since = f"since {model.warming_since}" if model.warming_since else "as this model measures it"
    findings.notes += [
        "The default values of tipping are illustrative: they are from memory of Lontzek et al. (2015), of which we "
        "saw only the abstract.",
        "Paths are means over the risk of tipping, and no path after a tip is shown. There is no aversion to that "
        "risk itself, so the cost of a large and sudden tip is understated.",
        f"Chances of tipping count from {first:g}, and tipping.threshold is warming {since}.",
        "Only the risk that further warming adds raises the social cost of carbon. So a lower threshold, which makes "
        "a tip likelier whatever is done, can lower it.",
    ]
    if model.risk_premium(solution.values):
        findings.notes.append(
            "This model's discount factor holds a premium for growth risk. It discounts the loss from tipping like "
            "any other damage."
        )
    return findings
