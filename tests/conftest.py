import os
import subprocess
import sys
from functools import cache

import pytest

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import madiam

pytest_plugins = ["tests.toy_results"]


@pytest.fixture(scope="session")
def solved():
    """`madiam.run` for overrides in one string. Results are shared between tests, so do not change them."""
    return cache(lambda overrides="": madiam.run(*overrides.split()))


@pytest.fixture
def command(tmp_path):
    """Run the `madiam` command in an empty folder."""

    def run(*arguments):
        call = [sys.executable, "-m", "madiam", *map(str, arguments)]
        return subprocess.run(call, cwd=tmp_path, capture_output=True, text=True, check=False)

    return run
