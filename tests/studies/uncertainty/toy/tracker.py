"""A model with a closed form: steps cost u^2 / 2, and missing the target costs weight * gap^2 / 2.

Its environment lets a test see who built it, stop it at a known point, and make some draws kill their process.
"""

import os
import time
from pathlib import Path

import casadi as ca

from madiam import Findings, Model

FREE_DRAWS = 5  # in each process, before a closed gate stops it


class Tracker(Model):
    def __init__(self, settings):
        super().__init__("Tracker", settings, 2000, discrete=True, headline=["warming_k", "ishigami"])
        p = self.p.tracker
        u = self.control("step", 0.0, lower=-1, upper=1)
        x = self.state("stock", 0.0, unit="1")
        self.next(x, x + u)
        self.maximise(-(u**2) / 2, -p.weight * (x - p.target) ** 2 / 2)
        if settings.tracker.limit is not None:
            self.constraint("shortfall", p.target - x, upper=p.limit, at="end", setting="tracker.limit")
        self.output("warming_k", p.target + 0 * p.drift, "Warming", "K")
        self.output("ishigami", ca.sin(p.a) * (1 + 0.1 * p.c**4) + 7 * ca.sin(p.b) ** 2, "Ishigami", "1")
        self.draws = 0
        leave_mark("built")

    def figures(self, solution):
        self.draws += 1
        if solution.values["tracker.target"] > float(os.environ.get("TRACKER_FATAL_TARGET", "inf")):
            os._exit(1)
        gate = Path(os.environ.get("TRACKER_FOLDER", "nowhere"), "gate")
        if self.draws > FREE_DRAWS and gate.exists():
            leave_mark("stopped")
            while gate.exists():
                time.sleep(0.02)
        return Findings()


def leave_mark(name):
    if folder := os.environ.get("TRACKER_FOLDER"):
        with Path(folder, name).open("a") as file:
            file.write(f"{os.getpid()}\n")
