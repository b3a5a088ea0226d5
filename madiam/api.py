"""madiam from Python: the same overrides as on the command line, and nothing written unasked."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import yaml
from hydra import compose, initialize_config_dir
from hydra.core.global_hydra import GlobalHydra
from hydra.errors import HydraException, OverrideParseException
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from madiam.config import CONFIG_DIR
from madiam.config.check import check, explain
from madiam.errors import InputError
from madiam.plugins import target

if TYPE_CHECKING:
    from madiam.results.result import Result
    from madiam.studies.case import Case

HYDRA_VERSION = "1.3"


def run(*overrides: str, config_dir: str | Path | None = None) -> Result:
    """Run a study, as in `run("model=dice", "scenario=base")`. `config_dir` holds your own configs and models.

    Raises InputError for bad input, InfeasibleError for an impossible problem, and SolveError for a failed solve.
    """
    result = run_study(prepare(*overrides, config_dir=config_dir))
    result.summary["overrides"] = list(overrides)
    return result


def prepare(*overrides: str, config_dir: str | Path | None = None) -> Case:
    """The model of these overrides, to be built once and solved many times."""
    if wrong := [override for override in overrides if not isinstance(override, str)]:
        raise InputError(f"Each override is a string of its own, as in run('model=dice'); {wrong[0]!r} is not.")
    if unused := [override for override in overrides if override.lstrip("+").startswith(("hydra.", "hydra/", "-"))]:
        raise InputError(f"{unused[0]} is for the command line. In Python, save a result with result.save(folder).")
    folders = [] if config_dir is None else [Path(config_dir).expanduser().absolute()]
    if folders and not folders[0].is_dir():
        raise InputError(f"There is no folder {config_dir}.")
    search = [f"hydra.searchpath=['file://{folder}']" for folder in folders]
    with explained(overrides, folders), _own_hydra():
        config = compose("config", [*overrides, *search])
    case = case_of(config, folders)
    for text in case.schema.warnings:
        warnings.warn(text, stacklevel=2)
    return case


def case_of(config: DictConfig, folders: Sequence[Path], **circumstances: Any) -> Case:
    with explained([], folders):
        tree: Any = OmegaConf.to_container(config, resolve=True, throw_on_missing=True)
    settings, schema = check(tree, folders)
    from madiam.studies.case import Case  # only now, so that a refusal does not wait for the numerical libraries

    return Case(settings, schema, **circumstances)


def run_study(case: Case) -> Result:
    return case.labelled(target(case.settings.study)(case))


@contextmanager
def explained(overrides: Sequence[str], folders: Sequence[Path]) -> Iterator[None]:
    """Turn Hydra's refusals into ours."""
    try:
        yield
    except (HydraException, OmegaConfBaseException, yaml.YAMLError) as error:
        explain(overrides, folders)
        if isinstance(error, OverrideParseException):
            key, _, value = error.override.partition("=")
            raise InputError(f"Cannot read {error.override}. Put text in quotes, as in \"{key}='{value}'\".") from None
        if "Ambiguous value" in str(error):
            raise InputError(
                f"{str(error).splitlines()[0]}. A comma lists the values of a sweep, which needs -m on the command "
                "line. A decimal number takes a point."
            ) from None
        raise InputError(" ".join(str(error).partition("\n\n")[0].split())) from None


@contextmanager
def _own_hydra() -> Iterator[None]:
    """The caller may be a Hydra application too."""
    theirs = GlobalHydra.instance().hydra
    GlobalHydra.instance().clear()
    try:
        with initialize_config_dir(str(CONFIG_DIR), version_base=HYDRA_VERSION):
            yield
    finally:
        GlobalHydra.instance().hydra = theirs
