"""A game of regions that meet in the climate: who decides on abatement, the baseline, and each region's gain."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, Self

import casadi as ca
import numpy as np

from dice.multiregion import given, presentation, summary_text
from dice.multiregion.table import Regions
from dice.multiregion.welfare import RUINED, UNTIL, Welfare
from madiam import Column, Game, InputError, Problem, Settings, Solution, horizon, policy, welfare
from madiam.units import USD_PER_T

# Late periods weigh little, and need a tight tolerance. The last three options only save time.
IPOPT = {
    "tol": 1e-10,
    "mu_strategy": "adaptive",
    "fast_step_computation": "yes",
    "constr_mult_init_max": 0,
    "bound_mult_init_val": 1e-3,
}
BASELINE_UTILITY = "utility {} of the baseline"
Reader = Callable[[Any, Solution], np.ndarray]  # takes the baseline's model and its solution


class RegionalGame(Game):
    """A subclass declares its equations with vectors, and ends with `keep_accounts` and `apply_parts`.

    Attributes:
        policy: Who sets abatement: "cooperative", "nash", "tax" or "none".
        tax: That of each region or of all, in the run's dollars per tCO2; None if no tax is given.
    """

    LIVES_ON = "consumption"  # of which gains are percentages
    price_year: int
    regional_columns: dict[str, Column]  # those of regions.csv

    _last_baseline: Solution

    def __init__(
        self, title: str, settings: Settings, first_year: int, regions: Regions, *, saves: bool, **options: Any
    ) -> None:
        """Regions that choose their saving play a game under any policy. Others have no game to play under a tax."""
        self.regions, club = regions, given.club(settings, regions)
        self.policy = "tax" if given.has_tax(settings) else settings.regions.policy
        _refuse_unfit_policies(settings, self.policy, club)
        cooperate = self.policy == "cooperative" or (self.policy != "nash" and not saves)
        super().__init__(
            title, settings, first_year, regions.names, club=club, cooperate=cooperate, ipopt=IPOPT, **options
        )
        self.titles = dict(zip(regions.names, regions.titles, strict=True))
        self.warnings += regions.warnings
        if self.policy == "tax" and settings.regions.policy == "nash":
            self.warnings.append(
                "The tax replaces each region's own choice of abatement, so this is no Nash equilibrium in abatement. "
                "A region with no tax abates no more than in the baseline."
            )
        self._from_baseline: dict[str, tuple[list[str], Reader]] = {}
        self.own_price_year, self.price_year = first_year, settings.get("price_year") or first_year
        self.policy_start = int(settings.abatement.first_year)
        self.standing_label = presentation.gain_label(self, UNTIL[-1])
        self.tax: Any = given.tax(self, regions, self.policy_start) if self.policy == "tax" else None
        summary_text.register_policies(self)

    def emissions_of_parts(self, own: Any, scale: np.ndarray, worth: Any = 0.0) -> tuple[Any, Any]:
        """Name each region's emissions. Returns what parts add to the world's, and the tax that regions pay on that.

        Like abatement, what parts emit or remove answers to a given tax, and not to damage. Revenue is handed back.
        """
        self.define("emissions", own)
        sizes: Any = self.each(scale)
        offset = ca.DM(scale)  # given paths must settle relative to their size, and these may be all but zero

        def as_given(change: Any) -> Any:
            return self.take_as_given("emissions of parts", self.each(change + offset), scale=sizes) - offset

        def as_total(change: Any) -> Any:
            return self.total("emissions of parts", change + offset, scale=scale, worth=worth) - scale.sum()

        if self.policy in ("cooperative", "nash"):
            seen = self.added("emissions", as_total)
            return ca.SX(seen)[0] if self.cooperate or self.aggregative else seen, 0.0
        held = self.added("emissions", as_given)
        tax = 0.0 if self.tax is None else self.tax * self.has_started
        return ca.sum1(held), tax * (self.added("emissions") - held) / USD_PER_T

    def apply_parts(self) -> None:
        super().apply_parts()
        cost = self.outputs["abatement_cost_share"]  # its label names the parts that add to it
        self.regional_columns["abatement_cost_share"] = Column(cost.label, cost.unit)

    @property
    def has_started(self) -> Any:
        return self.start_year >= self.policy_start

    def keep_accounts(self, weight: Any, trend: Any, consumption: Any, **others: Any) -> None:
        """Give the vectors w, R and C of `dice.multiregion.welfare`, and any others that `flows` should have."""
        flows = {"weight": weight, "trend": trend, "consumption": consumption} | others
        flows |= {"utility_factor": ca.exp(self.added("utility")), "year": self.year}
        flows |= {"start_year": self.start_year, "step": self.dt}
        self._flow_names = list(flows)
        self._flows = ca.vertcat(*(flow + ca.SX.zeros(len(self.players)) for flow in flows.values()))
        keys = [BASELINE_UTILITY.format(i) for i in range(len(UNTIL) * (len(self.players) + 1))]
        self.from_baseline("utilities", keys, lambda model, run: model.utilities(run)[1])

    def from_baseline(self, name: str, keys: list[str], read: Reader, until_solved: float = RUINED) -> Any:
        """Declare parameters that are read from the baseline before each solve. Until then there are no gains."""
        self._from_baseline[name] = keys, read
        return ca.vertcat(*(self.parameter(key, until_solved) for key in keys))

    def baseline_values(self, solution: Solution, name: str, rows: int) -> np.ndarray:
        return np.reshape([solution.values[key] for key in self._from_baseline[name][0]], (rows, -1))

    def flows(self, solution: Solution) -> tuple[Welfare, dict[str, np.ndarray]]:
        """The vectors of `keep_accounts`, by point of the solver's quadrature and by region."""
        years, values = self.at_points(solution, self._flows)
        flows = dict(zip(self._flow_names, np.split(values, len(self._flow_names), axis=1), strict=True))
        counted = np.clip((np.array(UNTIL)[:, None] - flows["start_year"][:, 0]) / flows["step"][:, 0], 0, 1)
        eta = welfare.preferences_of(solution)[1]
        return Welfare(years[:, None] * flows["weight"], flows["trend"], counted, eta), flows

    def utilities(self, solution: Solution, transfers: Any = None) -> tuple[Welfare, np.ndarray]:
        """With a row for each of UNTIL, and a column for each region and then for the world."""
        measure, flows = self.flows(solution)
        Z = self.transfers(solution, flows) if transfers is None else transfers
        C = (flows["consumption"] + Z) * flows["utility_factor"]
        return measure, np.hstack([measure.utilities(C), measure.of_world().utilities(C.sum(axis=1, keepdims=True))])

    def transfers(self, solution: Solution, flows: Mapping[str, np.ndarray]) -> Any:
        """What each region receives from the others after the solve, in trillion USD/yr."""
        return 0.0

    def gains(self, solution: Solution, transfers: Any = None) -> np.ndarray:
        """In percent, and laid out as `utilities`. Given `transfers` replace the run's own."""
        measure, utilities = self.utilities(solution, transfers)
        if self.policy == "none":
            return np.zeros(utilities.shape)
        return measure.gains(utilities, self.baseline_values(solution, "utilities", len(UNTIL)))

    def standing(self, solution: Solution) -> np.ndarray:
        return self.gains(solution)[-1, :-1]

    def first_solve(self, values: dict[str, float]) -> Solution | None:
        return None if self.policy == "none" else self._baseline_for(values)

    def values_from(self, first: Solution) -> dict[str, float]:
        values: dict[str, float] = {}
        for keys, read in self._from_baseline.values():
            values |= zip(keys, read(self._baseline_model, first).ravel().tolist(), strict=True)
        return values

    def solve_baseline(self, solution: Solution) -> Solution:
        baseline = self._baseline_for(solution.values)
        of_tax = () if self.tax is None else (presentation.TAX, presentation.REVENUE)
        columns = {name: path.copy() for name, path in baseline.columns.items()}  # the baseline is kept for others
        return replace(baseline, columns=columns | dict.fromkeys(of_tax, 0.0 * baseline.years))

    def _baseline_for(self, values: dict[str, float]) -> Solution:
        """For the same numbers, with no abatement. It always starts from the baseline of the settings themselves."""
        central = self._central_baseline
        free = central.values.keys() & values.keys() - self._baseline_model.neutral_values.keys()
        wanted = central.values | {key: values[key] for key in free if "." in key and key in self.settings}
        if wanted != self._last_baseline.values:
            self._last_baseline = central if wanted == central.values else central.problem.solve(wanted, start=central)
        return self._last_baseline

    @cached_property
    def _central_baseline(self) -> Solution:
        self._last_baseline = Problem.shared(self._baseline_model).baseline()
        return self._last_baseline

    @cached_property
    def _baseline_model(self) -> Self:
        return self.rebuilt(self.baseline_settings())

    def baseline_settings(self) -> dict[str, Any]:
        """The changes that make this model its baseline."""
        unset = [*given.TAX_SOURCES, "regions.club", *(f"limits.{name}" for name in self.settings.limits)]
        return dict.fromkeys(unset) | {"regions.policy": "none"}

    def subtitle(self, solution: Solution) -> str:
        if self.policy == "tax":
            return policy.policy_title(solution) or "no tax and no abatement"
        return policy.policy_title(solution) if self.club else super().subtitle(solution)

    def doubts(self, solution: Solution) -> list[str]:
        return horizon.doubts(solution)

    def baseline(self, solution: Solution) -> dict[str, Any]:
        """The same economies with no abatement."""
        return {"emissions_gtco2": solution[presentation.UNABATED]}


def _refuse_unfit_policies(settings: Settings, kind: str, club: list[str]) -> None:
    if club and kind != "nash":
        way = f"give the members a tax with {given.BY_REGION}" if kind == "tax" else "add scenario=nash"
        raise InputError(f"regions.club needs regions that choose their own abatement: {way}.")
    for name in ("warming", "budget_gtco2", "net_zero_year"):
        if settings.limits.get(name) is not None and kind != "cooperative":
            raise InputError(f"limits.{name} needs regions that cooperate to meet it: scenario=optimal, and no tax.")
