"""Does MADIAM converge with no guess from the user? Seeded random settings over the whole documented range."""

import argparse
import time
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np
from joblib import Parallel, delayed

import madiam
from madiam.control.evidence import examine

RANGES = {
    "tax.usd_per_tc": (0, 1000),
    "tax.reinvest": (0, 1),
    "climate.sensitivity": (1.5, 6),
    "economy.discount_rate": (0.005, 0.03),
    "energy.fossil_resources": (2000, 10000),
}
STEPS, HORIZONS = (1, 10), (300, 1000)


def draws(count: int, seed: int = 2026) -> Iterator[list[str]]:
    random = np.random.default_rng(seed)
    for _ in range(count):
        overrides = [f"{key}={random.uniform(*ends):.4g}" for key, ends in RANGES.items()]
        step, horizon = (random.integers(*ends, endpoint=True) for ends in (STEPS, HORIZONS))
        yield [*overrides, f"time.step={step}", f"time.horizon={horizon}"]


def attempt(overrides: list[str]) -> dict[str, Any]:
    started = time.process_time()
    try:
        solution = madiam.prepare(*overrides).solve()
    except madiam.SolveError as error:
        return {"overrides": overrides, "start": "failed", "message": str(error)}
    seconds, evidence = time.process_time() - started, examine(solution)
    return solution.statistics | {
        "overrides": overrides,
        "seconds": seconds,
        "gap": evidence.integration.state_gap,
        "safeguards": sum(contact.safeguard for contact in evidence.binding),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=200)
    parser.add_argument("--workers", type=int, default=-1)
    options = parser.parse_args()
    rows = []
    for row in Parallel(options.workers, return_as="generator")(map(delayed(attempt), draws(options.draws))):
        rows.append(row)
        outcome = row.get("message") or "{start}, {iterations} iterations, {seconds:.1f} s, gap {gap:.1e}".format(**row)
        print(" ".join(row["overrides"]), "->", outcome, flush=True)
    solved = [row for row in rows if row["start"] != "failed"]
    print(f"\nConverged: {len(solved)} of {len(rows)}, by {dict(Counter(row['start'] for row in solved))}")
    for name in ("iterations", "seconds", "gap"):
        values = [row[name] for row in solved]
        print(
            "{}: median {:.3g}, 95th percentile {:.3g}, most {:.3g}".format(name, *np.percentile(values, [50, 95, 100]))
        )
    print(f"On an artificial bound: {sum(row['safeguards'] > 0 for row in solved)}")


if __name__ == "__main__":
    main()
