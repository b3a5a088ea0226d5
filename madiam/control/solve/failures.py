"""The message of a solve that cannot begin, or that found no optimum: what went wrong, where, and in which year."""

import casadi as ca
import numpy as np

from madiam.control.nlp.compiled import Nlp
from madiam.control.nlp.evaluation import at_points, evaluate
from madiam.control.nlp.layout import Numbers
from madiam.control.nlp.symbols import column
from madiam.control.solve.attempts import LOCALLY_INFEASIBLE, Attempts
from madiam.control.solve.simulation import Simulator, first_break
from madiam.errors import InfeasibleError, InputError, SolveError

ROUNDING, AT_BOUND = 1e-12, 1e-6


class OutsideDomainError(InfeasibleError):
    """Every plan that was tried leaves the range in which the model's equations hold."""


def refuse_unusable(nlp: Nlp, numbers: Numbers) -> None:
    refuse_start_outside(nlp, numbers)
    if (numbers.lbx <= numbers.ubx).all() and (numbers.lbg <= numbers.ubg).all():
        return
    for site in nlp.layout.sites:
        lower, upper = site.bounds(numbers)
        if (wrong := ~(lower <= upper).all(axis=0)).any():
            raise InputError(f"The bounds on {site.item.name} leave no value in {site.years[wrong.argmax()]:.0f}.")
    raise InputError("These settings leave an initial value of the model undefined.")


def refuse_start_outside(nlp: Nlp, numbers: Numbers) -> None:
    context = nlp.layout.start.context(numbers.parameters, numbers.probabilities)[:, 0]
    start, lower, upper = at_points(nlp.unsplit.once(_starts), context)
    states = [state for state in nlp.structure.states if state.start is not None]
    for side, bound, excess in (("lower", lower, lower - start), ("upper", upper, start - upper)):
        for branch, i in np.argwhere(excess > ROUNDING * np.abs(start)):
            state = states[i]
            symbols = ca.symvar(column([state.start, getattr(state, side)]))
            keys = [symbol.name() for symbol in symbols if symbol.name() in nlp.structure.parameters]
            hint = f" See {', '.join(keys[:4])}." if keys else ""
            raise InputError(
                f"{state.name} starts at {start[branch, i]:g}, outside its {side} bound of {bound[branch, i]:g}.{hint}"
            )


def _starts(nlp: Nlp) -> ca.Function:
    states = [state for state in nlp.structure.states if state.start is not None]
    values = [column(getattr(state, name) for state in states) for name in ("start", "lower", "upper")]
    return ca.Function("starts", [nlp.symbols.context], values)


def is_undefined(attempts: Attempts) -> bool:
    """Whether the last attempt could not take its first step."""
    return (
        bool(attempts.tried)
        and attempts.tried[-1].status == "Invalid_Number_Detected"
        and not attempts.tried[-1].iterations
    )


def failure(attempts: Attempts) -> SolveError:
    if attempts.fixed_point and not attempts.fixed_point.has_converged:
        return SolveError(attempts.fixed_point.failure())
    if is_undefined(attempts):
        return SolveError(
            f"The model's equations give NaN at the first guess{_undefined_place(attempts)}. Check the guesses and "
            "bounds: a logarithm, a root or a power needs an argument above zero."
        )
    if attempts.met_a_saddle:
        return SolveError(
            "No optimum was found. There is a point at which the objective is level, but it is a minimum or a saddle, "
            "and from nearby the objective goes on rising. Does every control have its bounds?"
        )
    stalls = sum(attempt.status == LOCALLY_INFEASIBLE for attempt in attempts.tried)
    if stalls > 1 and (broken := break_under_the_guess(attempts) or _bound_in_the_way(attempts)):
        return OutsideDomainError(
            f"These settings leave no plan for which the model holds to the end. Under the first guess, {broken}. "
            f"And {stalls} searches from different starts found no feasible plan. They are local, so one may exist."
        )
    if attempts.request.has_own_equations and (kink := _kink_in_the_way(attempts)):
        return SolveError(kink)
    stop = attempts.tried[-1].status.replace("_", " ").lower()
    return SolveError(
        f"No optimum was found in {len(attempts.tried)} attempts; IPOPT's last status was '{stop}'."
        f"{_safeguards_reached(attempts)}"
    )


