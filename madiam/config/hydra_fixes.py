"""Two faults of Hydra 1.3, mended while madiam composes a config. A caller's own Hydra is left as it is."""

import inspect
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from copy import deepcopy
from functools import cache, lru_cache
from io import StringIO
from pathlib import Path
from typing import Any

from hydra._internal.core_plugins import file_config_source
from hydra._internal.sources_registry import SourcesRegistry
from hydra.core.override_parser import overrides_parser, overrides_visitor
from hydra.core.plugins import Plugins
from hydra.plugins.config_source import ConfigResult
from omegaconf import OmegaConf

from madiam.config.text import package_of, text_of

TEXT = "text"  # in the header of a loaded config: its file's text, by which an edit is noticed later


class FileConfigSource(file_config_source.FileConfigSource):
    """Hydra's own misses `# @package` after a comment, a byte-order mark or `---`. Its registry needs this name."""

    def load_config(self, config_path: str) -> ConfigResult:
        path = Path(self.path, self._normalize_file_name(config_path))
        if not path.is_file():
            return super().load_config(config_path)
        text = text_of(path)
        config, header = deepcopy(_parsed(text, path)), {"package": package_of(text), TEXT: text}
        return ConfigResult(self.provider, f"{self.scheme()}://{self.path}", config, header)


@lru_cache(maxsize=256)
def _parsed(text: str, path: Path) -> Any:
    """Hydra reads each file again for each job of a sweep. The key is the text, so an edit is never missed."""
    stream = StringIO(text)
    stream.name = str(path)  # for YAML's messages
    return OmegaConf.load(stream)


@contextmanager
def hydra_fixed() -> Iterator[None]:
    """A launcher hands Hydra's registry on to its processes, so they read files in the same way."""
    Plugins.instance()  # it fills the registry
    sources, parser = SourcesRegistry.instance().types, vars(overrides_parser)
    source, visitor = sources["file"], parser["HydraOverrideVisitor"]
    sources["file"] = FileConfigSource
    parser["HydraOverrideVisitor"] = _visitor_with_asserts() if sys.flags.optimize else visitor
    try:
        yield
    finally:
        sources["file"], parser["HydraOverrideVisitor"] = source, visitor


@cache
def _visitor_with_asserts() -> Any:
    """Hydra reads range(...) and {a:1} inside `assert` statements, which PYTHONOPTIMIZE and -O drop."""
    names = dict(vars(overrides_visitor))
    exec(compile(inspect.getsource(overrides_visitor), overrides_visitor.__file__, "exec", optimize=0), names)
    return names["HydraOverrideVisitor"]
