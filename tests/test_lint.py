"""The check of `make lint` for circles of imports finds the ones that hide."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

CHECK = Path(__file__).parents[1] / ".ci/circles.py"


@pytest.mark.parametrize(
    ("file", "text", "is_circle"),
    [
        ("inner/b.py", "import os", False),
        ("inner/b.py", "def f():\n    from toy.inner import a", True),
        ("inner/b.py", "from typing import TYPE_CHECKING\nif TYPE_CHECKING:\n    import toy.inner.a", True),
        ("inner/b.py", "from toy import NAME", True),
    ],
)
def test_a_circle_fails(tmp_path, file, text, is_circle):
    (tmp_path / "toy/inner").mkdir(parents=True)
    files = {"__init__.py": "import toy.inner.a", "inner/__init__.py": "", "inner/a.py": "import toy.inner.b"}
    for name, code in (files | {file: text}).items():
        (tmp_path / "toy" / name).write_text(code)
    env = os.environ | {"PYTHONPATH": str(tmp_path)}
    done = subprocess.run([sys.executable, CHECK, "toy"], env=env, capture_output=True, text=True, check=False)
    assert (done.returncode, "form a circle" in done.stderr) == (is_circle, is_circle)
