"""Sobol indices: the share of a result's variance that each parameter accounts for. SALib estimates them."""

from importlib.util import find_spec

import numpy as np
import pandas as pd

from madiam.errors import InputError, missing_extra
from madiam.record.record import Findings
from madiam.studies.ensemble.inputs import Inputs
from madiam.studies.ensemble.outcomes import Outcomes

LEAST_DRAWS = 8
FEW_DRAWS = 256
LEAST_SPREAD = 1e-7  # of a result's size; less is the solver's tolerance


def refuse_unfit(count: int, inputs: Inputs) -> None:
    if inputs.table:
        raise InputError("Sobol indices need draws of their own design, so they cannot use study.draws.")
    if inputs.correlations is not None:
        raise InputError("Sobol indices need independent parameters. Leave out study.correlations.")
    if count < LEAST_DRAWS:
        raise InputError(f"Sobol indices need {LEAST_DRAWS} or more study.samples, and hundreds to be of use.")
    if find_spec("SALib") is None:
        raise missing_extra("study.sobol_indices", "sobol")


def design(A: np.ndarray, B: np.ndarray) -> np.ndarray:
    """Saltelli et al. (2010): the draws A; for each parameter, A with that column from B; then B."""
    columns = np.arange(A.shape[1])
    return np.vstack([A, *(np.where(columns == j, B, A) for j in columns), B])


def indices(outcomes: Outcomes, seed: int) -> Findings:
    """A draw counts only if all of its runs have the result."""
    from SALib.analyze import sobol

    keys, rows, findings = outcomes.keys, [], Findings()
    for name, column in zip(outcomes.names, outcomes.results.T, strict=True):
        groups = column.reshape(len(keys) + 2, outcomes.count).T
        groups = groups[np.isfinite(groups).all(axis=1)]
        if len(groups) < LEAST_DRAWS or np.ptp(groups[:, [0, -1]]) <= LEAST_SPREAD * abs(groups).max():
            continue
        problem = {"num_vars": len(keys), "names": keys}
        found = sobol.analyze(problem, groups.ravel(), calc_second_order=False, seed=seed + 1)  # it ignores a seed of 0
        parts = zip(keys, found["S1"], found["S1_conf"], found["ST"], found["ST_conf"], strict=True)
        rows += [(name, *part, len(groups)) for part in parts]
    header = ["result", "parameter", "first_order", "first_order_margin", "total", "total_margin", "draws"]
    title = "Sobol indices, with the half-widths of their 95% intervals"
    findings.add_table("sobol", pd.DataFrame(rows, columns=header), title)
    if incomplete := int((~outcomes.solved).reshape(-1, outcomes.count).any(axis=0).sum()):
        findings.warnings.append(
            f"The Sobol indices leave out {incomplete} of {outcomes.count} draws, for which one of the runs has no "
            "answer. That may bias them."
        )
    if outcomes.count < FEW_DRAWS:
        findings.warnings.append(f"Sobol indices from {outcomes.count} draws are rough: see the margins in sobol.csv.")
    return findings
