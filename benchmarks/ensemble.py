"""An ensemble's speed against cold runs, against one worker, and at ten times the draws.

Run it on an idle machine with two or more cores: python benchmarks/ensemble.py [--samples 2000]
Every run is the whole command, with no report. Memory is the largest resident size of any one of its processes.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median

COLD_RUNS = 5
DRAWS_PER_COLD_RUN = 2000 / 15
MB = 1e6
RSS_BYTES = 1 if sys.platform == "darwin" else 1024


@dataclass(frozen=True)
class Run:
    seconds: float
    memory: float
    saved: float  # the size of the run's folder


def run(*overrides: str) -> Run:
    return command("model=dice2016r", "report=false", *overrides)


def command(*overrides: str) -> Run:
    print("madiam", *overrides, file=sys.stderr, flush=True)
    with tempfile.TemporaryDirectory() as folder:
        words = [sys.executable, "-m", "madiam", "hydra.run.dir=run", *overrides]
        log = Path(folder, "log")
        with log.open("w") as output:
            started = time.perf_counter()
            process = subprocess.Popen(words, cwd=folder, stdout=output, stderr=output)
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - started
        if status or json.loads(Path(folder, "run/summary.json").read_text())["figures"].get("failed_draws"):
            sys.exit(f"A run or a draw failed, so its time means nothing:\n{log.read_text()}")
        saved = sum(path.stat().st_size for path in Path(folder, "run").rglob("*"))
    return Run(seconds, usage.ru_maxrss * RSS_BYTES, saved)


def ensemble(samples: int, workers: int) -> Run:
    return run("study=ensemble", f"study.samples={samples}", f"study.workers={workers}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=2000, help="draws of the main runs")
    parser.add_argument("--larger", action="store_true", help="compare with ten times as many draws, not a tenth")
    arguments = parser.parse_args()
    samples = arguments.samples

    run()  # fills the file cache
    cold = median(run().seconds for _ in range(COLD_RUNS))
    two, one = ensemble(samples, 2), ensemble(samples, 1)
    few = samples if arguments.larger else samples // 10
    small, large = (two, ensemble(10 * few, 2)) if arguments.larger else (ensemble(few, 2), two)

    growth = f"from {few} to {10 * few} draws"
    rows = [
        (f"{samples} draws on two workers, in cold runs", two.seconds / cold, "<=", samples / DRAWS_PER_COLD_RUN),
        ("Speed of two workers over one", one.seconds / two.seconds, ">=", 1.6),
        (f"Growth of time {growth}", large.seconds / small.seconds, "<=", 11),
        (f"Added MB of memory {growth}", (large.memory - small.memory) / MB, "<=", (large.saved - small.saved) / MB),
    ]
    print(f"A cold run takes {cold:.2f} s; {samples} draws {two.seconds:.1f} s, or {one.seconds:.1f} s on one worker.")
    print(f"{'':48}{'Measured':>9}{'Target':>11}")
    for label, value, sense, target in rows:
        is_met = value <= target if sense == "<=" else value >= target
        print(f"{label:48}{value:9.2f}   {sense} {target:5.1f}  {'met' if is_met else 'MISSED'}")
    print("The target for memory is the growth of the saved results.")


if __name__ == "__main__":
    main()
