"""Does every model converge with no guess from the user? Seeded random settings over the documented ranges.

It needs a POSIX system, for the timer of CPU time.
"""

import argparse
import os
import signal
import time
from collections import Counter
from collections.abc import Iterator
from typing import Any

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command has it

import numpy as np
from joblib import Parallel, delayed

import madiam
from madiam.control.analysis.evidence import examine

# Each is drawn uniformly. A pair of whole numbers gives a whole number.
EVERY_MODEL = {"climate.sensitivity": (1.5, 6.0), "economy.discount_rate": (0.005, 0.03)}
GRID = {"time.step": (1, 10), "time.horizon": (300, 1000)}
DICE = EVERY_MODEL | {
    "damage.coefficient": (0.001, 0.01),
    "economy.risk_aversion": (1.0, 2.0),
    "abatement.backstop_price": (300.0, 1000.0),
}
RANGES: dict[str, dict[str, tuple[float, float]]] = {
    "madiam": {
        "tax.usd_per_tc": (0.0, 1000.0),
        "tax.reinvest": (0.0, 1.0),
        **EVERY_MODEL,
        "energy.fossil_resources": (2000.0, 10000.0),
        **GRID,
    },
    "madiam2025": {
        "tax.usd_per_tco2": (0.0, 300.0),
        "tax.growth": (0.0, 0.03),
        "tax.reinvest": (0.0, 1.0),
        "tax.to_business": (0.0, 1.0),
        "energy.learning_rate": (0.0, 0.3),
        **EVERY_MODEL,
        **GRID,
    },
    "netzero": {
        "tax.usd_per_tco2": (0.0, 2000.0),
        "tax.growth": (0.0, 0.01),
        "tax.to_business": (0.0, 1.0),
        "energy.learning_rate": (0.0, 0.3),
        **EVERY_MODEL,
        **GRID,
        "time.horizon": (300, 500),
    },
    "dice": DICE | GRID,
    "dice2013r": DICE,
    "dice2016r": DICE,
    "dice2023": DICE,
}
SHARES = {"madiam": 0.2, "madiam2025": 0.05, "dice": 0.06, "dice2013r": 0.23, "dice2016r": 0.23, "dice2023": 0.23}
SHARES["netzero"] = 0.15  # on top of the others
# Half of the draws of a DICE model have one of these too.
POLICIES = ({}, {}, {"limits.warming": (1.5, 4.0)}, {"tax.usd_per_tco2": (0.0, 300.0)})
# Reinvested revenue is a rare choice, and its three starts would hide how plain prices fare.
NETZERO_POLICIES = ({}, {"subsidy.usd_per_tco2": (0.0, 100.0)}, {}, {"tax.reinvest": (0.0, 1.0)})
SEED = 2026
MOST_DEFAULT_SOLVES = 60  # in CPU time, after which a draw is stopped


def draws(model: str, count: int, seed: int = SEED) -> Iterator[list[str]]:
    random = np.random.default_rng(seed)
    policies = POLICIES if model.startswith("dice") else NETZERO_POLICIES if model == "netzero" else ({},)
    for number in range(count):
        ranges = RANGES[model] | policies[number % len(policies)]
        values = {
            key: random.integers(low, high, endpoint=True) if isinstance(low, int) else random.uniform(low, high)
            for key, (low, high) in ranges.items()
        }
        yield [f"model={model}", *(f"{key}={value:.4g}" for key, value in values.items())]


def stop(*_: object) -> None:
    raise SystemExit


def fresh_solve(*overrides: str, most_seconds: float = 0) -> tuple[float, madiam.Solution | madiam.SolveError]:
    """CPU time with the build, as a single run has it."""
    case = madiam.prepare(*overrides)
    signal.signal(signal.SIGPROF, stop)
    started = time.process_time()
    try:
        try:
            signal.setitimer(signal.ITIMER_PROF, most_seconds)
            case.problem = madiam.Problem(case.model)
            outcome: madiam.Solution | madiam.SolveError = case.solve()
        finally:  # the timer may still go off here
            signal.setitimer(signal.ITIMER_PROF, 0)
    except madiam.SolveError as error:
        outcome = error
    except SystemExit:
        outcome = madiam.SolveError("Stopped.")
    return time.process_time() - started, outcome


def default_seconds(model: str) -> float:
    return float(np.median([fresh_solve(model)[0] for _ in range(7)]))


def attempt(overrides: list[str], unit: float) -> dict[str, Any]:
    seconds, outcome = fresh_solve(*overrides, most_seconds=MOST_DEFAULT_SOLVES * unit)
    row = {"overrides": overrides, "seconds": seconds, "default_solves": seconds / unit, "gap": 0.0}
    if isinstance(outcome, madiam.SolveError):
        return row | {
            "start": "infeasible" if isinstance(outcome, madiam.InfeasibleError) else "failed",
            "message": outcome,
        }
    integration = examine(outcome).integration
    return outcome.statistics | row | {"gap": integration.state_gap if integration else 0.0}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=1000, help="over all models but netzero, which adds 15%%")
    parser.add_argument("--models", nargs="+", default=list(RANGES), help="take only the draws of these")
    parser.add_argument("--seed", type=int, default=SEED)
    parser.add_argument("--workers", type=int, default=-1)
    options = parser.parse_args()
    parallel, totals = Parallel(options.workers, batch_size=1, return_as="generator_unordered"), []
    for model in options.models:
        rows, unit = [], default_seconds(f"model={model}")
        count = round(SHARES[model] * options.draws)
        for row in parallel(delayed(attempt)(overrides, unit) for overrides in draws(model, count, options.seed)):
            rows.append(row)
            outcome = row.get("message") or "{start}, {iterations} iterations, gap {gap:.1e}".format(**row)
            print(
                *row["overrides"],
                f"-> {row['seconds']:.1f} s, {row['default_solves']:.0f} times,",
                outcome,
                flush=True,
            )
        ended, times = [row for row in rows if row["start"] != "failed"], [row["default_solves"] for row in rows]
        totals.append(
            f"{model}: of {len(rows)} draws {len(ended)} ended, "
            f"{sum(row['default_solves'] <= MOST_DEFAULT_SOLVES for row in ended)} within "
            f"{MOST_DEFAULT_SOLVES} default solves (median {np.median(times):.1f}, most {max(times):.0f}); "
            f"{sum(row['gap'] > 0.01 for row in rows)} with a gap above 1%; "
            f"largest spread of optima {max(row.get('objective_spread', 0) for row in rows):.2g}; "
            f"{dict(Counter(row['start'] for row in rows))}"
        )
    print("", *totals, sep="\n")


if __name__ == "__main__":
    main()
