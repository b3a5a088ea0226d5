"""A run under given controls, with no optimisation."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from madiam.errors import InputError, did_you_mean
from madiam.inputs import Choice, Reading, quantity_for, read_file, refuse_without_file
from madiam.record.record import Findings
from madiam.results.result import Result
from madiam.studies.case import Case
from madiam.studies.checks import is_number


def simulate(case: Case) -> Result:
    controls, reading = _given_controls(case)
    # On the model, because an ensemble that follows these controls must say so too.
    said = reading.notes if case.settings.study.name == "simulate" else reading.notes + reading.doubts
    case.model.notes += [note for note in said if note not in case.model.notes]
    case.progress.stage(f"Simulating {case.model.title}")
    note = "Nothing is optimised. Each control keeps, over an interval, the value that it has at that interval's start."
    findings = Findings(notes=[note], warnings=reading.warnings(case.model.price_year))
    return case.result(case.simulate(controls), findings, "simulation, with nothing optimised")


def _given_controls(case: Case) -> tuple[dict[str, Any], Reading]:
    model, study, reading = case.model, case.settings.study, Reading()
    refuse_without_file(study)
    names = [control.column for control in model.controls]
    controls: dict[str, Any] = _constants(study.controls, names)
    if missing := [name for name in names if name not in controls]:
        if study.file is None:
            raise InputError(
                f"study=simulate needs the controls {', '.join(missing)}. Give a file as study.file, such as a "
                f"run's paths.csv, or constants as in 'study.controls={{{missing[0]}:0.2}}'."
            )
        outputs = {name: model.outputs[name] for name in missing}
        wanted = {name: quantity_for(name, output.unit, output.iamc) for name, output in outputs.items()}
        starts = model.grid.years[: model.grid.intervals]
        reading = read_file(study.file, wanted, Choice.of(study))
        controls |= {name: series.at(starts) for name, series in reading.series.items()}
    elif study.file is not None:
        raise InputError("study.file has no effect, because study.controls gives every control.")
    for name, values in controls.items():
        if model.outputs[name].unit == "share" and np.min(values) < -1e-9:
            raise InputError(f"The control {name} is {np.min(values):g}, but a share cannot be negative.")
    return controls, reading


def _constants(given: Any, names: list[str]) -> dict[str, float]:
    if given is not None and not isinstance(given, Mapping):
        raise InputError(f"study.controls gives a number for each name, as in 'study.controls={{{names[0]}:0.2}}'.")
    for name, value in (given or {}).items():
        if name not in names:
            raise InputError(
                f"{name} is not a control.{did_you_mean(name, names)} The controls are: {', '.join(names)}."
            )
        if not is_number(value):
            raise InputError(f"study.controls.{name} is {value}; it must be a finite number.")
    return dict(given or {})
