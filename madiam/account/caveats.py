"""What a reader must know before trusting a comparison with the baseline."""

from typing import Any

import numpy as np

from madiam.account.checks import binding_constraints, binding_safeguards
from madiam.account.comparison import FAR, TODAY, Pair
from madiam.account.outcomes import beyond_damage_function, first_year_without_consumption, limits_if_binding
from madiam.control.problem import Solution
from madiam.errors import MadiamError
from madiam.metrics.indicators import Source
from madiam.model import roles_of
from madiam.record.formatting import listed, within_sentence
from madiam.record.record import Findings
from madiam.roles import Roles

NOTICEABLE = 0.01  # of the highest emissions before today
MOVED, COOLING, LAST_TESTED = 0.005, 0.02, 2200  # of the highest emissions per output; K; a year
SHRUNK = 0.1  # of the baseline's gross output; abatement costs and slower growth stay well below it


def of_comparison(pair: Pair) -> Findings:
    answer, past = _counterfactual_past(pair)
    return Findings(
        answer=answer,
        notes=[*past, *filter(None, [pair.model.no_policy_note]), *_constrained(pair), *_beyond_damage_function(pair)],
        warnings=[*_ruin(pair), *_policy_in_baseline(pair), *_shrunk(pair)],
    )


def distortions(pair: Pair) -> list[str]:
    """Reasons why the baseline is no world without policy, so that a comparison with it flatters the policy."""
    found = pair.model.baseline_doubts(pair.run, pair.baseline)
    if binding := binding_safeguards(pair.baseline):
        found.append(
            f"The baseline fails a check, so do not trust the comparison. {next(iter(binding))} Where damage takes "
            "nearly all of output, bound it (damage=bounded) or shorten the run (time.horizon)."
        )
    return found


def _counterfactual_past(pair: Pair) -> tuple[list[str], list[str]]:
    """A sentence of the answer, and a note."""
    columns = roles_of(pair.model).columns("covered_emissions", "emissions")
    if not columns or pair.run.years[0] >= TODAY or not (today := pair.at(Source(columns[0]), TODAY)):
        return [], []
    before = pair.run.years < TODAY
    ours, theirs = pair.run[columns[0]][before], pair.baseline[columns[0]][before]
    if not (is_moved := np.abs(ours - theirs) > NOTICEABLE * np.abs(theirs).max()).any():
        return [], []
    output = pair.model.outputs[columns[0]]
    note = (
        f"The policy acts before {TODAY}, when {within_sentence(output.label)} are {today[0]:.3g} {output.unit} "
        f"instead of {today[1]:.3g}. For a policy that starts today, use {pair.model.to_start_today}."
    )
    year = pair.run.years[is_moved.argmax()]
    return [f"The policy acts from {year:g} on, so the results before {TODAY} are counterfactual."], [note]


def _constrained(pair: Pair) -> list[str]:
    if not (binding := binding_constraints(pair.baseline, of_limits=False)):
        return []
    return [
        f"In the baseline the constraint '{', '.join(binding)}' binds, and the optimiser bends its other choices to "
        "meet it. That can lower the baseline's output, and so flatter the policy."
    ]


def _beyond_damage_function(pair: Pair) -> list[str]:
    """The run warns for itself. But a policy's gain is mostly the damage of the baseline."""
    if beyond_damage_function(pair.model, pair.run):
        return []
    return [f"In the baseline, {within_sentence(text)}" for text in beyond_damage_function(pair.model, pair.baseline)]


def _ruin(pair: Pair) -> list[str]:
    if (year := first_year_without_consumption(pair.model, pair.baseline)) is None:
        return []
    return [
        f"The baseline's consumption turns negative in {year:g}, where utility is undefined. So no welfare gain is "
        "given that would count the years from then on."
    ]


def _policy_in_baseline(pair: Pair) -> list[str]:
    """A control that was added to a model is still optimised in the baseline, unless it is declared as policy."""
    baseline, roles = pair.baseline, roles_of(pair.model)
    model: Any = baseline.problem.model
    own, chosen, found = model.own_controls, baseline.controls, []
    for control in model.controls if own is not None else ():
        if control.column in own or np.abs(chosen[control.column]).max() < 1e-4 * control.scale:
            continue
        try:
            idle = baseline.problem.simulate(chosen | {control.column: 0.0}, baseline.values)
        except MadiamError:
            continue
        if _moves_climate(roles, baseline, idle):
            found.append(control.column)
    if not found:
        return []
    return [
        f"The baseline still optimises {listed(found)}, and that moves its emissions or its warming. If it is a "
        "policy, declare it with model.control(..., neutral=0.0), and the baseline holds it there."
    ]


def _moves_climate(roles: Roles, active: Solution, idle: Solution) -> bool:
    """More than by its effect on output, as adaptation has: that leaves emissions per output, and cools nothing."""
    counted = active.years <= LAST_TESTED

    def intensity(run: Solution) -> np.ndarray:
        return (roles["emissions"].of(run) / (roles.output.of(run) if roles.output else 1))[counted]

    if roles.emissions and np.abs(intensity(active) - intensity(idle)).max() > MOVED * np.abs(intensity(idle)).max():
        return True
    return (roles["warming"].of(idle) - roles["warming"].of(active))[counted].max() > COOLING


def _shrunk(pair: Pair) -> list[str]:
    """Where abatement is at its cap, an optimiser meets a limit by producing less."""
    limits, output = limits_if_binding(pair.run), roles_of(pair.model).output
    if not (limits and output):
        return []
    loss = (1 - output.of(pair.run) / output.of(pair.baseline))[pair.run.years <= FAR]
    if not loss.size or loss.max() < SHRUNK:
        return []
    return [
        f"This optimum meets the {listed(limits)} by shrinking the economy: gross output in "
        f"{pair.run.years[loss.argmax()]:g} is {loss.max():.0%} below the baseline. It is no realistic way to meet it."
    ]
