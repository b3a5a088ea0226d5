import os
from contextlib import closing
from functools import cache

import pytest

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import madiam
from tests.forks import Forks

pytest_plugins = ["tests.toy_results"]


@pytest.fixture(scope="session")
def solved():
    """`madiam.run` for overrides in one string. Results are shared between tests, so do not change them."""
    return cache(lambda overrides="": madiam.run(*overrides.split()))


@pytest.fixture(scope="session")
def forks():
    """Runs Python programs in processes of their own, without the cost of starting Python."""
    with closing(Forks()) as server:
        yield server


@pytest.fixture
def command(forks, tmp_path):
    """Run the `madiam` command in an empty folder."""
    return lambda *arguments: forks.run(["-m", "madiam", *arguments], tmp_path)
