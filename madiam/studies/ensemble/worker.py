"""What a worker runs. It may have served other runs before, and it may be on another machine.

So it sets up afresh for each run, and proves that it has that run's files, code and central solution.
"""

import pickle
import threading
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from hashlib import sha256
from importlib.util import find_spec
from math import isclose
from pathlib import Path
from uuid import uuid4

import numpy as np

from madiam.config.sources import OUR_PACKAGES, differing, digests, input_files, users_modules
from madiam.errors import InputError, SolveError
from madiam.settings import flatten
from madiam.studies.ensemble.draw import Draw, Runner

SAME_OBJECTIVE, SAME_PATH = 1e-7, 1e-3  # relative. Another machine's rounding moves an optimum by less
ADVICE = "Give the workers the same files and versions as this run, and restart them. Finished draws are kept."

_one_at_a_time = threading.Lock()  # IPOPT's linear solver is not safe in threads, and a dask worker may have several


@dataclass
class _Parcel:
    runner: Runner
    files: dict[str, str]
    packages: dict[str, str]
    objective: float
    paths: dict[str, np.ndarray]
    run: str = field(default_factory=lambda: uuid4().hex)  # so that no worker takes it for an earlier run


def packed(runner: Runner) -> bytes:
    """All that a worker needs, with what it must agree on."""
    case, paths = runner.case, _central_paths(runner)
    own = users_modules(case.schema.folders[1:])
    targets = [value for key, value in flatten(case.settings.to_dict()).items() if key.endswith("._target_")]
    packages = {*OUR_PACKAGES, *(name.partition(".")[0] for name in targets if name.rpartition(".")[0] not in own)}
    parcel = _Parcel(
        replace(runner),  # without what it has solved
        digests([*input_files(case.settings, case.schema), *own.values()]),
        {name: _code_digest(name) for name in sorted(packages)},
        runner.central.objective,
        paths,
    )
    for name in ("file", "draws"):  # only the run itself reads a fixed policy, or a table of draws
        parcel.files.pop(case.settings.study.to_dict().get(name), None)
    return pickle.dumps(parcel)


def run_packed(parcel: bytes, draw: int, values: list[float], with_paths: bool) -> Draw:
    """A worker's task. The first one builds the problem and solves the central run, and later ones reuse both."""
    with _one_at_a_time:
        return _unpacked(parcel)(draw, values, with_paths)


@lru_cache(maxsize=3)
def _unpacked(data: bytes) -> Runner:
    """A worker that cannot set up must stop the run, and not fail each of its draws."""
    parcel: _Parcel = pickle.loads(data)
    runner = parcel.runner
    if files := differing(parcel.files):
        raise InputError(f"On a worker, {files[0]} is missing or differs from this run's. {ADVICE}")
    if packages := [name for name, digest in parcel.packages.items() if _code_digest(name) != digest]:
        raise InputError(f"On a worker, the code of {packages[0]} differs from this run's. {ADVICE}")
    try:
        paths, _ = _central_paths(runner), runner.central_figures
    except (InputError, SolveError) as error:
        raise InputError(f"A worker cannot repeat the central run: {error} {ADVICE}") from None
    unlike = [name for name, path in parcel.paths.items() if not _is_same(path, paths.get(name))]
    if not isclose(runner.central.objective, parcel.objective, rel_tol=SAME_OBJECTIVE, abs_tol=1e-12):
        unlike.insert(
            0, f"the objective, which is {runner.central.objective:.9g} there and {parcel.objective:.9g} here"
        )
    if unlike:
        raise InputError(f"A worker's central run differs from this run's in {unlike[0]}. {ADVICE}")
    return runner


@cache
def _code_digest(package: str) -> str:
    """Of an installed package as this process first met it, since Python never reads it again."""
    spec = None if package == "__main__" else find_spec(package)
    if spec is None:
        return ""
    files = [file for folder in spec.submodule_search_locations or () for file in _modules(Path(folder))]
    files = files or [Path(spec.origin)] if spec.has_location and spec.origin else files
    parts = sorted(sha256(file.read_bytes().replace(b"\r\n", b"\n")).digest() for file in files if file.is_file())
    return sha256(b"".join(parts)).hexdigest()


def _modules(package: Path) -> list[Path]:
    """The examples are left out, since only a wheel has them inside the package."""
    return [file for file in package.rglob("*.py") if file.relative_to(package).parts[0] != "examples"]


def _central_paths(runner: Runner) -> dict[str, np.ndarray]:
    central = runner.central
    return {name: np.asarray(central[name][: len(runner.years)]) for name in runner.recorded if name in central.columns}


def _is_same(ours: np.ndarray, theirs: np.ndarray | None) -> bool:
    size = np.max(abs(ours[np.isfinite(ours)]), initial=0.0)
    is_alike = theirs is not None and theirs.shape == ours.shape
    return is_alike and np.allclose(ours, np.asarray(theirs), 0, SAME_PATH * size + 1e-7, equal_nan=True)
