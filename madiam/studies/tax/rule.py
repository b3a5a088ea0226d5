"""For a planner's model such as DICE: the optimal tax path, and the best tax that grows at one rate."""

from collections.abc import Callable
from contextlib import suppress
from itertools import product
from typing import NamedTuple, cast

import numpy as np
import pandas as pd

from madiam.control.problem import Solution
from madiam.errors import InputError, SolveError
from madiam.model import Model, path_of, roles_of
from madiam.policy import BUDGET_SCALE, NO_LIMIT
from madiam.record.charts import Chart, Line, Panel
from madiam.record.formatting import number
from madiam.record.record import Column, Findings
from madiam.results.result import Result
from madiam.studies.case import Case
from madiam.studies.checks import refuse_changed
from madiam.studies.command import command
from madiam.studies.response import Response, variant
from madiam.studies.tax.government import GROWTH, MARGIN
from madiam.studies.tax.search import Goal, Lever, optimise
from madiam.studies.wording import is_capped, warming_since
from madiam.units import CO2_PER_C

PLANNER_ROLES = ("carbon_price", "social_cost", "marginal_welfare", "consumption", "abatement", "warming")
LEVEL = "tax.usd_per_tco2"
FOR_BUSINESS = ("until", "discount_rate", "damage_weight", "knot_years", "highest_usd_per_tc", "leverages")
GUESS_YEARS, SHOWN_YEARS = 40, 185
LEAST_LEVEL, HIGHEST_GUESS = 1e-3, 1500.0  # USD/tCO2; at zero, abatement has no derivative
NEXT_TO_NOTHING = 0.1  # USD/tCO2
LEVELS, GROWTHS = (1.0, 1.5, 0.7), (1.0, 1.4, 0.7)  # multiples of the guess
WELFARE_SCALE = 1e-4  # of the present value of consumption
YEARS = (2030, 2050, 2100)


class Limit(NamedTuple):
    path: Callable[[Solution], np.ndarray]
    off: float  # the value at which it never binds
    scale: float


def _limited_warming(solution: Solution) -> np.ndarray:
    first_year = cast(Model, solution.problem.model).settings.limits.get("warming_from") or -np.inf
    return path_of(solution, "warming")[solution.years >= first_year]


LIMITS = {
    "limits.warming": Limit(_limited_warming, NO_LIMIT["warming"], 1.0),
    "limits.budget_gtco2": Limit(lambda run: run["budget_spent_gtco2"], NO_LIMIT["budget_gtco2"], BUDGET_SCALE),
}


def has_planner(case: Case) -> bool:
    return not roles_of(case.model).lacking(*PLANNER_ROLES) and GROWTH in case.settings


def path_and_rule(case: Case) -> Result:
    _refuse_unfit(case)
    limit, progress = case.settings.study.warming_limit, case.progress
    planner = case if limit is None else variant(case, {"limits.warming": limit})
    limits = {key: planner.settings[key] for key in LIMITS if planner.settings[key] is not None}
    progress.stage(f"Solving {case.model.title} for the optimal path")
    optimum = rival = planner.solve()
    findings = Findings()
    # A tax also sets the first period's abatement, so a fair rival is free to do the same.
    if case.settings.get("abatement.first_rule", "free") != "free":
        rival = variant(planner, {"abatement.first_rule": "free"}).solve()
        findings.notes.append(
            "The first period's abatement is given in the optimum shown, but a tax sets it too. So the rule's loss "
            "is measured against the optimum with abatement.first_rule=free."
        )

    progress.stage("Searching for the best level (USD/tCO2) and growth rate")
    guess = _guess(rival)
    # The rule must meet the limits by itself: left in the model, they would be met by saving less.
    ruled = variant(case, guess | {key: LIMITS[key].off for key in limits})
    goal = _goal(ruled, rival, guess, limits)
    best, check = optimise(goal, _start(ruled, goal, guess), progress)

    findings = _figures(optimum, rival, best) + findings + _tables(planner.model, optimum, best.solution, limits)
    findings.checks["rule_optimality"] = check
    findings.answer = _answer(planner.model, optimum, best, findings.figures["rule_consumption_loss"])
    if best[LEVEL] < NEXT_TO_NOTHING:
        findings.notes.append("The best rule starts at next to no tax, as emissions do next to no harm here.")
    elif np.abs(best.slopes(goal.cost, [LEVEL, GROWTH])).max() < 1e-6:
        findings.notes.append("The optimum is flat: abatement is always at its cap, so any higher tax does as well.")
    unused = [*LIMITS, "limits.warming_from", "limits.budget_from", "limits.budget_until"]
    unused += ["abatement.first", "abatement.first_rule"]
    answer = {key: best[key] for key in (LEVEL, GROWTH)} | {
        key: None for key in limits if key not in case.settings.changed and case.settings[key]
    }
    findings.notes += [
        "The optimal tax is the marginal cost of the optimal abatement. It is below the social cost of carbon while "
        "abatement is at its cap. Otherwise the two are equal in DICE-2013R and 2016R. In DICE-2023 they differ, as "
        "abatement also cuts other gases and land emissions; in continuous time the tax answers to the SCC of its "
        "whole interval, not of its start. tax_path.csv can be given as tax.file.",
        f"To run the rule: {command(case, answer, unused)}",
    ]
    progress.stage("Checking the solution")
    return planner.result(optimum, findings, "the optimal tax and the best simple rule")


