"""madiam beside the two baselines, in one run. Times are medians of wall-clock time, so use an idle machine."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command has it, and for the baselines too

from baseline_opti import first_guess, solve_with_opti
from baseline_shooting import solve_by_shooting

import madiam

REPEATS = 5
COMMAND = [sys.executable, "-m", "madiam"]
EMPTY = [sys.executable, str(Path(__file__).with_name("empty_hydra.py"))]
SAME_WELFARE = 1e-4  # the accuracy to which DICE is held against the official runs


def timed(work: Callable[[], Any], repeats: int = REPEATS) -> tuple[float, Any]:
    seconds = []
    for _ in range(repeats):
        started = time.perf_counter()
        outcome = work()
        seconds.append(time.perf_counter() - started)
    return median(seconds), outcome


def build_and_solve(case: madiam.Case) -> madiam.Solution:
    """From the settings on, with nothing kept from an earlier build."""
    return madiam.Problem(type(case.model)(case.settings)).solve()


def run(*call: str, status: int = 0) -> str:
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run(call, cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode != status:
        raise RuntimeError(f"{' '.join(call)} ended with {done.returncode}: {done.stderr}")
    return done.stdout


def show(what: str, ratio: float, target: str, detail: str) -> None:
    bound = float(target.split()[-1])
    met = ratio >= bound if target.startswith("at least") else ratio <= bound
    print(f"{what:<46}{ratio:>8.3g}  {target:<14}{'met' if met else 'MISSED':<8}{detail}", flush=True)


def madiam_and_sweep() -> None:
    case = madiam.prepare()
    guess = first_guess(case)
    ours, solution = timed(lambda: build_and_solve(case))
    theirs, (objective, iterations) = timed(lambda: solve_with_opti(type(case.model)(case.settings), guess), 3)
    detail = f"{ours:.2f} s in {solution.statistics['iterations']} iterations; A {theirs:.2f} s in {iterations}"
    show("MADIAM, build and cold solve: A over ours", theirs / ours, "at least 2.5", detail)
    print(f"{'':46}objectives {solution.objective:.6f} and {objective:.6f}")

    plain, _ = timed(lambda: run(*COMMAND, "report=false"), 3)
    show("The whole command, report=false: ours over A", plain / theirs, "at most 1", f"{plain:.2f} s")
    sweep, _ = timed(lambda: run(*COMMAND, "-m", "tax.usd_per_tc=range(0,250,5)", "report=false"), 1)
    empty, _ = timed(lambda: run(*EMPTY, "-m", "+tax=range(0,250,5)"), 1)
    detail = f"{sweep:.1f} s; 50 empty jobs {empty:.1f} s"
    show("50 taxes, less empty jobs: ours over 50 A", (sweep - empty) / (50 * theirs), "at most 0.1", detail)


def dice() -> None:
    case = madiam.prepare("model=dice2016r")
    solution = case.solve()
    for tolerance in (1e-6, 1e-7, 1e-8, 1e-9, 1e-10):  # the loosest that gives B the same welfare
        objective, iterations = solve_by_shooting(case.settings, tolerance)
        if abs(objective - solution.objective) < SAME_WELFARE:
            break
    works = (
        (lambda: build_and_solve(case), 11),
        (lambda: solve_by_shooting(case.settings, tolerance), 1),
        (lambda: case.solve({"climate.sensitivity": 3.2}, solution), 21),
    )
    rounds = [[timed(*work)[0] for work in works] for _ in range(3)]  # in turn, as a machine's speed drifts
    ours, theirs, warm = map(median, zip(*rounds, strict=True))
    detail = f"{ours:.3f} s; B {theirs:.1f} s in {iterations} iterations, at ftol {tolerance:g}"
    show("DICE-2016R, build and solve: B over ours", theirs / ours, "at least 100", detail)
    print(f"{'':46}objectives {solution.objective:.6f} and {objective:.6f}")
    show("DICE-2016R, warm re-solve: B over ours", theirs / warm, "at least 1000", f"{1000 * warm:.1f} ms")


def one_grid(overrides: list[str]) -> None:
    """In a process of its own, so that its peak memory is its own."""
    madiam.prepare("model=dice2013r", "time.horizon=100").solve()  # loads the libraries
    case = madiam.prepare(*overrides)
    seconds, solution = timed(lambda: build_and_solve(case), 3)
    # Linux only. getrusage would count the parent's memory too.
    megabytes = int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]) / 1024
    print(json.dumps([seconds, megabytes, solution.statistics["iterations"]]))


def scaling() -> None:
    for model in ("madiam", "dice"):
        small, large = (json.loads(run(sys.executable, __file__, f"model={model}", f"time.step={h}")) for h in (5, 0.5))
        detail = f"{small[0]:.2f} s in {small[2]} iterations; {large[0]:.1f} s in {large[2]}"
        show(f"Ten times the intervals, {model}: time", large[0] / small[0], "at most 12", detail)
        show(
            f"Ten times the intervals, {model}: memory",
            large[1] / small[1],
            "at most 10",
            f"{small[1]:.0f} MB; {large[1]:.0f} MB",
        )


def start_up() -> None:
    for name, ours, theirs, status in (("--help", ["--help"], ["--help"], 0), ("A refusal", ["time.step=-1"], [], 2)):
        bare, _ = timed(lambda theirs=theirs: run(*EMPTY, *theirs), 9)
        seconds, _ = timed(lambda ours=ours, status=status: run(*COMMAND, *ours, status=status), 9)
        show(f"{name}: ours over bare Hydra", seconds / bare, "at most 2", f"{seconds:.2f} s; {bare:.2f} s")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (madiam_and_sweep, dice, scaling, start_up)}
    if "=" in "".join(sys.argv[1:]):
        one_grid([str(argument) for argument in sys.argv[1:]])
    else:
        for name in sys.argv[1:] or parts:
            parts[name]()
