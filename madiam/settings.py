"""A run's settings as plain data: what models and studies get in place of a Hydra config."""

from collections.abc import Iterator, Mapping
from typing import Any


def flatten(tree: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """Every leaf by its dotted key. Lists and empty mappings are leaves."""
    leaves: dict[str, Any] = {}
    for name, value in tree.items():
        if isinstance(value, Mapping) and value:
            leaves |= flatten(value, f"{prefix}{name}.")
        else:
            leaves[f"{prefix}{name}"] = value
    return leaves


class Settings(Mapping[str, Any]):
    """A read-only tree. `settings.tax.reinvest` and `settings["tax.reinvest"]` are the same value.

    `changed` holds the keys whose values are not those of the chosen config files. `read` collects the keys that
    were looked up, so that a changed setting which nothing reads can be refused.
    """

    def __init__(
        self,
        tree: Mapping[str, Any],
        changed: frozenset[str] = frozenset(),
        prefix: str = "",
        read: set[str] | None = None,
    ) -> None:
        self._tree = tree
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
            return Settings(node, self.changed, f"{self.prefix}{key}.", self.read)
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
        """A copy as nested dicts and lists."""
        return _copy(self._tree)

    def replace(self, values: Mapping[str, Any]) -> "Settings":
        """A copy with new values for some dotted keys."""
        tree = self.to_dict()
        for key, value in values.items():
            *parents, last = key.split(".")
            node: Any = tree
            for name in parents:
                node = node.setdefault(name, {})
            node[int(last) if isinstance(node, list) else last] = value
        return Settings(tree, self.changed | set(values), self.prefix)


def _copy(node: Any) -> Any:
    if isinstance(node, Mapping):
        return {name: _copy(value) for name, value in node.items()}
    return [_copy(item) for item in node] if isinstance(node, list) else node
