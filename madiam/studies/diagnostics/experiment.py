"""One model under a standard price: in its own dollars, with no damage and no other policy."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from madiam.control.problem import Solution
from madiam.dollars import inflation
from madiam.errors import InputError, SolveError
from madiam.instruments import TAX
from madiam.model import Model, roles_of
from madiam.settings import Settings
from madiam.studies.case import Case
from madiam.studies.diagnostics.reference import END, PRICE_YEAR, START, YEARS, PricePath

JUST_BEFORE = 1e-3  # years; a path has no steps, so the price rises from zero within this time
CLOSE = 0.005  # the relative gap at which the price that is paid is the one asked for
MOST_ITERATIONS = 8
PRICE_PAID = "carbon_price_usd_per_tco2"  # a model may work this column out only after the solve


class Experiment:
    """`dollars` is how many of the model's dollars make one of 2010."""

    def __init__(self, case: Case) -> None:
        self.case, self.model = case, case.model
        self._refuse_unfit_model()
        self.tax = self.model.instruments[TAX]
        self._refuse_other_policy()
        self.price_year = self._price_year()
        self.dollars = inflation(PRICE_YEAR, self.price_year or PRICE_YEAR)
        # A tax that is no plain price, as in the paper's MADIAM, goes on changing the price after 2100.
        later = [year for year in self.model.grid.years if year > END and self.model.tax_basis]
        self._knots = np.array([START - JUST_BEFORE, *range(START, END + 1), *later])

        trial = self._changed(self.tax.along([START], [1.0]) if self.tax.path else self.tax.at_level(1.0))
        self.roles = roles_of(trial.model)  # some columns exist only under a tax
        self.takes_path = self.tax.path is not None and self.tax.path[0] in trial.settings.read

    def can_run(self, path: PricePath) -> bool:
        return self.takes_path or path.is_constant

    def solve(self, path: PricePath, start: Solution | None) -> Solution:
        """Where the tax is no plain price, it is adjusted until a tonne pays the path's."""
        wanted = levels = self.dollars * path.at(self._knots)
        for _ in range(MOST_ITERATIONS):
            start = self._priced(levels).solve(start=start)
            if not self.model.tax_basis or self.price_gap(path, start) < CLOSE:
                return start
            years, paid = self._prices_paid(start)
            per_level = paid / np.interp(years, self._knots, levels)
            levels = wanted / np.exp(np.interp(self._knots, years, np.log(per_level)))
        raise SolveError(f"No tax {self.model.tax_basis} was found at which a tonne pays that price.")

    def price_gap(self, path: PricePath, solution: Solution) -> float:
        """The largest relative gap between the price in a run and the path's. It is 0 if the model reports none."""
        years, paid = self._prices_paid(solution)
        return float(abs(paid / (self.dollars * path.at(years)) - 1)[years <= END].max(initial=0))

    def _prices_paid(self, solution: Solution) -> tuple[np.ndarray, np.ndarray]:
        """The years from the start on, and what a tonne pays in them. Both are empty if the model does not say."""
        model: Any = solution.problem.model
        source, changed = self.roles.tax or self.roles.carbon_price, frozenset(self.tax.sources)
        paid = source.of(solution) if source else model.findings(solution, changed).columns.get(PRICE_PAID)
        if paid is None and model.tax_basis:
            raise InputError(f"{model.title} has a tax {model.tax_basis}, and no column {PRICE_PAID} to match it to.")
        counted = (solution.years >= START) & (paid is not None)
        return solution.years[counted], np.empty(0) if paid is None else np.asarray(paid)[counted]

    def _priced(self, prices: np.ndarray) -> Case:
        years, levels = self._knots.tolist(), (self.tax.per_usd_tco2 * prices).tolist()
        tax = self.tax.along(years, levels) if self.takes_path else self.tax.at_level(levels[-1])
        return self._changed(tax)

    def _changed(self, tax: dict[str, Any]) -> Case:
        """Only the user's own changes count as such, so that a model need not read all of ours."""
        settings, changes = self.case.settings, tax | {"scenario.has_damage": False}
        if "damage.coefficient" in settings:
            changes["damage.coefficient"] = 0.0
        if "damage" in self.model:
            changes["parts.no_damage._target_"] = f"{__name__}.no_damage"
        return replace(self.case, settings=Settings(settings.replace(changes).to_dict(), settings.changed))

    def _price_year(self) -> int | None:
        own, given = self.model.price_year, self.case.settings.study.price_year
        if own and given and own != given:
            raise InputError(f"study.price_year is {given}, but this model's dollars are of {own}. Leave it out.")
        return own or given

    def _refuse_unfit_model(self) -> None:
        model, years = self.model, self.model.grid.years
        if TAX not in model.instruments:
            raise InputError(
                f"study=diagnostics needs a model that takes a carbon price, and {model.title} has no instrument "
                f'"{TAX}". See madiam.policy.tax_path.'
            )
        if lacking := roles_of(model).lacking("emissions"):
            raise InputError(f"study=diagnostics cannot measure the response of {model.title}. {lacking}")
        if years[0] > YEARS[0] or years[-1] < END:
            raise InputError(
                f"study=diagnostics needs the years {YEARS[0]} to {END}, but this run has {years[0]:g} to "
                f"{years[-1]:g}. See time.horizon."
            )

    def _refuse_other_policy(self) -> None:
        for key in sorted(self.case.settings.changed):
            if key in (*self.tax.sources, self.tax.level, self.tax.growth) or key.startswith("damage."):
                raise InputError(f"{key} has no effect on study=diagnostics, which sets the price and has no damage.")
        values, neutral = self.model.values, self.model.neutral_values
        for other in self.model.instruments.values():
            on = [key for key in other.keys(neutral) if values[key] != neutral[key]]
            if on and other.name != TAX and not other.is_control:
                named = next((key for key in (*on, *other.sources) if key in self.case.settings), other.name)
                raise InputError(
                    f"study=diagnostics measures the response to a price alone, but {named} is set too. Leave it "
                    "out, or take a scenario without it."
                )


def no_damage(model: Model) -> None:
    """A part that comes last, so that it also takes away the damage that other parts add."""
    with suppress(InputError):  # the model lets no part change it; the study warns if any is left
        model.replace("damage", 0.0)
