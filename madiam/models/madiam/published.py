"""The figures that Barth and Hasselmann publish, beside ours where the settings are the paper's."""

from dataclasses import dataclass

from madiam.control.problem import Solution
from madiam.models.madiam.presentation import figures, shown
from madiam.record.record import Published
from madiam.settings import Settings

FITTED, FOLLOWS, CHOICE, CHECK = "fitted", "follows from a fit", "chose the wage rule", "check"
BASELINE_SWITCH = 2035
FITTED_PARAMETERS = ("climate.sensitivity", "energy.cost_scale", "energy.switching_cost")
TAX_KEYS = frozenset({"tax.usd_per_tc", "tax.reinvest", "tax.scenario_usd_per_tc"})


@dataclass(frozen=True)
class Figure:
    """One of the model's figures, the peak of a column, or extra_cost: the peak of total cost above the baseline."""

    name: str
    value: float
    year: int | None
    use: str  # in making the `fitted` calibration


PAPER = {
    "cwb": (
        Figure("emissions_gtc", 18, 2055, FITTED),
        Figure("warming_k", 3, 2120, FITTED),  # printed as 2020, which we take for a misprint
        Figure("damage_share", 0.027, 2055, FITTED),
        Figure("energy_cost_share", 0.09, 2100, FITTED),
        Figure("total_cost_share", 0.105, 2100, FITTED),
        Figure("switch_year", BASELINE_SWITCH, None, FITTED),
        Figure("output_growth", 0.028, None, CHOICE),
        Figure("productivity_growth", 0.016, None, CHOICE),
    ),
    "tax100": (
        Figure("warming_k", 2, 2080, CHECK),
        Figure("damage_share", 0.019, 2040, CHECK),
        Figure("energy_cost_share", 0.11, 2075, CHECK),
        Figure("total_cost_share", 0.132, 2055, CHECK),
        Figure("extra_cost", 0.065, 2055, CHECK),
        Figure("switch_year", 2035, None, CHECK),  # inferred from the text
    ),
    "tax10_reinvest": (
        Figure("tax_share", 0.0025, None, FITTED),
        Figure("warming_k", 1.9, 2110, FOLLOWS),
        Figure("damage_share", 0.008, None, FOLLOWS),
        Figure("extra_cost", 0.055, None, FOLLOWS),
        Figure("switch_year", 2030, None, CHECK),
    ),
}
SCENARIO_OF_TAX = {(0.0, 0.0): "cwb", (100.0, 0.0): "tax100", (10.0, 1.0): "tax10_reinvest"}
NO_DAMAGE_DELAY = 60  # years by which the switch comes later than in the baseline


def published_rows(settings: Settings, solution: Solution, changed: frozenset[str]) -> list[Published]:
    modules = (settings.climate.name, settings.damage.name, settings.calibration.name)
    is_papers = modules[:2] == ("niccs", "level_and_rate") and modules[2] in ("fitted", "unfitted")
    if not is_papers or changed - TAX_KEYS or solution.status != "optimal":
        return []
    level = solution.values["tax.usd_per_tc"]
    scenario = SCENARIO_OF_TAX.get((level, solution.values["tax.reinvest"] if level else 0.0))
    if not solution["damage_share"].any():
        later = BASELINE_SWITCH + NO_DAMAGE_DELAY
        rows: tuple[Figure, ...] = (Figure("switch_year", later, None, CHECK),) if scenario == "cwb" else ()
    else:
        rows = PAPER[scenario] if scenario else ()
    is_fitted = modules[2] == "fitted"
    return [_beside(row, solution, row.use if is_fitted or row.use == CHOICE else CHECK) for row in rows]


def calibration_targets(solution: Solution) -> tuple[dict[str, float], str]:
    """The figures of the baseline that the shipped calibration was fitted to, and where they are from."""
    neutral = solution.problem.model.neutral_values
    if not solution["damage_share"].any() or any(solution.values[key] != neutral[key] for key in neutral):
        return {}, "The published figures are those of the baseline, with damage and no policy."
    targets = {}
    for figure in (figure for figure in PAPER["cwb"] if figure.use == FITTED):
        if figure.year is None:
            targets[figure.name] = figure.value
        else:
            targets |= {f"peak_{figure.name}": figure.value, f"peak_{figure.name}_year": figure.year}
    return targets, "The targets are the baseline's figures in Barth and Hasselmann."


def _beside(figure: Figure, solution: Solution, use: str) -> Published:
    name, ours = figure.name, figures(solution)
    if meaning := ours.labels.get(name):
        return Published(meaning.label, meaning.unit, figure.value, ours.figures[name], status=use)
    if name == "extra_cost":
        path = solution["total_cost_share"] - solution.problem.baseline(solution.values)["total_cost_share"]
        label, unit, column = "Total cost above the baseline", "share", None
    else:
        output = solution.problem.model.outputs[name]
        path, label, unit, column = solution[name], output.label, output.unit, name
    peak = path[shown(solution)].argmax()
    return Published(
        label, unit, figure.value, float(path[peak]), figure.year, solution.years[peak].item(), use, column
    )
