"""Use each model, study and library once, in the working folder. `plain` needs no extra, and `extras` needs all."""

import os
import re
import subprocess
import sys
from http.client import HTTPConnection
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import madiam
from madiam.config.schema import Schema

DICE = "model=dice2016r"
ENSEMBLE = DICE, "study=ensemble", "study.samples=8"
LOOPBACK = "127.0.0.1"


def command(name: str, *arguments: str) -> None:
    subprocess.run([Path(sys.executable).with_name(name), *arguments], check=True, stdout=subprocess.DEVNULL)


def draws(*overrides: str) -> madiam.Result:
    result = madiam.run(*ENSEMBLE, *overrides)
    assert result.summary["figures"]["failed_draws"] == 0, overrides
    return result


def plain() -> None:
    from openpyxl import Workbook

    for model in Schema.of({}).options("model"):
        folder = madiam.run(f"model={model}").save(model, report=model == "madiam")
        assert not madiam.load(folder).failed, model
    assert Path("madiam/report.html").stat().st_size
    for study in ("sensitivity", "hedge", "optimal_tax"):
        madiam.run(DICE, f"study={study}")
    madiam.run(DICE, "study=calibrate", "study.parameters=[damage.coefficient]", "study.targets={warming_2100_k:3.3}")
    draws("study.workers=2", "study.sampling=sobol", "+part=adaptation")

    book = Workbook()
    for row in (("year", "tax (USD/tCO2)"), (2015, 50), (2600, 50)):
        book.active.append(row)
    book.save("tax.xlsx")
    command("madiam", "-m", DICE, "tax.file=tax.xlsx", "tax.factor=1,2", "hydra.sweep.dir=sweep")
    assert Path("sweep/index.html").stat().st_size
    command("madiam", "--help")
    command("madiam", "--copy", "examples")
    madiam.run("model=lake", config_dir="examples/lake")
    command("madiam-equations", "export", "equations.html")


def extras() -> None:
    from distributed import LocalCluster

    assert len(draws("study.workers=1", "study.sobol_indices=true").tables["sobol"])
    pages = {"dashboard_address": f"{LOOPBACK}:0", "worker_dashboard_address": f"{LOOPBACK}:0"}
    with LocalCluster(n_workers=1, threads_per_worker=1, host=LOOPBACK, **pages) as cluster:
        draws(f"study.scheduler={cluster.scheduler_address}")
    for launcher in ("joblib", "submitit_local"):
        command("madiam", "-m", f"hydra/launcher={launcher}", DICE, "report=false")
    explorer()


def explorer() -> None:
    call = [Path(sys.executable).with_name("madiam-explore"), "--port", "0", "--no-browser"]
    with subprocess.Popen(call, stdout=subprocess.PIPE, text=True) as server:
        try:
            connection = HTTPConnection(LOOPBACK, int(re.findall(r":(\d+)/", server.stdout.readline())[0]), timeout=60)
            connection.request("GET", "/")
            assert connection.getresponse().status == 200
        finally:
            server.terminate()


if __name__ == "__main__":
    {"plain": plain, "extras": extras}[sys.argv[1]]()
