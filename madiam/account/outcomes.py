"""What is reported of every run whose model has the roles for it: warming in 2100, and any slump."""

import numpy as np

from madiam.control.problem import Solution
from madiam.model import Model, roles_of
from madiam.record.record import Column, Findings

SLUMP = 0.05  # of labour supply


def outcomes(model: Model, solution: Solution) -> Findings:
    findings, roles, years = Findings(), roles_of(model), solution.years
    if roles.warming and years[0] <= 2100 <= years[-1]:
        warming = float(np.interp(2100, years, roles.warming.of(solution)))
        findings.add_figure("warming_2100_k", warming, Column("Warming in 2100", "K"))
    if roles.employment:
        q = roles.employment.of(solution)[years <= (model.peaks_until or np.inf)]
        findings.add_figure("lowest_employment", float(q.min()), Column("Lowest employment", "share"))
        findings.add_figure("lowest_employment_year", years[q.argmin()].item(), Column("Its year", "year"))
        trough = int((np.maximum.accumulate(q) - q).argmax())
        # The fall is measured from the usual level, unless employment never reaches that before.
        level = min(q[: trough + 1].max(), max(np.median(q), q[max(trough - 1, 0) :: -1].max() if trough else q[0]))
        if level - q[trough] > SLUMP:
            findings.warnings.append(
                f"There is a slump: employment falls from {level:.0%} of labour supply to {q[trough]:.0%} in "
                f"{years[trough]:g}."
            )
    return findings
