"""What the least tax for 2 K costs, in cold solves. Run it on an idle machine: python benchmarks/least_tax.py"""

import os
from collections.abc import Callable
from statistics import median
from time import process_time

REPEATS = 5
MOST_COLD_SOLVES = 5
STUDY = ("study=optimal_tax", "study.warming_limit=2")


def seconds(work: Callable[[], object]) -> float:
    started = process_time()
    work()
    return process_time() - started


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command has it
    from madiam.api import prepare, run_study
    from madiam.control.problem import Problem

    def fresh(*overrides: str) -> Callable[[], object]:
        """A run on a problem of its own, so that no baseline is left over from the run before."""
        case = prepare(*overrides)
        case.problem = Problem(case.model)
        return lambda: run_study(case)

    tax = run_study(prepare(*STUDY)).summary["figures"]["tax_usd_per_tc"]  # which also loads the libraries
    rounds = []
    for _ in range(REPEATS):
        case = prepare()
        case.problem = Problem(case.model)
        rounds.append((seconds(case.solve), seconds(fresh()), seconds(fresh(*STUDY))))
    cold, plain, study = map(median, zip(*rounds, strict=True))

    print(f"The least tax for 2 K is {tax:.1f} USD/tC. Median CPU time of {REPEATS} runs, after the model is built:\n")
    print(f"{'':44}{'Seconds':>8}{'Cold solves':>13}")
    for name, time in (
        ("One cold solve of the baseline", cold),
        ("study=solve, with its checks", plain),
        ("study=optimal_tax, with baseline and checks", study),
    ):
        print(f"{name:44}{time:8.2f}{time / cold:13.1f}")
    print(
        f"\nThe target of {MOST_COLD_SOLVES} cold solves is {'met' if study <= MOST_COLD_SOLVES * cold else 'MISSED'}."
    )


if __name__ == "__main__":
    main()
