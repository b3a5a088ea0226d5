"""Finding, describing and checking the config files. It imports no numerical library, so refusals are quick."""

from pathlib import Path

# These settings say how a run is carried out or named, and change no number, so work may resume with other values.
FREE_TO_CHANGE = (
    "report",
    "solver.max_seconds",
    "solver.diagnose",
    "run_name",
    "study.workers",
    "study.scheduler",
    "study.worker_wait",
)

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel has its own copy; a checkout has the folder beside the package.
CONFIG_DIR = _PACKAGE / "configs" if (_PACKAGE / "configs").is_dir() else _PACKAGE.parent / "configs"