def _refuse_unfit(case: Case) -> None:
    settings, model = case.settings, f"model={case.settings.model.name}"
    reason = f"has no effect with {model}, whose planner maximises the model's own welfare"
    refuse_changed(case, [f"study.{name}" for name in FOR_BUSINESS], reason)
    refuse_changed(
        case, ["study.choose_growth"], "has no effect, because study=optimal_tax chooses the tax and its growth"
    )
    if settings.study.goal not in ("auto", "welfare"):
        raise InputError(f"study.goal={settings.study.goal} {reason}. study.warming_limit works without a goal.")
    if settings.study.warming_limit is not None and settings.limits.warming is not None:
        raise InputError("study.warming_limit and limits.warming, or the scenario, both limit warming. Keep one.")
    for key in ("abatement.has_price_ceiling", "abatement.lowest", "abatement.full_from"):
        if settings.get(key):
            raise InputError(
                f"{key} prescribes abatement, which a tax would set. study=optimal_tax needs a scenario without it, "
                "such as scenario=optimal."
            )


def _guess(optimum: Solution) -> dict[str, float]:
    """The exponential through the social cost of carbon in the first decades."""
    t = optimum.years - optimum.years[0]
    early = (t > 0) & (t <= max(GUESS_YEARS, t[2]))
    growth, log_level = np.polyfit(t[early], np.log(np.maximum(path_of(optimum, "social_cost")[early], LEAST_LEVEL)), 1)
    level, growth = np.clip([np.exp(log_level), np.expm1(growth)], [LEAST_LEVEL, 0], [HIGHEST_GUESS, 0.1])
    return {LEVEL: float(level), GROWTH: float(growth)}


def _start(ruled: Case, goal: Goal, guess: dict[str, float]) -> Response:
    """The best of a few rules around the guess. One under which the model has no solution is passed over."""
    found: list[Response] = []
    for level, growth in ruled.progress.track(product(LEVELS, GROWTHS), len(LEVELS) * len(GROWTHS), "Rules tried"):
        rule = {LEVEL: max(level * guess[LEVEL], LEAST_LEVEL), GROWTH: growth * guess[GROWTH]}
        with suppress(SolveError):
            found.append(found[-1].moved(rule) if found else Response(ruled, rule, ruled.solve(rule)))
    if not found:
        raise SolveError("The model has no solution under any of the simple rules that were tried.")
    return min(found, key=goal.rank)


def _goal(ruled: Case, rival: Solution, guess: dict[str, float], limits: dict[str, float]) -> Goal:
    levers = [
        Lever(LEVEL, LEAST_LEVEL, ruled.schema.entry(LEVEL).interval[1], guess[LEVEL] / 3),
        Lever(GROWTH, *ruled.schema.entry(GROWTH).interval, 0.005),
    ]
    scale = WELFARE_SCALE * _consumption_value(rival)

    def excess(solution: Solution) -> np.ndarray:
        return MARGIN + np.concatenate([(LIMITS[k].path(solution) - v) / LIMITS[k].scale for k, v in limits.items()])

    def cost(solution: Solution) -> float:
        return (rival.objective - solution.objective) / scale

    return Goal(levers, cost, excess) if limits else Goal(levers, cost)


def _consumption_value(solution: Solution) -> float:
    """The welfare that all consumption is worth at the margin."""
    grid = solution.problem.model.grid
    return float(
        (path_of(solution, "marginal_welfare") * path_of(solution, "consumption"))[: grid.intervals] @ grid.steps
    )


