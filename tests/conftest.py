import gc
import os
import tempfile
from contextlib import closing, suppress
from functools import cache
from hashlib import sha256
from pathlib import Path

import pytest

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import madiam
from tests.forks import Forks

pytest_plugins = ["tests.plain_words", "tests.toy_results"]


def pytest_collection_finish():
    """As the command has it: the libraries' objects, and here the tests', are not searched for garbage."""
    gc.freeze()
    gc.set_threshold(10_000)


@pytest.fixture(scope="session")
def solved():
    """`madiam.run` for overrides in one string. Results are shared between tests, so do not change them."""
    run = cache(madiam.run)
    return lambda overrides="": run(*overrides.split())


@pytest.fixture(scope="session")
def forks():
    """Runs Python programs in processes of their own, without the cost of starting Python."""
    with closing(Forks()) as server:
        yield server


@pytest.fixture
def command(forks, tmp_path):
    """Run the `madiam` command in an empty folder."""
    return lambda *arguments: forks.run(["-m", "madiam", *arguments], tmp_path)


@pytest.fixture(scope="session")
def commanded(forks, tmp_path_factory):
    """The result that the command saves for overrides in one string, with no report.

    It is for the manual's commands: the test of a page and the test of its numbers share one run, across workers too.
    """
    own = tmp_path_factory.getbasetemp()
    shared = (own.parent if "PYTEST_XDIST_WORKER" in os.environ else own) / "commanded"
    shared.mkdir(exist_ok=True)

    def run(overrides):
        if not (folder := shared / sha256(overrides.encode()).hexdigest()[:16]).exists():
            scratch = Path(tempfile.mkdtemp(dir=shared))
            done = forks.run(["-m", "madiam", *overrides.split(), "report=false", "hydra.run.dir=run"], scratch)
            assert done.returncode == 0, (overrides, done.stderr)
            with suppress(OSError):  # another worker was quicker
                (scratch / "run").rename(folder)
        return madiam.load(folder)

    return run
