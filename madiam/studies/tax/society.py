"""What a tax does to those who consume, against the run without it."""

import numpy as np

from madiam.account.gain import consumption_gain
from madiam.control.problem import Solution
from madiam.model import Model, path_of, roles_of
from madiam.record.record import Column

DELAY_YEAR = 2100
BURDEN = {
    "consumption_loss": Column("Consumption lost", "share"),
    "borne_by_wage_earners": Column("  of which by wage earners, after the rebate", "share"),
    "borne_by_shareholders": Column("  of which by shareholders", "share"),
    "wage_loss_before_rebate": Column("Wages lost, before the rebate", "share"),
    "wage_loss": Column("Wages lost, after the rebate", "share"),
    "dividend_loss": Column("Dividends lost", "share"),
    "delay_years": Column("Growth of consumption delayed by", "yr"),
    f"delay_{DELAY_YEAR}_years": Column(f"That delay in {DELAY_YEAR}", "yr"),
}


class Society:
    """Welfare is the integral of exp(-r t) (ln consumption - weight * damage), from the run's start to `until`.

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

    def warming(self, solution: Solution) -> np.ndarray:
        return path_of(solution, "warming")[self.counted]

    def peak(self, solution: Solution) -> float:
        return float(self.warming(solution).max())

    def peak_year(self, solution: Solution) -> float:
        return solution.years[self.warming(solution).argmax()].item()

    def gain(self, solution: Solution, damage_weight: float = 0.0) -> float:
        model = solution.problem.model
        if (
            isinstance(model, Model)
            and model.roles.welfare
            and self.discount_rate == model.values["economy.discount_rate"]
        ):
            # The model's own welfare, so that the best tax is the one with the highest figure `welfare`.
            consumption = np.log1p(consumption_gain(model, solution, self.baseline, self.policy_year, self.until) or 0)
        else:
            consumption = self.weights @ np.log(
                path_of(solution, "consumption") / path_of(self.baseline, "consumption")
            )
        return float(consumption + damage_weight * self.damage_avoided(solution))

    def damage_avoided(self, solution: Solution) -> float:
        return float(self.weights @ (path_of(self.baseline, "damage") - path_of(solution, "damage")))

    def loss(self, solution: Solution) -> float:
        """The lasting cut in consumption that would be as bad, as a share."""
        return 0.0 - float(np.expm1(self.gain(solution)))  # a bare minus would show no loss as -0

    def burden(self, solution: Solution) -> dict[str, float | None]:
        """The figures of BURDEN. The rebate goes to wage earners."""
        taxed, free = incomes(solution), incomes(self.baseline)
        own = {name: self._lasting_cut(taxed[name], free[name]) for name in taxed}
        # d ln C = dC / (the logarithmic mean of C), and dC is the sum of its parts: so the split has no remainder.
        log_change = np.log(path_of(solution, "consumption") / path_of(self.baseline, "consumption"))
        mean = path_of(self.baseline, "consumption") * _relative_expm1(log_change)
        weights = self.weights / mean * _relative_expm1(self.gain(solution))
        wage_earners, shareholders = (float(weights @ (free[n] - taxed[n])) for n in ("wages_and_rebate", "dividends"))
        if roles_of(solution.problem.model).welfare:  # which is integrated by a finer rule than these parts
            rest, share = self.loss(solution) - wage_earners - shareholders, free["dividends"][0] / mean[0]
            wage_earners, shareholders = wage_earners + (1 - share) * rest, shareholders + share * rest
        values = (self.loss(solution), wage_earners, shareholders, *own.values(), *self._delays(solution))
        return dict(zip(BURDEN, values, strict=True))

    def _lasting_cut(self, taxed: np.ndarray, free: np.ndarray) -> float | None:
        """None if that income is not positive in all the years that count."""
        weights, taxed, free = (path[self.counted] for path in (self.weights, taxed, free))
        return 0.0 - float(np.expm1(weights @ np.log(taxed / free))) if min(taxed.min(), free.min()) > 0 else None

    def _delays(self, solution: Solution) -> tuple[float | None, float | None]:
        """Lost ln consumption over its growth without a tax, in the years shown. None if it does not grow."""
        years, free = solution.years, np.log(path_of(self.baseline, "consumption"))
        last = min(self.until, getattr(solution.problem.model, "peaks_until", None) or self.until)
        first = min(self.policy_year, last - 1)
        growth = float(np.interp(last, years, free) - np.interp(first, years, free)) / (last - first)
        if growth <= 0:
            return None, None
        behind = float(np.interp(DELAY_YEAR, years, free - np.log(path_of(solution, "consumption"))))
        return 0.0 - self.gain(solution) / growth, behind / growth if years[-1] >= DELAY_YEAR else None

    def notes(self) -> list[str]:
        return [
            f"Peak warming is the highest at any point of the time grid up to {self.until:g} (study.until).",
            f"A loss is the lasting cut, from {self.policy_year:g} on, that would be as bad. It compares the utility "
            f"of consumption with that of the run without a tax, from {self.baseline.years[0]:g} to {self.until:g}, "
            f"discounted at {100 * self.discount_rate:g}% a year. Avoided market damage is part of it.",
        ]


def incomes(solution: Solution) -> dict[str, np.ndarray]:
    wages, rebate, dividends = (
        path_of(solution, role) * path_of(solution, "output") for role in ("wages", "rebate", "dividends")
    )
    return {"wages": wages, "wages_and_rebate": wages + rebate, "dividends": dividends}


def _relative_expm1(x: np.ndarray | float) -> np.ndarray:
    """(exp(x) - 1) / x, which is 1 at 0."""
    return np.divide(np.expm1(x), x, out=np.ones_like(x), where=np.not_equal(x, 0))