def _kink_in_the_way(attempts: Attempts) -> str:
    ends = (attempts.nlp.switches.nearest(one.x, attempts.numbers) for one in attempts.tried if not one.converged)
    if not (nearest := next(filter(None, ends), None)):
        return ""
    switch, year = nearest
    return (
        f"No optimum was found. The solver needs smooth equations, and it stopped where {switch.place} has no "
        f"derivative: at {switch.operation}, in {year:.0f}. Write that with madiam.shapes.{switch.smooth_form}."
    )


def _under_the_guess(attempts: Attempts) -> np.ndarray:
    """The simulated guess. Unlike a solver's start, it is not mended, nor held inside its bounds."""
    simulator = attempts.nlp.once(Simulator)
    return simulator.run(attempts.numbers, simulator.guessed_controls(attempts.numbers))


def break_under_the_guess(attempts: Attempts) -> str:
    nlp, numbers, w = attempts.nlp, attempts.numbers, _under_the_guess(attempts)
    return first_break(nlp, numbers, w, evaluate(nlp.transcription.values, w, numbers.p)[1])


def _bound_in_the_way(attempts: Attempts) -> str:
    """An ordinary bound that the first guess passes, and at which the last search came to rest."""
    numbers, guess, last = attempts.numbers, _under_the_guess(attempts), attempts.tried[-1].x
    for site in (site for site in attempts.nlp.layout.sites if not site.is_row):
        for sign, bound in zip((-1, 1), site.bounds(numbers), strict=True):
            is_passed = sign * (guess[site.indices] - bound) > AT_BOUND
            if (places := np.argwhere(is_passed & (np.abs(last[site.indices] - bound) < AT_BOUND))).size:
                value, year = bound[tuple(places[0])] * site.item.scale, site.years[is_passed.any(axis=0).argmax()]
                return f"in {year:.0f} {site.item.name} passes its bound of {value:.4g}"
    return ""


def _undefined_place(attempts: Attempts) -> str:
    """The first equation whose value or derivative is no number, and the variable of that derivative."""
    numbers, model, w = attempts.numbers, attempts.nlp.structure, attempts.guess(attempts.numbers)
    places = []
    for points, constants in zip(attempts.nlp.layout.all_points, numbers.constants, strict=True):
        block = points.block
        equations = [f"the equation of {item.name}" for item in block.subjects[: block.equalities]]
        rows = equations + [f"the constraint {item.name}" for item in block.constraints]
        for function, names in (
            (block.cost, ["the objective"]),
            (block.rows, rows),
            (block.gradient, ["the objective"]),
            (block.jacobian, rows),
        ):
            i, j = function.sparsity_out(0).get_triplet()
            for _, point, entry in np.argwhere(~np.isfinite(at_points(function, w[points.columns], constants)[0]))[:1]:
                place = points.columns[0, point, j[entry]]
                variable = model.variables[attempts.scaler.columns[place]]
                is_derivative, what = function.name() in ("gradient", "jacobian"), names[i[entry]]
                if is_derivative:
                    what = f"the derivative by {variable.name}, at {w[place] * variable.scale:g}, of {what}"
                year = model.grid.first_year + points.times[point, 0]
                places.append((round(year), is_derivative, what))
    return ": in {0}, {2} is undefined".format(*min(places)) if places else ""


def _safeguards_reached(attempts: Attempts) -> str:
    for site in attempts.nlp.layout.sites:
        if getattr(site.item, "safeguard", False):
            (lower, upper), value = site.bounds(attempts.numbers), attempts.tried[-1].x[site.indices]
            if (reached := (np.minimum(value - lower, upper - value) < AT_BOUND).any(axis=0)).any():
                year = site.years[reached.argmax()]
                return f" In {year:.0f}, {site.item.name} was at the end of the range in which the model holds."
    return ""
