"""The regional model as whole commands, reports included: python benchmarks/regional.py

To time MIMOSA too, set MIMOSA_PYTHON to the Python of an environment that has it; see baseline_mimosa.py.
"""

import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from time import perf_counter

import numpy as np

REPEATS = 3
LEAST_SPEEDUP, MOST_FOR_NASH, MOST_FOR_CLUB = 3, 2, 6
OURS = [sys.executable, "-m", "madiam", "model=regional"]
CLUB = "regions.club=[US,Canada,EU,UKEFTA,JapanKorea,AusNZ]"


def timed(command: list[str], repeats: int = REPEATS) -> tuple[np.ndarray, str]:
    """The median wall and CPU seconds, and the last line that the command printed."""

    def now() -> np.ndarray:
        used = resource.getrusage(resource.RUSAGE_CHILDREN)
        return np.array([perf_counter(), used.ru_utime + used.ru_stime])

    times = []
    for _ in range(repeats):
        with tempfile.TemporaryDirectory() as folder:
            started = now()
            done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
            times.append(now() - started)
    return np.median(times, axis=0), done.stdout.strip().rpartition("\n")[2]


def report(name: str, seconds: np.ndarray, ratios: np.ndarray, target: str, is_met: bool) -> None:
    print(f"{name:48}{seconds[0]:7.1f}{seconds[1]:7.1f}{ratios[0]:7.1f}{ratios[1]:7.1f}   ", end="")
    print(f"{target}: {'met' if is_met else 'MISSED'}")


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command has it, and for MIMOSA too
    print(f"Medians of {REPEATS} runs, and one run of MIMOSA. Targets are judged by the wall clock.\n")
    print(f"{'':48}{'Seconds':>14}{'In optima':>14}\n{'':48}{'   wall    CPU' * 2}")
    optimum = timed(OURS)[0]
    print(f"{'Cooperative optimum, 16 regions and 56 dates':48}{optimum[0]:7.1f}{optimum[1]:7.1f}")
    for name, overrides, most in (
        ("Nash equilibrium, with its proof", ["scenario=nash"], MOST_FOR_NASH),
        ("Club, with its proof and 16 changes of side", ["scenario=nash", CLUB], MOST_FOR_CLUB),
    ):
        seconds = timed([*OURS, *overrides])[0]
        report(name, seconds, seconds / optimum, f"at most {most}", seconds[0] <= most * optimum[0])
    if python := os.environ.get("MIMOSA_PYTHON"):
        seconds, size = timed([python, str(Path(__file__).resolve().with_name("baseline_mimosa.py"))], repeats=1)
        is_met = seconds[0] >= LEAST_SPEEDUP * optimum[0]
        report(f"MIMOSA, {size}", seconds, seconds / optimum, f"at least {LEAST_SPEEDUP}", is_met)
    else:
        print("\nMIMOSA was not timed, since MIMOSA_PYTHON is not set.")


if __name__ == "__main__":
    main()
