"""Does MADIAM converge with no guess from the user? Seeded random settings over the whole documented range."""

import argparse
import json
import os
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Iterator
from typing import Any

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command has it

import numpy as np
from joblib import Parallel, delayed

import madiam
from madiam.control.analysis.evidence import examine

RANGES = {
    "tax.usd_per_tc": (0, 1000),
    "tax.reinvest": (0, 1),
    "climate.sensitivity": (1.5, 6),
    "economy.discount_rate": (0.005, 0.03),
    "energy.fossil_resources": (2000, 10000),
}
STEPS, HORIZONS = (1, 10), (300, 1000)
MOST_SECONDS = 300  # for one draw, which then counts as not converged


def draws(count: int, seed: int = 2026) -> Iterator[list[str]]:
    random = np.random.default_rng(seed)
    for _ in range(count):
        overrides = [f"{key}={random.uniform(*ends):.4g}" for key, ends in RANGES.items()]
        step, horizon = (random.integers(*ends, endpoint=True) for ends in (STEPS, HORIZONS))
        yield [*overrides, f"time.step={step}", f"time.horizon={horizon}"]


def attempt(overrides: list[str]) -> dict[str, Any]:
    """In a process of its own, which can be stopped."""
    call = [sys.executable, __file__, "--one", *overrides]
    try:
        row = json.loads(subprocess.check_output(call, timeout=MOST_SECONDS))
    except subprocess.TimeoutExpired:
        row = {"start": "failed", "message": f"stopped after {MOST_SECONDS} s"}
    return {"overrides": overrides, **row}


def solve_and_examine(overrides: list[str]) -> dict[str, Any]:
    case = madiam.prepare(*overrides)
    started = time.process_time()
    try:
        solution = case.solve()
    except madiam.SolveError as error:
        return {"start": "failed", "message": str(error)}
    seconds, evidence = time.process_time() - started, examine(solution)
    return solution.statistics | {
        "seconds": seconds,
        "gap": evidence.integration.state_gap,
        "safeguards": sum(contact.safeguard for contact in evidence.binding),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=200)
    parser.add_argument("--workers", type=int, default=-1)
    parser.add_argument("--one", nargs="+", metavar="KEY=VALUE", help="solve these settings alone, and print JSON")
    options = parser.parse_args()
    if options.one:
        print(json.dumps(solve_and_examine(options.one)))
        return
    rows, parallel = [], Parallel(options.workers, prefer="threads", batch_size=1, return_as="generator_unordered")
    for row in parallel(map(delayed(attempt), draws(options.draws))):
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
    print(f"With a gap above 2%: {sum(row['gap'] > 0.02 for row in solved)}")
    print(f"On an artificial bound: {sum(row['safeguards'] > 0 for row in solved)}")


if __name__ == "__main__":
    main()
