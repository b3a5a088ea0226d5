"""Finding what a config names by `_target_`: a model, a part, a climate, a damage function or a study.

It may be in one of a user's config folders. Python imports a module's name once, but two folders may use one name,
and a file may be edited between two calls. So each run holds the `Code` of its own folders.
"""

import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from importlib.machinery import FileFinder, ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from threading import RLock
from time import time
from types import CodeType, ModuleType
from typing import Any

from madiam.errors import InputError
from madiam.settings import Settings, code_of

OUR_PACKAGES = ("madiam", "dice")
INSTALLED = {"site-packages", "dist-packages"}

_STARTED = time()
_switching = RLock()


@dataclass(eq=False)
class Code:
    """The Python modules in some config folders, each as it was when it was first imported."""

    folders: tuple[Path, ...]
    names: frozenset[str] = frozenset()  # of the modules and packages that the folders offer
    sources: dict[Path, bytes] = field(default_factory=dict)  # of those imported so far
    modules: dict[str, ModuleType] = field(default_factory=dict)  # kept here while other code is in use
    _displaced: dict[str, ModuleType] = field(default_factory=dict)  # modules of the same names from elsewhere
    _added: list[str] = field(default_factory=list)  # to sys.path

    def __reduce__(self) -> tuple[Any, ...]:
        return present_code, (self.folders,)

    def use(self) -> None:
        """From now on, importing one of `names` gives this code."""
        with _switching:
            in_use = [finder for finder in sys.meta_path if isinstance(finder, Code)]
            if in_use == [self]:
                return
            for other in in_use:
                other._withdraw()
            self._displaced = self._taken_from_python()
            sys.modules.update(self.modules)
            self._added = [str(folder) for folder in self.folders if not _is_on_path(folder)]
            sys.path += self._added
            if self.folders:
                sys.meta_path.insert(0, self)

    def find_spec(self, name: str, path: Sequence[str] | None = None, target: object = None) -> ModuleSpec | None:
        """For Python's import system."""
        if name.partition(".")[0] not in self.names:
            return None
        finders = (FileFinder(str(place), (self._loader, [".py"])) for place in path or self.folders)  # type: ignore[arg-type]
        return next(filter(None, (finder.find_spec(name) for finder in finders)), None)

    def _loader(self, name: str, path: str) -> SourceFileLoader:
        return _Loader(name, path, self.sources)

    def _taken_from_python(self) -> dict[str, ModuleType]:
        return {name: sys.modules.pop(name) for name in _imported(self.names)}

    def _withdraw(self) -> None:
        """The modules of a folder that the user put on the path stay imported: they may be in use."""
        sys.meta_path.remove(self)
        sys.path[:] = [entry for entry in sys.path if entry not in self._added]
        self.modules = self._taken_from_python()
        staying = self.modules if len(self._added) < len(self.folders) else {}
        sys.modules.update(self._displaced | staying)

    def _adopt_imported(self) -> None:
        """Modules that the user imported already are used as they are, unless a file was edited since."""
        modules = {name: sys.modules[name] for name in _imported(self.names)}
        files = {Path(file): module for module in modules.values() if (file := getattr(module, "__file__", None))}
        if all(any(map(file.is_relative_to, self.folders)) and _is_unedited(file, files[file]) for file in files):
            self.modules, self.sources = modules, {file: _source(file) for file in files}


class _Loader(SourceFileLoader):
    """Python's cache of compiled files misses an edit that keeps the length, within the same second."""

    def __init__(self, name: str, path: str, sources: dict[Path, bytes]) -> None:
        super().__init__(name, path)
        self._sources = sources

    def get_code(self, fullname: str) -> CodeType:
        source = self.get_data(self.path)
        self._sources.setdefault(Path(self.path), source)
        return self.source_to_code(source, self.path)


_latest: dict[tuple[Path, ...], Code] = {}


def present_code(user_folders: Iterable[Path]) -> Code:
    """The code as it is now. After any edit all modules are imported again, since they import each other."""
    folders = tuple(user_folders)
    names = frozenset(name for folder in folders for name in _offered(folder) if not _is_library(name))
    with _switching:
        code = _latest.get(folders)
        if code is None or code.names != names or any(_source(file) != old for file, old in code.sources.items()):
            _latest[folders] = Code(folders, names)
            if code is None:
                _latest[folders]._adopt_imported()
        return _latest[folders]


def latest_code(user_folders: Iterable[Path]) -> Code:
    """The code as it was last taken. The jobs of a sweep share it, whatever is edited meanwhile."""
    folders = tuple(user_folders)
    return _latest.get(folders) or present_code(folders)


def make_importable(user_folders: Iterable[Path]) -> None:
    latest_code(user_folders).use()


def target(section: Settings) -> Any:
    name = section["_target_"]
    module, _, attribute = str(name).rpartition(".")
    with _switching:
        if code := code_of(section):
            code.use()
        try:
            found = import_module(module) if module else None
        except ModuleNotFoundError as error:
            reason = f"there is no module {error.name}.{_hidden(module, code)}"
            raise InputError(f"{section.prefix}_target_ is {name}, but {reason}") from error
    if not hasattr(found, attribute):
        advice = _hidden(module, code) or " Write it as module.function."
        raise InputError(f"{section.prefix}_target_ is {name}, which does not exist.{advice}")
    return getattr(found, attribute)


def _hidden(module: str, code: Code | None) -> str:
    top = module.partition(".")[0]
    if code and top not in code.names and any(top in _offered(folder) for folder in code.folders):
        return f" Python has a library called {top}, which hides your module of that name. Rename yours."
    return ""


def _offered(folder: Path) -> list[str]:
    names = [path.stem for path in folder.glob("*.py")] + [path.parent.name for path in folder.glob("*/*.py")]
    return [name for name in set(names) if name.isidentifier() and not name.startswith("__")]


def _is_library(name: str) -> bool:
    """A user's random.py must not take the place of the module that other libraries import."""
    installed = [entry for entry in sys.path if Path(entry).name in INSTALLED]
    return name in sys.stdlib_module_names or name in OUR_PACKAGES or PathFinder.find_spec(name, installed) is not None


def _imported(packages: frozenset[str]) -> list[str]:
    return [name for name in list(sys.modules) if name.partition(".")[0] in packages] if packages else []


def _is_on_path(folder: Path) -> bool:
    return any(Path(entry).absolute() == folder for entry in sys.path)


def _is_unedited(file: Path, module: ModuleType) -> bool:
    compiled = Path(getattr(module.__spec__, "cached", None) or file)
    imported = min(_STARTED, compiled.stat().st_mtime) if compiled.is_file() else _STARTED
    return not isinstance(module.__loader__, _Loader) and file.is_file() and file.stat().st_mtime <= imported


def _source(file: Path) -> bytes:
    try:
        return file.read_bytes()
    except OSError:
        return b""
