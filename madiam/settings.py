"""A run's settings as plain data: what models and studies get in place of a Hydra config."""

import os
import re
from collections.abc import Container, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from madiam.errors import InputError

RUN_NAME = "run_name"  # the setting by which a user names a run
PLAIN_TEXT = re.compile(r"(?!(null|true|false|inf|nan)$)[a-z_/][\w/.@-]*", re.ASCII | re.IGNORECASE)


def as_text(value: Any, double_quotes: bool = False) -> str:
    """A value as it is typed on the command line. `double_quotes` read better inside a POSIX shell's single ones."""
    if isinstance(value, Mapping):
        return "{" + ",".join(f"{key}:{as_text(item, double_quotes)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ",".join(as_text(item, double_quotes) for item in value) + "]"
    if not isinstance(value, str):
        return "null" if value is None else str(value).lower()
    if PLAIN_TEXT.fullmatch(value):
        return value
    if double_quotes and not re.search(r'["\\]|\$\{', value):
        return f'"{value}"'
    # Backslashes count double before a quote, the closing one too, and before ${, which would start a link.
    return "'" + re.sub(r"(\\*)('|\$\{|\Z)", lambda m: m[1] * 2 + (f"\\{m[2]}" if m[2] else ""), value) + "'"


def unquoted(text: str) -> str:
    """The text that `as_text` put in quotes. Anything else comes back as it is."""
    if len(text) < 2 or text[0] != text[-1] or text[0] not in "'\"":
        return text
    return re.sub(rf"(\\*)({text[0]}|\$\{{|\Z)", lambda m: m[1][: len(m[1]) // 2] + m[2], text[1:-1])


def key_of(override: str) -> str:
    return override.lstrip("+~").partition("=")[0]


def values_of(overrides: Iterable[str]) -> dict[str, str]:
    """Each key's last value, as it was typed. A key that is deleted keeps its ~."""
    return {key.lstrip("+"): value for key, _, value in (str(one).partition("=") for one in overrides)}


def as_path(path: str | os.PathLike[str]) -> Path:
    """A path from a user. `~` is home, and a name such as `~draft` is a name, unless a user is called so."""
    if not isinstance(path, str | os.PathLike) or "\0" in os.fsdecode(path):
        raise InputError(f"{path!r} is not a path.")
    try:
        return Path(path).expanduser()
    except RuntimeError:
        return Path(path)


def flatten(tree: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """Every leaf by its dotted key. Lists and empty mappings are leaves."""
    leaves: dict[str, Any] = {}
    for name, value in tree.items():
        if isinstance(value, Mapping) and value:
            leaves |= flatten(value, f"{prefix}{name}.")
        else:
            leaves[f"{prefix}{name}"] = value
    return leaves


def settings_in(tree: Mapping[Any, Any], known: Container[str], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Each dotted key with its value. A mapping given for a `known` setting is that setting's value."""
    for name, value in tree.items():
        key = f"{prefix}{name}"
        if isinstance(value, Mapping) and key not in known:
            yield from settings_in(value, known, f"{key}.")
        else:
            yield key, value


class Settings(Mapping[str, Any]):
    """A run's checked settings, as a read-only tree. A model gets them as its one argument.

    `settings.tax.factor` and `settings["tax.factor"]` are the same value. docs/settings.md has the units.

    Args:
        tree: The values, as nested dicts.
        changed: The dotted keys whose values are not those of the chosen config files.
        prefix: The dotted key of this branch, such as "tax."; empty at the root.
        read: Collects the keys that were looked up, so that a changed setting which nothing reads can be refused.
        code: The user's own modules, in which a `_target_` of these settings is looked for.

    Raises:
        KeyError, AttributeError: On looking up a setting that does not exist.

    Example:
        >>> settings = madiam.Settings({"tax": {"factor": 2.0}})
        >>> settings.tax.factor, settings["tax.factor"]
        (2.0, 2.0)
    """

    def __init__(
        self,
        tree: Mapping[str, Any],
        changed: frozenset[str] = frozenset(),
        prefix: str = "",
        read: set[str] | None = None,
        code: Any = None,
    ) -> None:
        self._tree, self._code = tree, code
        self.changed = changed
        self.prefix = prefix
        self.read = set() if read is None else read

    def __getitem__(self, key: str) -> Any:
        node: Any = self._tree
        for name in [key] if key in node else key.split("."):
            if isinstance(node, list) and name.isdigit() and int(name) < len(node):
                node = node[int(name)]
            elif isinstance(node, Mapping) and name in node:
                node = node[name]
            else:
                raise KeyError(self.prefix + key)
        if isinstance(node, Mapping):
            return Settings(node, self.changed, f"{self.prefix}{key}.", self.read, self._code)
        self.read.add(self.prefix + key)
        return node

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._tree:
            raise AttributeError(f"there is no setting {name}")
        return self[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._tree)

    def __len__(self) -> int:
        return len(self._tree)

    def __repr__(self) -> str:
        return f"Settings({self._tree!r})"

    def to_dict(self) -> dict[str, Any]:
        """Copy the settings. They do not count as read by this.

        Returns:
            Nested dicts and lists, which are yours to change.

        Example:
            >>> settings.time.to_dict()["step"]
            5
        """
        return _copy(self._tree)

    def replace(self, values: Mapping[str, Any]) -> "Settings":
        """Copy the settings, with some of them changed. The new values are not checked.

        Args:
            values: The new values, by their dotted keys.

        Returns:
            New `Settings`, in which those keys count as changed.

        Example:
            >>> settings.replace({"climate.sensitivity": 4.0}).climate.sensitivity
            4.0
        """
        tree = self.to_dict()
        for key, value in values.items():
            *parents, last = key.split(".")
            node: Any = tree
            for name in parents:
                node = node.setdefault(name, {})
            node[int(last) if isinstance(node, list) else last] = value
        return Settings(tree, self.changed | set(values), self.prefix, code=self._code)


def code_of(settings: Settings) -> Any:
    """A function, since an attribute would hide a setting of the same name."""
    return getattr(settings, "_code", None)


def _copy(node: Any) -> Any:
    if isinstance(node, Mapping):
        return {name: _copy(value) for name, value in node.items()}
    return [_copy(item) for item in node] if isinstance(node, list) else node
