"""The derivatives of a run's results by every continuous parameter, from the optimality conditions of one solve."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from madiam.account.outcomes import counts_for_peaks
from madiam.config.wording import Wording
from madiam.control.analysis.derivatives import Derivatives, JumpError, Tangent, along, step_at
from madiam.control.problem import Solution
from madiam.errors import InputError, did_you_mean
from madiam.model import Model, figures_of, roles_of
from madiam.record.charts import Chart, Line, Panel
from madiam.record.formatting import listed, with_unit, within_sentence
from madiam.record.record import Column, Findings, KeyFigure
from madiam.results.result import Result
from madiam.studies.case import Case
from madiam.studies.uncertainty import last_counted_year

NEAR = 1e-3  # a derivative is one-sided if it stops holding within this share of the parameter's value
TIE = 1e-7  # relative distance below a peak at which another year counts as level with it
BARS, SWING = 10, 10  # parameters in a tornado, and the percent by which it moves them
MOST_NAMED = MOST_KEY_FIGURES = 6
COLUMNS = ["parameter", "result", "derivative", "elasticity", "parameter_value", "result_value", "one_sided"]
NOISE = 1e-4  # a smaller elasticity is zero to the solver's accuracy


@dataclass(frozen=True)
class Derivative:
    """A result's value, its derivative by one parameter, and why that holds on one side only, if it does."""

    value: float
    by_parameter: float
    one_sided: str = ""


def sensitivity(case: Case) -> Result:
    model = case.model
    case.progress.stage(f"Solving {model.title}")
    solution = case.solve()
    labels = _labels(model, solution)
    charted = _charted(case.settings.study.tornado, labels, _main_results(model, solution))
    derivatives, rows, jumps = Derivatives(solution, model.peaks_until or np.inf), [], []
    for key, value in case.progress.track(case.parameters.items(), len(case.parameters), "Derivatives"):
        try:
            tangent = derivatives.by(key)
        except JumpError:
            jumps.append(key)
            continue
        reach = NEAR * (1.0 if _is_year(case, key) else abs(value) or 1.0)
        reason = _why_one_sided(case, key, tangent, reach)
        for name, found in _of_results(model, solution, tangent, key, reach).items():
            elasticity = found.by_parameter * value / found.value if found.value else np.nan
            rows.append((key, name, found.by_parameter, elasticity, value, found.value, reason or found.one_sided))
    table = pd.DataFrame(rows, columns=COLUMNS)
    findings = _findings(case, table, {name: labels[name] for name in charted})
    if jumps:
        named = listed(jumps, MOST_NAMED)
        findings.warnings.append(f"The results jump with {named}, and have no derivative there. Compare two runs.")
    return case.result(solution, findings, "sensitivities")


def _peak_columns(model: Model) -> list[str]:
    return list(dict.fromkeys([*(model.headline or model.outputs), *roles_of(model).columns("warming")]))


def _labels(model: Model, solution: Solution) -> dict[str, str]:
    """The results that have derivatives. A year of the grid has none."""
    figures = figures_of(model, solution)
    labels = {"objective": "Objective"}
    peak = "peak" if model.peaks_until is None else f"peak until {model.peaks_until:g}"
    labels |= {f"peak_{name}": f"{model.outputs[name].label}, {peak}" for name in _peak_columns(model)}
    if warming := roles_of(model).warming:
        labels[f"peak_{warming.column}"] = f"Peak warming until {last_counted_year(model):g}"
    for name, value in figures.figures.items():
        column = figures.labels.get(name, Column(name, ""))
        if value is not None and column.unit != "year":
            labels[name] = column.label
    return labels


def _main_results(model: Model, solution: Solution) -> list[str]:
    """Peak warming, and the first of the figures that are in the unit of the model's price of carbon."""
    roles, labels = roles_of(model), figures_of(model, solution).labels
    units = {labels[name].unit for name in roles.price_figures(labels)}
    prices = [name for name, column in labels.items() if column.unit in units]
    return [f"peak_{name}" for name in roles.columns("warming")] + prices[:1]


def _charted(chosen: Any, labels: dict[str, str], main: list[str]) -> list[str]:
    if chosen is None:
        return [name for name in main if name in labels] or list(labels)[:2]
    names = [str(name) for name in (chosen if isinstance(chosen, list) else [chosen])]
    for name in names:
        if name not in labels:
            raise InputError(
                f"study.tornado: {name} is no result.{did_you_mean(name, labels)} Choose from: {', '.join(labels)}."
            )
    return names


