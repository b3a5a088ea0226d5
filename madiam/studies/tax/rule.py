"""For a planner's model such as DICE: the optimal tax path, and the best tax that grows at one rate."""

from contextlib import suppress
from itertools import product

import numpy as np
import pandas as pd

from madiam.control.problem import Solution
from madiam.errors import InputError, SolveError
from madiam.instruments import Instrument
from madiam.model import Model, path_of, roles_of
from madiam.record.charts import Chart, Line, Panel
from madiam.record.record import Column, Findings, KeyFigure
from madiam.results.result import Result
from madiam.studies.case import Case
from madiam.studies.checks import refuse_changed
from madiam.studies.command import command
from madiam.studies.response import Response, variant
from madiam.studies.tax import planner
from madiam.studies.tax.family import USUAL_HIGHEST, Family, rounded, setting_of
from madiam.studies.tax.government import CEILINGS, refuse_limits, society_settings, study_result
from madiam.studies.tax.search import Goal, Lever, optimise
from madiam.studies.tax.targets import MARGIN, Target, WarmingLimit, aim_of, excess
from madiam.studies.wording import is_capped, warming_since
from madiam.units import CO2_PER_C

GUESS_YEARS, SHOWN_YEARS = 40, 185
LEAST_LEVEL, HIGHEST_GUESS = 1e-3, 1500.0  # USD/tCO2; at zero, abatement has no derivative
NEXT_TO_NOTHING = 0.1  # USD/tCO2
LEVELS, GROWTHS = (1.0, 1.5, 0.7), (1.0, 1.4, 0.7)  # multiples of the guess
WELFARE_SCALE = 1e-4  # of the present value of consumption
YEARS = (2030, 2050, 2100)


def path_and_rule(case: Case, tax: Instrument, targets: list[Target], lifted: dict[str, float]) -> Result:
    """`lifted` takes the planner's own limits, which are among `targets`, out of the model in which a rule runs."""
    _refuse_unfit(case, tax)
    progress, level, growth = case.progress, str(tax.level), str(tax.growth)
    society, limit = society_settings(case), case.settings.study.warming_limit
    changes = society | ({} if limit is None else {"limits.warming": limit})
    limited = variant(case, changes) if changes else case
    progress.stage(f"Solving {case.model.title} for the optimal path")
    optimum = rival = limited.solve()
    findings = Findings()
    if (free := planner.free_from_the_start(limited)) is not limited:
        rival = free.solve()
        findings.notes.append(
            "The first period's abatement is given in the optimum shown, but a tax sets it too. So the rule's loss "
            f"is measured against the optimum with {planner.FIRST_PERIOD}=free."
        )

    progress.stage("Searching for the best level and growth rate")
    guess = dict(zip((level, growth), _guess(rival), strict=True))
    family = Family(variant(case, society | lifted | tax.at_level(guess[level])), tax, chooses_growth=True)
    refuse_limits(family.case)
    goal = _goal(family, rival, guess[level], targets)
    best, check = optimise(goal, _start(family, goal, guess), progress)

    rule = best[level], best[growth]
    findings = _figures(optimum, rival, best, rule) + findings + _tables(limited.model, optimum, best.solution, targets)
    findings.checks["rule_optimality"] = check
    findings.answer = _answer(limited.model, optimum, rule, findings.figures["rule_consumption_loss"])
    if best[level] < NEXT_TO_NOTHING:
        findings.notes.append("The best rule starts at next to no tax, as emissions do next to no harm here.")
    elif np.abs(best.slopes(goal.cost, [level, growth])).max() < 1e-6:
        findings.notes.append("The optimum is flat: abatement is always at its cap, so any higher tax does as well.")
    unused = [*planner.LIMITS, *planner.THEIR_YEARS, "abatement.first", planner.FIRST_PERIOD]
    answer = best.parameters | society | {key: None for key in lifted if key not in case.settings.changed}
    findings.notes += [
        "The optimal tax is the marginal cost of the optimal abatement. It is below the social cost of carbon while "
        "abatement is at its cap. Otherwise the two are equal in DICE-2013R and 2016R. In DICE-2023 they differ, as "
        "abatement also cuts other gases and land emissions; in continuous time the tax answers to the SCC of its "
        f"whole interval, not of its start. To run the path, give tax_path.csv as {family.setting('file')}.",
        f"To run the rule: {command(case, answer, unused)}",
    ]
    progress.stage("Checking the solution")
    aim = f" {aim_of(targets)}" if targets else ""
    return study_result(case, limited, optimum, findings, f"the optimal tax and the best simple rule{aim}")


def _refuse_unfit(case: Case, tax: Instrument) -> None:
    reason = f"has no effect with the planner of model={case.settings.model.name}. Add study.path=free"
    ceilings = [key for key in CEILINGS if case.settings[key] != USUAL_HIGHEST]  # which stored configs all have
    refuse_changed(case, ["study.until", "study.smoothing", *ceilings], reason)
    growth = [key for key in (tax.growth, setting_of(case, tax, "growth_until")) if key]
    refuse_changed(case, growth, "has no effect, because with no target study=optimal_tax chooses the tax")
    if key := planner.prescribed_abatement(case):
        raise InputError(
            f"{key} prescribes abatement, which a tax would set. Take a scenario without it, such as scenario=optimal."
        )


def _guess(optimum: Solution) -> tuple[float, float]:
    """The level and growth of the exponential through the social cost of carbon in the first decades."""
    t = optimum.years - optimum.years[0]
    early = (t > 0) & (t <= max(GUESS_YEARS, t[2]))
    growth, log_level = np.polyfit(t[early], np.log(np.maximum(path_of(optimum, "social_cost")[early], LEAST_LEVEL)), 1)
    level, growth = np.clip([np.exp(log_level), np.expm1(growth)], [LEAST_LEVEL, 0], [HIGHEST_GUESS, 0.1])
    return float(level), float(growth)


