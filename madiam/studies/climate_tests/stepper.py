"""A climate module on its own, stepped forward under given emissions or a given concentration."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from itertools import accumulate

import casadi as ca
import numpy as np

from madiam.climate.interface import PREINDUSTRIAL_YEAR, tabulated_state
from madiam.control.declaration import Declaration
from madiam.control.grid import Grid
from madiam.control.parameters import Parameters
from madiam.errors import InputError, SolveError
from madiam.plugins import target
from madiam.settings import Settings
from madiam.units import GTC_PER_PPM

DEGREE = 3  # of Radau collocation, which is stable however fast a module's modes are
INSTANT = 1e-6  # years
RESIDUAL = 1e-7
DRIFT = 1e-4  # ppm or K in a century, beyond which a state is no equilibrium
NEWTON = {"abstol": 1e-11, "abstolStep": 1e-11, "max_iter": 50, "error_on_fail": False, "show_eval_warnings": False}


@dataclass(frozen=True)
class Moment:
    """The climate at the end of a step, and the constant emissions of that step in GtC/yr."""

    year: float
    emissions: float
    ppm: float
    warming: float
    airborne: float  # GtC
    unknowns: np.ndarray  # of the step, scaled; its last states are the first of the next


class Stepper:
    """A module's own equations, run with no other forcing. `start` is its equilibrium in 1750."""

    def __init__(self, climate: Settings) -> None:
        self._name = f"climate={climate.name}"
        module, model = target(climate), Declaration(Grid.regular(PREINDUSTRIAL_YEAR, 1, 1, DEGREE))
        if f"state_{PREINDUSTRIAL_YEAR}" in climate:
            initial = tabulated_state(climate, PREINDUSTRIAL_YEAR, module.STATES)
        else:
            initial = module.equilibrium(climate) if hasattr(module, "equilibrium") else [0.0] * len(module.STATES)
        made, emissions = module(model, Parameters(model, climate), initial, 0.0), ca.SX.sym("emissions")
        made.drive(emissions)
        shown = ca.vertcat(made.co2_ppm, made.warming, made.co2_ppm * getattr(made, "gtc_per_ppm", GTC_PER_PPM))
        self._step, first = _step_function(model, emissions, shown, self._name)

        try:
            self.start = self.pulse(Moment(PREINDUSTRIAL_YEAR, 0.0, np.nan, np.nan, np.nan, first), 0.0)
            later = self._advance(self.start, 0.0, False, 100.0)
            drift = max(abs(later.ppm - self.start.ppm), abs(later.warming))
        except SolveError:
            drift = np.inf
        if drift > DRIFT:
            raise InputError(
                f"The tests start from an equilibrium with no warming, but {self._name} does not rest at "
                f"{', '.join(f'{name}={value:g}' for name, value in zip(module.STATES, initial, strict=True))}. "
                f"Give its states before any emissions as climate.state_{PREINDUSTRIAL_YEAR} in its config."
            )

    def emit(self, start: Moment, emissions: Iterable[float]) -> list[Moment]:
        """`start`, and the end of each year with these emissions in GtC."""
        return list(accumulate(emissions, partial(self._advance, is_ppm=False, years=1.0), initial=start))

    def follow(self, start: Moment, ppm: Iterable[float], years: float = 1.0) -> list[Moment]:
        """`start`, and the end of each step whose emissions bring the concentration to the next of `ppm`."""
        return list(accumulate(ppm, partial(self._advance, is_ppm=True, years=years), initial=start))

    def pulse(self, start: Moment, gtc: float) -> Moment:
        """Just after so much carbon is emitted at once."""
        after = self._advance(start, gtc / INSTANT, False, INSTANT)
        return replace(after, year=start.year, emissions=0.0)

    def _advance(self, last: Moment, value: float, is_ppm: bool, years: float) -> Moment:
        unknowns, found = self._step(last.unknowns, [last.year - PREINDUSTRIAL_YEAR, years, value, is_ppm])
        residual, emissions, ppm, warming, airborne = found.elements()
        if not (residual < RESIDUAL and np.isfinite([ppm, warming]).all()):
            given = f"a concentration of {value:.4g} ppm" if is_ppm else f"emissions of {value * years:.4g} GtC"
            raise SolveError(f"The equations of {self._name} have no solution in {last.year:g}, with {given}.")
        return Moment(last.year + years, emissions, ppm, warming, airborne, unknowns)


def _step_function(model: Declaration, emissions: ca.SX, shown: ca.SX, name: str) -> tuple[ca.Function, np.ndarray]:
    """One step of collocation in which the carbon emitted is an unknown too, and the first unknowns."""
    if model.controls or model.helds:
        raise InputError(f"{name} has controls or held values, so it cannot be run on its own.")
    variables, count = [*model.states, *model.implicits, *model.lifteds], len(model.states)
    if missing := [variable.name for variable in variables if variable.equation is None]:
        raise InputError(f"{name} gives no equation for {missing[0]}.")
    symbols, scales = ca.vertcat(*(v.symbol for v in variables)), ca.DM([v.scale for v in variables])
    parameters = ca.vertcat(ca.SX(0, 1), *(parameter.symbol for parameter in model.parameters.values()))
    values = ca.DM(list(model.values.values()))
    equations = [state.equation / state.scale for state in model.states] + [v.equation for v in model.implicits]
    equations += [(v.symbol - v.equation) / v.scale for v in model.lifteds]
    times = [model.t, model.t_start, model.dt]
    at = ca.Function("at", [symbols, emissions, *times, parameters], [ca.SX(ca.vertcat(*equations)), ca.SX(shown)])
    starts = ca.Function("starts", [*times, parameters], [ca.SX(ca.vertcat(*(v.start for v in variables)))])

    size = len(variables)
    unknowns, last, given = ca.SX.sym("w", size * DEGREE + 1), ca.SX.sym("last", size * DEGREE + 1), ca.SX.sym("g", 4)
    (t, dt, value, is_ppm), emitted = ca.vertsplit(given), unknowns[-1]
    points, (nodes, _, derivatives) = ca.reshape(unknowns[:-1], size, DEGREE), model.grid.radau
    path = ca.horzcat(last[-1 - size : -1], points)[:count, :]
    residuals = []
    for j, node in enumerate(nodes):
        rows, outputs = at(points[:, j] * scales, emitted / dt, t + node * dt, t, dt, values)
        residuals += [dt * rows[:count, :] - ca.mtimes(path, derivatives[:, j]), rows[count:, :]]
    residual = ca.vertcat(*residuals, ca.if_else(is_ppm, outputs[0] - value, emitted - value * dt) / 100)

    newton = ca.rootfinder("newton", "newton", ca.Function("step", [unknowns, last, given], [residual]), NEWTON)
    largest = ca.if_else(ca.sum1(residual) == ca.sum1(residual), ca.norm_inf(residual), ca.inf)  # norm_inf skips NaN
    read = ca.Function("read", [unknowns, last, given], [ca.vertcat(largest, emitted / dt, outputs)])
    arguments = read.mx_in()[1:]
    found = newton(arguments[0], *arguments)
    first = (starts(0, 0, 1, values) / scales).full().ravel()
    return ca.Function("advance", arguments, [found, read(found, *arguments)]), np.r_[np.tile(first, DEGREE), 0.0]
