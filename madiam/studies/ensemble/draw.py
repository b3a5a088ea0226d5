"""One draw, from parameter values to plain data."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import isfinite
from typing import Any

import numpy as np

from madiam.account.outcomes import beyond_damage_function
from madiam.control.analysis.barrier import unsettled_from
from madiam.control.analysis.evidence import NEAR
from madiam.control.declaration import Variable
from madiam.control.problem import Solution
from madiam.errors import InfeasibleError, InputError, SolveError
from madiam.model import roles_of
from madiam.signals import signals_passed_on
from madiam.studies.case import Case
from madiam.studies.solve import as_single_run
from madiam.studies.uncertainty import last_shown_year, peaked_columns, results_of

# draw, status, message; for a draw with an answer, results and paths by name; and unsettled_from, if it has that year
Draw = dict[str, Any]
PATH_DIGITS = 7  # they only serve the fans


@dataclass
class Runner:
    """A draw depends on its own values alone, so neither the order nor the number of workers changes a result."""

    case: Case
    keys: list[str]
    columns: list[str]  # that get a fan
    controls: dict[str, np.ndarray] | None  # of a fixed policy

    @cached_property
    def central(self) -> Solution:
        """The run at the settings' own values."""
        return self.case.solve() if self.controls is None else self.case.simulate(self.controls)

    @cached_property
    def central_results(self) -> dict[str, float | None]:
        return self.results(self.central)

    @cached_property
    def recorded(self) -> list[str]:
        """The columns whose paths are kept: those of the fans, and warming."""
        return list(dict.fromkeys(self.columns + roles_of(self.case.model).columns("warming")))

    @cached_property
    def years(self) -> np.ndarray:
        years = self.case.model.grid.years
        return years[years <= last_shown_year(self.case.model)]

    @cached_property
    def peaked(self) -> list[str]:
        return peaked_columns(self.case.model)

    def __call__(self, draw: int, values: list[float], with_paths: bool) -> Draw:
        try:
            with signals_passed_on():
                solution = self._solution(dict(zip(self.keys, values, strict=True)))
        except (SolveError, InputError) as error:
            return failure(draw, str(error), "infeasible" if isinstance(error, InfeasibleError) else "failed")
        model = self.case.model
        doubts = [_binding_safeguards(solution), *model.doubts(solution), *beyond_damage_function(model, solution)]
        record: Draw = {"draw": draw, "status": solution.status}
        if (year := unsettled_from(solution)) is not None:
            record["unsettled_from"] = year
            doubts.append(f"From {year} on, part of this draw's plan matters too little for the solver to find it.")
        record["message"] = " ".join(filter(None, doubts))
        record["results"] = dict.fromkeys(self.central_results) | self.results(solution)
        if with_paths:
            record["paths"] = {name: _rounded(solution[name][: len(self.years)]) for name in self.recorded}
        return record

    def results(self, solution: Solution) -> dict[str, float | None]:
        return {name: _plain(value) for name, value in results_of(self.case.model, solution, self.peaked).items()}

    def _solution(self, changes: dict[str, float]) -> Solution:
        if self.controls is not None:
            return self.case.simulate(self.controls, changes)
        start = replace(self.central, iterate=replace(self.central.iterate, is_distant=True))
        return as_single_run(self.case, changes, start)


def failure(draw: int, message: str, status: str = "failed") -> Draw:
    return {"draw": draw, "status": status, "message": message}


def _rounded(path: np.ndarray) -> list[float | None]:
    return [_plain(float(f"{value:.{PATH_DIGITS}g}")) for value in path.tolist()]


def _plain(value: float | None) -> float | None:
    return float(value) if value is not None and isfinite(value) else None


def _binding_safeguards(solution: Solution) -> str:
    """Names the artificial bounds that shape an optimum, without the cost of a single run's full evidence."""
    if solution.status != "optimal":
        return ""
    iterate, touched = solution.iterate, []
    for site in solution.problem.layout.sites:
        if isinstance(site.item, Variable) and site.item.safeguard:
            (lower, upper), x = site.bounds(solution.numbers), iterate.x[site.indices]
            slack = np.minimum(x - lower, upper - x)
            if ((slack < NEAR) & (abs(iterate.lam_x[site.indices]) > slack)).any():
                touched.append(site.item.name)
    return f"An artificial bound on {' and '.join(touched)} binds." if touched else ""