def _start(family: Family, goal: Goal, guess: dict[str, float]) -> Response:
    """The best of a few rules around the guess. One that is not solved is passed over."""
    found: list[Response] = []
    for factors in family.case.progress.track(product(LEVELS, GROWTHS), len(LEVELS) * len(GROWTHS), "Rules tried"):
        rule = {key: factor * guess[key] for key, factor in zip(guess, factors, strict=True)}
        rule[family.key] = max(rule[family.key], LEAST_LEVEL)
        with suppress(SolveError):
            found.append(found[-1].moved(rule) if found else family.at(rule))
    if not found:
        raise SolveError("No solution was found under any of the simple rules that were tried.")
    return min(found, key=goal.rank)


def _goal(family: Family, rival: Solution, level: float, targets: list[Target]) -> Goal:
    entry, growth = family.case.schema.entry, str(family.instrument.growth)
    scale = WELFARE_SCALE * planner.consumption_value(rival)
    return Goal(
        [
            Lever(family.key, LEAST_LEVEL, entry(family.key).interval[1], level / 3),
            Lever(growth, *entry(growth).interval, 0.005),
        ],
        lambda solution: (rival.objective - solution.objective) / scale,
        lambda solution: excess(targets, solution) + MARGIN,
        describe=family.describe,
    )


def _figures(optimum: Solution, rival: Solution, best: Response, rule: tuple[float, float]) -> Findings:
    years, prices, findings = optimum.years, path_of(optimum, "carbon_price"), Findings(key_headings=("", "Value", ""))
    lost, loss = rival.objective - best.solution.objective, f"Welfare lost by the rule, {years[0]:g} to {years[-1]:g}"

    def add(name: str, value: float, label: str, unit: str, is_key: bool = False) -> None:
        findings.add_figure(name, value, Column(label, unit))
        if is_key:
            findings.key_figures.append(KeyFigure(label, unit, value))

    def label(year: float) -> str:
        return f"Optimal tax in {year:g}{', the least that reaches the cap' if is_capped(optimum, year) else ''}"

    add("tax_usd_per_tco2", prices[1], label(years[1]), "USD/tCO2")  # the first period's abatement is history
    for year in YEARS:
        add(f"tax_{year}_usd_per_tco2", np.interp(year, years, prices), label(year), "USD/tCO2", is_key=True)
    add("rule_usd_per_tco2", rule[0], f"Best rule: the tax in {years[0]:g}", "USD/tCO2", is_key=True)
    add("rule_growth", rule[1], "Best rule: its yearly growth", "share", is_key=True)
    add("rule_welfare_loss", lost, loss, "1")
    money, share = lost / path_of(rival, "marginal_welfare")[0], lost / planner.consumption_value(rival)
    add("rule_loss_tn_usd", money, f"That loss as a present value in {years[0]:g}", "trillion USD")
    add("rule_consumption_loss", share, f"{loss}, as a consumption equivalent", "share", is_key=True)
    add("tax_usd_per_tc", CO2_PER_C * prices[1], f"{label(years[1])}, per tonne of carbon", "USD/tC")
    return findings


def _answer(model: Model, optimum: Solution, rule: tuple[float, float], loss: float | None) -> list[str]:
    def at(role: str, years: list[float]) -> str:
        values = np.interp(years, optimum.years, path_of(optimum, role))
        return ", ".join(f"{rounded(value)} in {year:g}" for value, year in zip(values, years, strict=True))

    years = sorted({optimum.years[1].item(), *YEARS})
    dollars = f", in dollars of {model.price_year}" if model.price_year else ""
    first, _, later = at("carbon_price", years).partition(", ")
    answer = [f"The optimal carbon tax is {first.replace(' in', ' USD/tCO2 in')}, then {later}{dollars}."]
    if capped := [year for year in years if is_capped(optimum, year)]:
        answer.append(
            "Where abatement is at the model's cap, that is only the least tax that reaches the cap, and any higher "
            f"one does the same. There the social cost of carbon is {at('social_cost', capped)}."
        )
    return [
        *answer,
        f"The best tax that changes at one rate is {rounded(rule[0])} in {optimum.years[0]:g}, then "
        f"{rule[1]:+z.2%} a year. Against the optimum it loses as much as {loss:z.3%} of consumption for ever.",
    ]


def _tables(model: Model, optimum: Solution, rule: Solution, targets: list[Target]) -> Findings:
    years, limit = optimum.years, next((t.limit for t in targets if isinstance(t, WarmingLimit)), None)
    both = {
        "year": years,
        "optimal_usd_per_tco2": (optimal := path_of(optimum, "carbon_price")),
        "scc_usd_per_tco2": path_of(optimum, "social_cost"),
        "rule_usd_per_tco2": path_of(rule, "tax" if roles_of(rule.problem.model).tax else "carbon_price"),
        "rule_price_usd_per_tco2": path_of(rule, "carbon_price"),
    }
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
        panel("Warming", f"°C{warming_since(model)}", *pair("warming_k"), marks={"Limit": limit} if limit else {}),
        panel("Consumption under the rule", "Change from the optimum (%)", Line("consumption_change", "Change", 100)),
    )
    caption = (
        "The price is the marginal cost of abatement. It falls behind the rule's tax once abatement is at its cap."
    )
    findings = Findings(charts=[Chart("The optimal tax and the best simple rule", panels, caption, columns=2)])
    findings.add_table("tax_path", pd.DataFrame({"year": years, "tax_usd_per_tco2": optimal}), "The optimal tax")
    findings.add_table("rule", pd.DataFrame(both), "The optimum and the best rule")
    return findings
