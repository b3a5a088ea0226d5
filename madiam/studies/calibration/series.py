"""The series of a user's file, as targets of a calibration."""

from difflib import get_close_matches

import numpy as np

from madiam.control.problem import Solution
from madiam.errors import InputError
from madiam.inputs import Choice, Series, quantity_for, read_file
from madiam.inputs.reading import Unnamed
from madiam.record.record import Findings
from madiam.studies.calibration.targets import Target
from madiam.studies.case import Case
from madiam.studies.checks import as_columns

MOST_UNUSED = 20  # columns that get a warning of their own


def series_targets(case: Case) -> tuple[list[Target], Findings]:
    """The series of study.file, with notes on where they came from and warnings of what was passed over."""
    study, outputs, years = case.settings.study, case.model.outputs, case.model.grid.years
    choice, is_listed = Choice.of(study), study.columns is not None
    names = as_columns(case.model, study.columns) if is_listed else list(outputs)
    wanted = {name: quantity_for(name, outputs[name].unit, outputs[name].iamc) for name in names}
    try:
        reading = read_file(study.file, wanted, choice, optional=not is_listed, any_name=is_listed)
    except Unnamed as error:
        hint = "" if is_listed else " For a single series, 'study.columns=[NAME]' says what it is."
        raise InputError(f"{error}{hint}") from None
    said, targets = Findings(notes=reading.notes, warnings=reading.warnings(case.model.price_year)), []
    if not is_listed and not isinstance(choice.column, str):
        said.warnings += _unused(reading.unused, names)
    for name, series in reading.series.items():
        inside, output = (years[0] <= series.years) & (series.years <= years[-1]), outputs[name]
        if not inside.any():
            raise InputError(f"{study.file} has no value of {name} in the run's years, {years[0]:g} to {years[-1]:g}.")
        if not inside.all():
            said.notes.append(f"{(~inside).sum()} values of {name} lie outside the run's years, and are left out.")
        if output.unit == "K":
            said.notes.append(f"The file's {name} is taken as '{output.label}'. No baseline is shifted.")
        kept = Series(series.years[inside], series.values[inside])
        targets.append(_series_target(name, output.label, output.unit, kept, study.tolerance))
    return targets, said


def _unused(columns: list[str], known: list[str]) -> list[str]:
    """A misspelt name would otherwise drop its series from the fit in silence."""
    warnings = [
        f"The series {column[:60]!r} of study.file is not used. The nearest name in the model is "
        f"{get_close_matches(column[:60].lower(), known, n=1, cutoff=0)[0]}; study.column can assign it."
        for column in columns[:MOST_UNUSED]
    ]
    if (more := len(columns) - MOST_UNUSED) > 0:
        warnings.append(f"{more} more series of study.file are not used.")
    return warnings


def _series_target(name: str, label: str, unit: str, series: Series, tolerance: float) -> Target:
    # Misses are relative, but values near zero must not outweigh the rest. A series of zeros has no size at all.
    sizes = np.abs(series.values)
    typical = np.median(sizes[sizes > 1e-6 * sizes.max()]) if sizes.max() > 1e-6 else 1.0

    def measure(solution: Solution) -> np.ndarray:
        return np.interp(series.years, solution.years, solution[name])

    return Target(name, label, unit, series.values, tolerance * np.maximum(sizes, typical), measure, years=series.years)
