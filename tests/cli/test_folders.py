"""No two runs or sweeps share a folder, and no job is taken for another."""

import shutil
import sys

import pytest

import madiam
from madiam.cli.claim import claimed

QUICK = "model=emissions", "report=false"
SWEEP = "-m", *QUICK, "emissions.alpha=0.1,0.2", "hydra.sweep.dir=s"


@pytest.mark.parametrize("words", [SWEEP, (*QUICK, "hydra.run.dir=s")], ids=["sweep", "run"])
def test_a_folder_in_use_is_refused_and_is_free_afterwards(command, tmp_path, words):
    with claimed(tmp_path / "s"):
        refused = command(*words)
    assert (refused.returncode, refused.stdout) == (2, "") and "Another run" in refused.stderr
    assert list((tmp_path / "s").iterdir()) == []
    assert command(*words).returncode == 0 and not list(tmp_path.rglob(".lock"))


def test_a_job_of_another_sweep_that_lands_in_the_folder_is_never_shown_as_ours(forks, command, tmp_path):
    """As where the file system has no locks, and the other sweep writes once ours has found the folder empty."""
    assert command(*SWEEP, "emissions.beta=0.9").returncode == 0
    shutil.move(tmp_path / "s", tmp_path / "other")
    theirs = {path.name: path.read_bytes() for path in (tmp_path / "other/1/.hydra").iterdir()}
    code = (
        "import shutil, madiam.cli as cli; start = cli.Sweep.on_multirun_start\n"
        "cli.Sweep.on_multirun_start = lambda *a, **k: [start(*a, **k), shutil.copytree('other/1', 's/1')]\n"
        "cli.main()"
    )
    done = forks.run(["-c", code, *SWEEP], tmp_path)
    assert (done.returncode, done.stdout) == (2, "") and "emissions.beta=0.9" in done.stderr
    assert {path.name: path.read_bytes() for path in (tmp_path / "s/1/.hydra").iterdir()} == theirs


SBATCH = """#!{python}
import os, re, subprocess, sys
from pathlib import Path

script, log = Path(sys.argv[-1]).read_text(), Path("{log}")
last = re.search(r"--array=0-(\\d+)", script)
size = int(last[1]) + 1 if last else 1
log.write_text(log.read_text() + f"{{size}} ")
number = str(len(log.read_text()))
for task in range(size):
    array = dict(SLURM_ARRAY_JOB_ID=number, SLURM_ARRAY_TASK_ID=str(task)) if last else dict()
    env, out = dict(os.environ, SLURM_JOB_ID=number, **array), log.with_name("out").open("a")
    subprocess.Popen(["bash", "-c", script], env=env, stdout=out, stderr=out)
print("Submitted batch job", number)
"""
SRUN = """#!/bin/sh
while [ "$1" != "{python}" ]; do shift; done
exec "$@"
"""


@pytest.mark.skipif(sys.platform == "win32", reason="Slurm's stand-ins are shell scripts")
def test_a_slurm_sweep_goes_in_arrays_of_a_limited_size(forks, tmp_path, monkeypatch):
    pytest.importorskip("hydra_plugins.hydra_submitit_launcher")
    (log := tmp_path / "sizes").touch()
    (tmp_path / "bin").mkdir()
    for name, text in {"sbatch": SBATCH, "srun": SRUN, "sacct": "#!/bin/sh\n", "scancel": "#!/bin/sh\n"}.items():
        (tmp_path / "bin" / name).write_text(text.format(python=sys.executable, log=log))
        (tmp_path / "bin" / name).chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path / "bin"), prepend=":")
    code = "import madiam.cli as c; assert c.sweep.MOST_IN_ARRAY <= 1001; c.sweep.MOST_IN_ARRAY = 2; c.main()"
    words, out = [*SWEEP, "emissions.alpha=0.1,0.2,0.3", "hydra/launcher=slurm"], tmp_path / "out"
    process = forks.start(["-c", code, *words], tmp_path, out, out)
    try:
        assert process.wait(100) == 0, out.read_text()  # it would wait for ever for a task that died
    finally:
        process.kill()
    assert log.read_text().split() == ["2", "1"]
    assert [job.config["emissions"]["alpha"] for job in madiam.load(tmp_path / "s").results] == [0.1, 0.2, 0.3]
