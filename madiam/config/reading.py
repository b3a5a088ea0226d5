"""One config file as its defaults list and its settings, each with the range in its comment."""

import re
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any

import yaml

from madiam.config import CONFIG_DIR
from madiam.config.comments import described
from madiam.config.ranges import Entry
from madiam.config.scalars import Loader, refuse_misread, respelt
from madiam.config.text import package_of, text_of
from madiam.errors import InputError
from madiam.settings import as_text

COMMENT = re.compile(r"\s#+(.*)")


def misread_name(word: str, path: Path) -> InputError:
    read_as = as_text(yaml.load(word, Loader))
    return InputError(f"{path}: YAML reads {word} as {read_as}. As it is a name, put it in quotes: '{word}'.")


def refuse_unpackaged(path: Path) -> None:
    """Hydra would put such a file's settings under the name of its folder."""
    if package_of(text_of(path)) is None:
        raise InputError(f"{path} lacks the line `# @package _global_`. Put it at the top, above the settings.")


def read(path: Path) -> tuple[list[Any], dict[str, Entry]]:
    """A file's defaults list, and its settings."""
    return _parse(text_of(path), path)


@lru_cache(maxsize=256)
def _parse(text: str, path: Path) -> tuple[list[Any], dict[str, Entry]]:
    try:
        tree, root = yaml.load(text, Loader) or {}, yaml.compose(text, Loader)
    except yaml.YAMLError as error:
        raise InputError(f"{path} is not valid YAML: {error}") from error
    if not isinstance(tree, dict):
        raise InputError(f"{path} must hold settings, as in `tax: {{reinvest: 1}}`.")
    refuse_misread(root, path)
    entries = {entry.key: entry for entry in _entries(tree, root, text.splitlines(), path, "")} if tree else {}
    return tree.get("defaults", []), entries


def _entries(tree: dict[Any, Any], node: Any, lines: list[str], path: Path, prefix: str) -> Iterator[Entry]:
    nodes = {name.value: (name, child) for name, child in node.value}
    for name, value in tree.items():
        key, (name_node, child) = f"{prefix}{name}", nodes.get(str(name), (node, None))
        line = name_node.start_mark.line
        # A # inside a quoted value starts no comment.
        after = child.end_mark.column if child and child.end_mark.line == line else 0
        comment = COMMENT.search(lines[line], after)
        fields = described(comment[1] if comment else "", key, f"{path}, line {line + 1}", CONFIG_DIR in path.parents)
        fields["respelt"] = tuple(respelt(child))
        if word := next(respelt(child, keys_only=True), None):
            raise misread_name(word, path)
        if "allowed" in fields:
            yield Entry(key, value, **fields)
        elif isinstance(value, dict) and value and child:
            yield from _entries(value, child, lines, path, f"{key}.") if key != "hydra" else ()
        elif key != "defaults":
            yield Entry(key, value, allowed="free" if value == {} else "", **fields)
