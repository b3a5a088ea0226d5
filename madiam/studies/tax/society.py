"""What a policy costs society against the baseline, and who bears it."""

import numpy as np

from madiam.account.comparison import TODAY
from madiam.account.gain import consumption_gain, years_per_row
from madiam.control.problem import Solution
from madiam.extensible import ADDED_UTILITY
from madiam.model import Model, path_of, roles_of
from madiam.record.record import Column
from madiam.welfare import discounting, marginal_welfare, preferences_of

DELAY_YEAR = 2100
DELAYS = ("delay_years", f"delay_{DELAY_YEAR}_years")
WELFARE_SCALE = 0.01  # of consumption
FLAT = 0.001  # of consumption: a policy that is worse by less is nearly as good
INCOMES = ("output", "wages", "dividends", "rebate")
LOSSES = {
    "consumption_loss": "Loss of consumption",
    "gdp_loss": "Loss of GDP",
    "borne_by_wage_earners": "Wage earners' part of the loss of consumption",
    "borne_by_shareholders": "Shareholders' part of the loss of consumption",
    "wage_loss_before_rebate": "Loss of wages before the rebate",
    "wage_loss": "Loss of wages after the rebate",
    "dividend_loss": "Loss of dividends",
}


class Society:
    """Welfare is the discounted utility of consumption, from the run's start to `until`.

    Changes are scaled so that a lasting change of x in ln consumption, from `policy_year` on, counts as x.
    """

    def __init__(self, baseline: Solution, discount_rate: float, policy_year: float, until: float) -> None:
        self.baseline, self.discount_rate, self.policy_year = baseline, discount_rate, policy_year
        self.counted = baseline.years <= until
        self.until = baseline.years[self.counted][-1].item()
        steps, r = np.diff(np.minimum(baseline.years, self.until)), discount_rate
        span = self.until - policy_year
        annuity = -np.expm1(-r * span) / r if r else span
        self.weights = (np.r_[0, steps] + np.r_[steps, 0]) / 2 * np.exp(-r * (baseline.years - policy_year)) / annuity
        model = baseline.problem.model
        self._has_own_weights = (
            roles_of(model).marginal_welfare or model.grid.discrete or preferences_of(baseline)[1] != 1
        )
        if self._has_own_weights and isinstance(model, Model) and (per_unit := marginal_welfare(baseline)) is not None:
            worth = per_unit * path_of(baseline, "consumption")
            total = worth @ years_per_row(model, policy_year, self.until)
            self.weights = worth * years_per_row(model, baseline.years[0], self.until) / total

    def through(self, until: float) -> "Society":
        """Society that counts only the years until then, and from today at the latest, as a plain run's gains do."""
        start = min(self.policy_year, max(TODAY, self.baseline.years[0].item()))
        return Society(self.baseline, self.discount_rate, start, min(until, self.until))

    def peak(self, solution: Solution) -> float:
        return float(path_of(solution, "warming")[self.counted].max())

    def peak_year(self, solution: Solution) -> float:
        return solution.years[path_of(solution, "warming")[self.counted].argmax()].item()

    def gain(self, solution: Solution) -> float:
        """The logarithm of one plus the consumption equivalent."""
        model = solution.problem.model
        if isinstance(model, Model) and (roles_of(model).welfare or self._has_own_weights):
            # The model's own welfare, so that the best policy is the one with the highest figure `welfare`.
            equivalent = consumption_gain(model, solution, self.baseline, self.policy_year, self.until)
            return float(np.log1p(equivalent or 0))
        added = solution.columns.get(ADDED_UTILITY, 0) - self.baseline.columns.get(ADDED_UTILITY, 0)
        return float(self.weights @ (self._log_change(solution, "consumption") + added))

    def _log_change(self, solution: Solution, role: str) -> np.ndarray:
        return np.log(path_of(solution, role) / path_of(self.baseline, role))

    def damage_avoided(self, solution: Solution) -> float:
        return float(self.weights @ (path_of(self.baseline, "damage") - path_of(solution, "damage")))

    def loss(self, solution: Solution) -> float:
        """The lasting cut in consumption that would be as bad, as a share."""
        return 0.0 - float(np.expm1(self.gain(solution)))  # a bare minus would show no loss as -0

    def losses(self, solution: Solution) -> dict[str, float | None]:
        """The loss of consumption and, if the model has it, of GDP net of damage and of energy or abatement costs."""
        losses: dict[str, float | None] = {"consumption_loss": self.loss(solution)}
        if roles_of(solution.problem.model).gdp:
            losses["gdp_loss"] = self._lasting_cut(path_of(solution, "gdp"), path_of(self.baseline, "gdp"))
        return losses

    def burden(self, solution: Solution) -> dict[str, float | None]:
        """`losses`, the delay of growth and, where incomes are known, who bears the loss."""
        delays = dict(zip(DELAYS, self._delays(solution), strict=True))
        return self.losses(solution) | (self._by_income(solution) if has_incomes(solution) else {}) | delays

    @property
    def period(self) -> str:
        return f"{self.policy_year:g} to {self.until:g}"

    def labels(self) -> dict[str, Column]:
        """The labels of `burden`."""
        labels = {name: Column(f"{label}, {self.period} (below 0: a gain)", "share") for name, label in LOSSES.items()}
        for name, when in zip(DELAYS, (f", {self.period}", f" in {DELAY_YEAR}"), strict=True):
            labels[name] = Column(f"Delay of consumption's growth{when} (below 0: a lead)", "yr")
        return labels

    def _by_income(self, solution: Solution) -> dict[str, float | None]:
        """Each group's part of the loss, and the loss of its own income. The rebate goes to wage earners."""
        policy, baseline = incomes(solution), incomes(self.baseline)
        own = {name: self._lasting_cut(policy[name], baseline[name]) for name in policy}
        # d ln C = dC / (the logarithmic mean of C), and dC is the sum of its parts: so the split has no remainder.
        log_change = self._log_change(solution, "consumption")
        mean = path_of(self.baseline, "consumption") * _relative_expm1(log_change)
        weights = self.weights / mean * _relative_expm1(self.gain(solution))
        wage_earners, shareholders = (
            float(weights @ (baseline[n] - policy[n])) for n in ("wages_and_rebate", "dividends")
        )
        if roles_of(solution.problem.model).welfare:  # which is integrated by a finer rule than these parts
            rest, share = self.loss(solution) - wage_earners - shareholders, baseline["dividends"][0] / mean[0]
            wage_earners, shareholders = wage_earners + (1 - share) * rest, shareholders + share * rest
        return dict(zip(list(LOSSES)[2:], (wage_earners, shareholders, *own.values()), strict=True))

    def _lasting_cut(self, policy: np.ndarray, baseline: np.ndarray) -> float | None:
        """The lasting cut of an income that is as bad. None unless it is positive in all the years that count."""
        weights, policy, baseline = (path[self.counted] for path in (self.weights, policy, baseline))
        is_positive = min(policy.min(), baseline.min()) > 0
        return 0.0 - float(np.expm1(weights @ np.log(policy / baseline))) if is_positive else None

    def _delays(self, solution: Solution) -> tuple[float | None, float | None]:
        """Lost ln consumption over its growth in the baseline, in the years shown. None if it does not grow."""
        years, baseline = solution.years, np.log(path_of(self.baseline, "consumption"))
        last = min(self.until, getattr(solution.problem.model, "peaks_until", None) or self.until)
        first = min(self.policy_year, last - 1)
        growth = float(np.interp(last, years, baseline) - np.interp(first, years, baseline)) / (last - first)
        if growth <= 0:
            return None, None
        behind = float(np.interp(DELAY_YEAR, years, baseline - np.log(path_of(solution, "consumption"))))
        return 0.0 - self.gain(solution) / growth, behind / growth if years[-1] >= DELAY_YEAR else None

    def notes(self) -> list[str]:
        return [
            f"Peak warming is the highest at any point of the time grid up to {self.until:g} (study.until).",
            f"A loss is the lasting cut, from {self.policy_year:g} on, that would be as bad. It compares utility with "
            f"the baseline's from {self.baseline.years[0]:g} to {self.until:g}, {discounting(self.baseline)}. "
            "Avoided market damage is part of it.",
        ]


def has_incomes(solution: Solution) -> bool:
    return not roles_of(solution.problem.model).lacking(*INCOMES)


def incomes(solution: Solution) -> dict[str, np.ndarray]:
    wages, rebate, dividends = (
        path_of(solution, role) * path_of(solution, "output") for role in ("wages", "rebate", "dividends")
    )
    return {"wages": wages, "wages_and_rebate": wages + rebate, "dividends": dividends}


def _relative_expm1(x: np.ndarray | float) -> np.ndarray:
    """(exp(x) - 1) / x, which is 1 at 0."""
    return np.divide(np.expm1(x), x, out=np.ones_like(x), where=np.not_equal(x, 0))
