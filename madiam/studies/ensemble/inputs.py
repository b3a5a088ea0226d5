"""What a study draws from: distributions, a user's table, or both."""

from dataclasses import dataclass
from hashlib import sha256

import numpy as np
import pandas as pd

from madiam.errors import InputError
from madiam.inputs.sheet import listed
from madiam.record.record import Findings
from madiam.studies.case import Case
from madiam.studies.checks import refuse_changed
from madiam.studies.ensemble.distributions import Distribution, correlations_of, distributions_of
from madiam.studies.ensemble.sampling import sample
from madiam.studies.ensemble.table import DrawTable, table_of

NOTABLE_CUT = 0.05
DIGESTED_ROWS = 100


@dataclass(frozen=True)
class Inputs:
    """The uncertain parameters. Those of the table come first, and are independent of the others."""

    table: DrawTable | None
    distributions: list[Distribution]
    correlations: np.ndarray | None

    @classmethod
    def of(cls, case: Case, own_sets: bool = True) -> "Inputs":
        """Beside a table, distributions are drawn only if the user gives some. `own_sets` is of `distributions_of`."""
        if (table := table_of(case)) is None:
            refuse_changed(case, ["study.draw_columns"], "has no effect without study.draws")
        laws = [] if table and "study.distributions" not in case.settings.changed else distributions_of(case, own_sets)
        laws = [law for law in laws if not (table and law.key in table.keys)]
        if not laws:
            reason = "has no effect, because study.draws gives every drawn parameter"
            refuse_changed(case, ["study.distributions", "study.sampling", "study.correlations"], reason)
        return cls(table, laws, correlations_of(case, [law.key for law in laws]))

    @property
    def keys(self) -> list[str]:
        return (self.table.keys if self.table else []) + [law.key for law in self.distributions]

    def most_draws(self, case: Case) -> int:
        """`study.samples`, or all rows of a table that has fewer."""
        count = case.settings.study.samples
        if self.table is None or count <= (rows := len(self.table.values)):
            return count
        if "study.samples" in case.settings.changed:
            raise InputError(f"study.samples is {count}, but study.draws has only {rows} rows ({self.table.place}).")
        return rows

    def sample(self, count: int, method: str, seed: int, rows: np.ndarray | None = None) -> np.ndarray:
        """A row for each draw. Of a table it takes `rows`; by default all in their order, or some at random."""
        parts = []
        if self.table:
            rows = np.sort(self.shuffled_rows(seed)[:count]) if rows is None else rows
            parts.append(self.table.values[rows])
        if self.distributions:
            parts.append(sample(self.distributions, count, method, seed, self.correlations)[0])
        return np.hstack(parts)

    def shuffled_rows(self, seed: int) -> np.ndarray:
        return np.random.default_rng([seed, 1]).permutation(len(self.table.values) if self.table else 0)

    def digest(self, values: np.ndarray) -> str:
        """Twelve digits, because another machine may differ in the last bit of a quantile."""
        numbers = (self.table.values if self.table else values[:0]).flat, values[:DIGESTED_ROWS].flat
        return sha256(" ".join(f"{value:.12g}" for part in numbers for value in part).encode()).hexdigest()

    def findings(self, case: Case) -> Findings:
        """What was drawn, and from which source."""
        levels, rows, findings = np.array([0.05, 0.5, 0.95]), [], Findings()
        if table := self.table:
            kind = f"table of {len(table.values)} draws"
            for key, column in zip(table.keys, table.values.T, strict=True):
                rows.append((key, case.schema.entry(key).unit, kind, *np.quantile(column, levels), 0.0, table.place))
            if table.unused:
                findings.warnings.append(
                    f"These columns of study.draws name no setting, and are not used: {listed(table.unused)}. "
                    "study.draw_columns can give one to a setting."
                )
        for law in self.distributions:
            unit = case.schema.entry(law.key).unit
            rows.append((law.key, unit, law.description, *law.quantile(levels), law.cut, law.source))
            if law.cut > NOTABLE_CUT:
                findings.warnings.append(
                    f"{law.cut:.0%} of the distribution of {law.key} lies outside the setting's range, and is cut off."
                )
        header = ["parameter", "unit", "distribution", "p5", "p50", "p95", "cut_by_range", "source"]
        findings.add_table("distributions", pd.DataFrame(rows, columns=header), "What was drawn")
        return findings