def _figures(optimum: Solution, rival: Solution, rule: Response) -> Findings:
    years, lost = optimum.years, rival.objective - rule.solution.objective
    first = float(path_of(optimum, "carbon_price")[1])  # the first period's abatement is history

    def label(year: float) -> str:
        return f"Optimal tax in {year:g}" + ", the least that reaches the cap" * is_capped(optimum, year)

    rows = {
        "tax_usd_per_tc": (CO2_PER_C * first, Column(label(years[1]), "USD/tC")),
        "tax_usd_per_tco2": (first, Column("The same per tonne of CO2", "USD/tCO2")),
    }
    for year in YEARS:
        price = float(np.interp(year, years, path_of(optimum, "carbon_price")))
        rows[f"tax_{year}_usd_per_tco2"] = price, Column(label(year), "USD/tCO2")
    rows |= {
        "rule_usd_per_tco2": (rule[LEVEL], Column(f"Best rule: the tax in {years[0]:g}", "USD/tCO2")),
        "rule_growth": (rule[GROWTH], Column("Best rule: its yearly growth", "share")),
        "rule_welfare_loss": (lost, Column("Welfare lost by the rule", "1")),
        "rule_loss_tn_usd": (
            lost / path_of(rival, "marginal_welfare")[0],
            Column(f"  as money in {years[0]:g}", "trillion USD"),
        ),
        "rule_consumption_loss": (
            lost / _consumption_value(rival),
            Column("  as a lasting cut in consumption", "share"),
        ),
    }
    return Findings({name: row[0] for name, row in rows.items()}, {name: row[1] for name, row in rows.items()})


def _answer(model: Model, optimum: Solution, rule: Response, loss: float | None) -> list[str]:
    def at(role: str, years: list[float]) -> str:
        values = np.interp(years, optimum.years, path_of(optimum, role))
        return ", ".join(f"{number(value, 3)} in {year:g}" for value, year in zip(values, years, strict=True))

    years = sorted({optimum.years[1].item(), *YEARS})
    dollars = f" and dollars of {model.price_year}" * bool(model.price_year)
    answer = [f"The optimal tax, in USD/tCO2{dollars}, is {at('carbon_price', years)}."]
    if capped := [year for year in years if is_capped(optimum, year)]:
        answer.append(
            "Where abatement is at the model's cap, that is only the least tax that reaches the cap, and any higher "
            f"one does the same. There the social cost of carbon is {at('social_cost', capped)}."
        )
    return [
        *answer,
        f"The best tax that changes at one rate is {number(rule[LEVEL], 3)} in {optimum.years[0]:g}, then "
        f"{rule[GROWTH]:+z.2%} a year. Against the optimum it loses as much as {loss:z.3%} of consumption for ever.",
    ]


def _tables(model: Model, optimum: Solution, rule: Solution, limits: dict[str, float]) -> Findings:
    years, limit = optimum.years, limits.get("limits.warming")
    both = {
        "year": years,
        "optimal_usd_per_tco2": path_of(optimum, "carbon_price"),
        "scc_usd_per_tco2": path_of(optimum, "social_cost"),
    }
    both["rule_usd_per_tco2"] = rule.values[LEVEL] * (1 + rule.values[GROWTH]) ** (years - years[0])
    both["rule_price_usd_per_tco2"] = path_of(rule, "carbon_price")
    for column, role in (("abatement", "abatement"), ("warming_k", "warming")):
        both |= {f"optimal_{column}": path_of(optimum, role), f"rule_{column}": path_of(rule, role)}
    both["consumption_change"] = path_of(rule, "consumption") / path_of(optimum, "consumption") - 1

    def panel(title: str, y_label: str, *lines: Line, marks: dict[str, float] | None = None) -> Panel:
        return Panel(title, y_label, lines, table="rule", x_max=float(years[0] + SHOWN_YEARS), marks=marks or {})

    def pair(column: str, factor: float = 1.0) -> tuple[Line, Line]:
        return Line(f"optimal_{column}", "Optimal", factor), Line(f"rule_{column}", "Best rule", factor, dashed=True)

    prices = Line("optimal_usd_per_tco2", "Optimal"), Line("rule_price_usd_per_tco2", "Best rule", dashed=True)
    panels = (
        panel("Carbon price", "USD/tCO2", *prices),
        panel("Abatement", "% of emissions", *pair("abatement", 100)),
        panel("Warming", f"K{warming_since(model)}", *pair("warming_k"), marks={"Limit": limit} if limit else {}),
        panel("Consumption under the rule", "Change from the optimum (%)", Line("consumption_change", "Change", 100)),
    )
    caption = (
        "The price is the marginal cost of abatement. It falls behind the rule's tax once abatement is at its cap."
    )
    return Findings(
        charts=[Chart("The optimal tax and the best simple rule", panels, caption, columns=2)],
        tables={
            "tax_path": pd.DataFrame({"year": years, "tax_usd_per_tco2": path_of(optimum, "carbon_price")}),
            "rule": pd.DataFrame(both),
        },
        table_titles={"tax_path": "The optimal tax", "rule": "The optimum and the best rule"},
    )
