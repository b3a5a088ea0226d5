"""RICE-2010 beside a plain CasADi script, and with ten times the regions: python benchmarks/regions.py

Times are CPU seconds from the settings to the solution, with nothing kept from an earlier build.
"""

import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from time import process_time
from typing import Any

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command has it, and for the baseline too

import baseline_rice as plain
import numpy as np
import pandas as pd

import madiam
from dice.rice.regions import BUILT_IN
from madiam.control.nlp import compiled

REPEATS, PARTS = 3, 10
LEAST_SPEEDUP, MOST_GROWTH = 3, 15
TOTALS = ("warming_k", "emissions_gtco2", "gross_output_tn_usd", "consumption_tn_usd")
SHOWN = slice(21)  # the periods until 2205


def timed(work: Callable[..., Any], *arguments: Any) -> tuple[float, Any]:
    started = process_time()
    outcome = work(*arguments)
    return process_time() - started, outcome


def ours(*overrides: str) -> tuple[np.ndarray, madiam.Solution]:
    """The seconds of the base run, of the run itself, and of its checks and tables."""
    compiled._shared.clear()
    case = madiam.prepare("model=rice2010", *overrides)
    build, _ = timed(lambda: case.problem)
    base, values = timed(case.values)
    solve, solution = timed(case.problem.solve, values)
    return np.array([base, build + solve, timed(case.result, solution)[0]]), solution


def theirs() -> tuple[dict[str, float], dict[str, np.ndarray]]:
    """The script builds a program for each player, and uses it for the base run and for the equilibrium."""
    build, (players, emissions) = timed(plain.lone_players)
    base, _ = timed(plain.in_turn, players, emissions, False)
    cooperative, warming = timed(plain.cooperative, players)
    nash, _ = timed(plain.in_turn, players, emissions, True)
    seconds = {"build": build, "base": base, "optimal": cooperative, "nash": nash}
    return seconds, {"optimal": warming, "nash": players[-1].T}


def split_table(folder: str) -> Path:
    table = pd.read_csv(BUILT_IN)
    table = table.loc[table.index.repeat(PARTS)].reset_index(drop=True)
    table["region"] += (table.index % PARTS).astype(str)
    table[["population_millions", "output_tn_usd", "capital_tn_usd", "emissions_gtc"]] /= PARTS
    table.to_csv(path := Path(folder) / "split.csv", index=False)
    return path


def verdict(is_met: bool) -> str:
    return "met" if is_met else "MISSED"


def main() -> None:
    ours("scenario=nash", "time.horizon=200")  # loads the libraries
    scripts = [theirs() for _ in range(REPEATS)]
    script, warming = pd.DataFrame(seconds for seconds, _ in scripts).median(), scripts[0][1]
    print(f"CPU seconds, median of {REPEATS} runs. Both sides solve the base run too, for the weights and the gains.\n")
    for scenario, title in (("optimal", "Cooperative optimum"), ("nash", "Nash equilibrium")):
        runs = [ours(f"scenario={scenario}") for _ in range(REPEATS)]
        (base, own, checks), solution = np.median([seconds for seconds, _ in runs], axis=0), runs[0][1]
        whole, gap = script["build"] + script["base"] + script[scenario], solution["warming_k"] - warming[scenario]
        ratio = whole / (base + own)
        print(f"{title}, whose warming differs from the script's by at most {np.abs(gap).max():.1g} K")
        print(f"  script {whole:.2f}, madiam {base + own:.2f}: {ratio:.1f} times as fast", end="")
        print(f" (target {LEAST_SPEEDUP}: {verdict(ratio >= LEAST_SPEEDUP)})")
        print(
            f"  of which the base run with its build: script {script['build'] + script['base']:.2f}, madiam {base:.2f}"
        )
        print(f"  madiam's checks and tables, which the script lacks, take another {checks:.2f}")

        with tempfile.TemporaryDirectory() as folder:
            seconds, split = ours(f"scenario={scenario}", f"regions.file={split_table(folder)}")
        growth = seconds.sum() / (base + own + checks)
        print(
            f"  {PARTS} times the regions, once, with checks: {seconds.sum():.1f}, {growth:.1f} times as long", end=""
        )
        print(f" (target {MOST_GROWTH}: {verdict(growth <= MOST_GROWTH)})")
        if scenario == "optimal":
            moved = max(
                np.abs(split[name] - solution[name])[SHOWN].max() / solution[name][SHOWN].max() for name in TOTALS
            )
            print(f"  the world's totals until 2205 then move by at most {moved:.1g} of their largest value")
        print()


if __name__ == "__main__":
    main()
