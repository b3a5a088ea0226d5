"""madiam beside its baselines, in one run. Times are medians of wall-clock time, so use an idle machine."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from statistics import median
from typing import Any

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command has it, and for the baselines too

from baseline_by_hand import solve_by_hand
from baseline_opti import first_guess, solve_with_opti
from baseline_shooting import solve_by_shooting

import madiam

REPEATS = 5
COMMAND = [sys.executable, "-m", "madiam"]
EMPTY = [sys.executable, str(Path(__file__).with_name("empty_hydra.py"))]
TAXES = range(0, 250, 5)
SAME_OBJECTIVE = 1e-5
SHOOTING_TOLERANCE = 1e-10  # the tightest that SLSQP reaches, and still short of our welfare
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


def show(what: str, ratio: float, target: str = "", detail: str = "") -> None:
    verdict = ""
    if target:
        bound = float(target.split()[-1])
        verdict = "met" if (ratio >= bound if target.startswith("at least") else ratio <= bound) else "MISSED"
    print(f"{what:<48}{ratio:>8.4g}  {target:<14}{verdict:<8}{detail}", flush=True)


def in_turn(rounds: int, **works: Callable[[], float]) -> dict[str, float]:
    """The median seconds of each. They take turns, because a machine's speed drifts."""
    times = [[work() for work in works.values()] for _ in range(rounds)]
    return dict(zip(works, map(median, zip(*times, strict=True)), strict=True))


def seconds_of(work: Callable[[], Any], repeats: int = 1) -> Callable[[], float]:
    return lambda: timed(work, repeats)[0]


def next_levels(case: madiam.Case, key: str, levels: Sequence[float]) -> float:
    """The median seconds of a solve that starts from the level before it."""
    solution, seconds = case.solve({key: levels[0]}), []
    for level in levels[1:]:
        work = partial(case.problem.solve, case.values({key: level}), solution)
        elapsed, solution = timed(work, 1)
        seconds.append(elapsed)
    return median(seconds)


def refuse_unequal(ours: float, theirs: float, tolerance: float, baseline: str) -> None:
    if not abs(ours - theirs) <= tolerance:
        raise RuntimeError(f"{baseline} reaches {theirs:.7f} and we {ours:.7f}, so the times cannot be compared.")
    print(f"{baseline} reaches our objective to {abs(ours - theirs):.1e}", flush=True)


def both_madiams() -> None:
    case, today = madiam.prepare(), madiam.prepare("model=madiam2025", "tax.usd_per_tco2=100", "tax.growth=0.02")
    guess, objective = first_guess(case), case.solve().objective

    def textbook() -> tuple[float, int]:
        return solve_with_opti(type(case.model)(case.settings), guess)

    refuse_unequal(objective, textbook()[0], SAME_OBJECTIVE, "A")
    refuse_unequal(objective, solve_by_hand()[0], SAME_OBJECTIVE, "C")
    swept = f"tax.usd_per_tc=range(0,{TAXES.stop},{TAXES.step})"
    times = in_turn(
        3,
        A=seconds_of(textbook),
        cold=seconds_of(lambda: build_and_solve(case), 3),
        C=seconds_of(solve_by_hand),
        command=seconds_of(lambda: run(*COMMAND)),
        warm=lambda: next_levels(case, "tax.usd_per_tc", TAXES),
        jobs=seconds_of(lambda: run(*COMMAND, "-m", swept, "report=false")),
        sweep=lambda: float(run(sys.executable, __file__, "--sweep")),
        equilibrium=seconds_of(lambda: build_and_solve(today), 3),
        next_price=lambda: next_levels(today, "tax.usd_per_tco2", range(100, 155, 5)),
    )
    print(", ".join(f"{name} {seconds:.3g} s" for name, seconds in times.items()))
    a, cold, jobs = times["A"], times["cold"], len(TAXES)
    show("MADIAM, build and cold solve: A over ours", a / cold, "at least 10")
    show("The same: C over ours", times["C"] / cold)
    show("The default command, with report: ours over A", times["command"] / a, "at most 0.85")
    show(f"{jobs} taxes by -m: {jobs} A over ours", jobs * a / times["jobs"], "at least 25")
    show(f"{jobs} taxes by madiam.sweep: {jobs} A over ours", jobs * a / times["sweep"], "at least 45")
    show("The next tax, warm, solve alone: A over ours", a / times["warm"], "at least 100")
    show("madiam2025, cold: in MADIAM cold solves", times["equilibrium"] / cold, "at most 3")
    show("madiam2025, the next tax: the same", times["next_price"] / cold, "at most 0.5")


def dice() -> None:
    case = madiam.prepare("model=dice2016r")
    solution = case.solve()
    shooting, (objective, _) = timed(lambda: solve_by_shooting(case.settings, SHOOTING_TOLERANCE), 1)
    print(f"B reaches our objective to {solution.objective - objective:.1e} in {shooting:.3g} s")
    works = {
        "cold": seconds_of(lambda: build_and_solve(case), 11),
        "warm": seconds_of(lambda: case.solve({"climate.sensitivity": 3.2}, solution), 21),
    }
    if find_spec("pyomo") and shutil.which("ipopt"):
        from baseline_pyomo import solve_with_pyomo

        refuse_unequal(solution.objective, solve_with_pyomo(case.settings), SAME_WELFARE, "Pyomo")
        works["Pyomo"] = seconds_of(lambda: solve_with_pyomo(case.settings), 5)
    times = in_turn(3, **works)
    print(", ".join(f"{name} {seconds:.3g} s" for name, seconds in times.items()))
    show("DICE-2016R, warm: B over ours", shooting / times["warm"], "at least 1000")
    if "Pyomo" in times:
        show("DICE-2016R, build and solve: Pyomo over ours", times["Pyomo"] / times["cold"], "at least 2")
    else:
        print("Pyomo or the program ipopt is missing, so that baseline is left out. See baseline_pyomo.py.")


def one_sweep() -> None:
    """In a process of its own, so that nothing is built yet."""
    madiam.sweep("model=dice2013r", "climate.sensitivity=3,3.1", progress=False)  # loads the libraries
    seconds, done = timed(lambda: madiam.sweep(tax={"usd_per_tc": TAXES}, progress=False), 1)
    if set(done.table["status"]) != {"optimal"}:
        raise RuntimeError("A job failed, so the time means nothing.")
    print(seconds)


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
    parts = {part.__name__: part for part in (both_madiams, dice, scaling, start_up)}
    if sys.argv[1:] == ["--sweep"]:
        one_sweep()
    elif "=" in "".join(sys.argv[1:]):
        one_grid([str(argument) for argument in sys.argv[1:]])
    else:
        for name in sys.argv[1:] or parts:
            parts[name]()