def _of_results(model: Model, solution: Solution, tangent: Tangent, key: str, reach: float) -> dict[str, Derivative]:
    found = {"objective": Derivative(solution.objective, tangent.objective)}
    shown = counts_for_peaks(model)
    for name in _peak_columns(model):
        found[f"peak_{name}"] = _of_peak(solution[name][shown], tangent.columns[name][shown], reach)

    # Named figures are plain functions of a solution, so they are differenced along the tangent.
    h = step_at(solution.values[key])
    here, below, above = (figures_of(model, along(solution, tangent, key, step)).figures for step in (0, -h, h))
    for name in _labels(model, solution):
        value, low, high = here.get(name), below.get(name), above.get(name)
        if value is not None and low is not None and high is not None:
            found[name] = Derivative(value, (high - low) / (2 * h))
    return found


def _of_peak(path: np.ndarray, tangent: np.ndarray, reach: float) -> Derivative:
    """Where several years share the peak, this is the derivative for a rising parameter."""
    peak = path.max()
    level = np.flatnonzero(path >= peak - TIE * abs(peak))
    top = level[tangent[level].argmax()]
    overtakes = np.abs(tangent - tangent[top]) * reach > peak - path + TIE * abs(peak)
    return Derivative(
        float(peak), float(tangent[top]), "the peak is about to move to another year" if overtakes.any() else ""
    )


def _is_year(case: Case, key: str) -> bool:
    return case.schema.entry(key).unit == "year"


def _why_one_sided(case: Case, key: str, tangent: Tangent, reach: float) -> str:
    if case.parameters[key] in case.schema.entry(key).interval:
        return "the parameter is at the end of its range"
    if tangent.has_kink:
        return "the equations have a kink here, so this is the mean of both sides"
    if tangent.switch and tangent.switch[0] < reach:
        return f"the bound on {tangent.switch[1]} in {tangent.switch[2]:g} is about to start or stop binding"
    return ""


def _findings(case: Case, table: pd.DataFrame, charted: dict[str, str]) -> Findings:
    # A tenth of a calendar year means nothing.
    relative = table[~table["parameter"].map(lambda key: _is_year(case, key))]
    relative = relative[relative["elasticity"].abs() > NOISE]
    ranked = relative.loc[relative["elasticity"].abs().sort_values(ascending=False, kind="stable").index]
    tornado = pd.concat([ranked[ranked["result"] == name].head(BARS) for name in charted])[
        ["result", "parameter", "elasticity"]
    ]
    wording = Wording(case.schema.folders)
    titles, panels, answer, key_figures = wording.titles_of(tornado["parameter"]), [], [], []
    for top in ranked.groupby("result").head(1).set_index("result").reindex(charted).dropna().itertuples():
        # A negative result, such as a cost as the objective, falls where its elasticity is positive.
        swing = float(np.copysign(SWING, top.result_value))
        lines = tuple(Line("elasticity", f"Parameter {sign * SWING:+}%", sign * swing) for sign in (1, -1))
        where, unit = {"result": top.Index}, "Change in the result (%)"
        panels.append(
            Panel(charted[top.Index], unit, lines, "bars", "tornado", "parameter", "", where=where, names=titles)
        )
        subject = charted[top.Index] + ("," if "," in charted[top.Index] else "")
        answer.append(
            f"{subject} is most sensitive to {within_sentence(titles[top.parameter])}: to first order, {SWING}% more "
            f"of that {'raises' if swing * top.elasticity > 0 else 'lowers'} it by "
            f"{with_unit(abs(SWING * top.elasticity), '%')}."
        )
        for row in ranked[ranked["result"] == top.Index].head(max(MOST_KEY_FIGURES // len(charted), 1)).itertuples():
            name = f"{charted[top.Index]}, by {within_sentence(titles[row.parameter])}"
            key_figures.append(KeyFigure(name, "%", swing * row.elasticity))
    caption = f"Linear estimates for the {BARS} parameters of largest elasticity, with the controls optimised again."
    findings = Findings(
        tables={"sensitivities": table, "tornado": tornado.reset_index(drop=True)},
        table_titles={"sensitivities": "Derivatives and elasticities", "tornado": "The largest elasticities"},
        charts=[Chart("What the results depend on", tuple(panels), caption)] if panels else [],
        answer=answer or [f"To first order, no parameter moves {listed([*map(within_sentence, charted.values())])}."],
        key_figures=key_figures[:MOST_KEY_FIGURES],
        key_headings=("", f"Effect of {SWING}% more", ""),
    )
    for result, key, elasticity in tornado.groupby("result", sort=False).head(3).itertuples(index=False):
        label = Column(f"{charted[result]}: elasticity to {key}", "1")
        findings.add_figure(f"elasticity of {result} to {key}", elasticity, label)
    if keys := list(dict.fromkeys(table["parameter"][table["one_sided"] != ""])):
        named = listed(keys, MOST_NAMED)
        findings.warnings.append(f"Some derivatives are one-sided: by {named}. sensitivities.csv says why.")
    derives_otherwise = type(case.model).derived_values is not Model.derived_values
    if derives_otherwise and len(case.parameters) < len(case.model.parameters):
        findings.notes.append("What the model takes from a first solve, such as a scarcity rent, is held fixed.")
    return findings
