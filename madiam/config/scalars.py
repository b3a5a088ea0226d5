"""Plain words that YAML would read as something else than was meant, such as 050, 2.10 or NO."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from madiam.errors import InputError
from madiam.settings import as_text

TAG = "tag:yaml.org,2002:"
WITH_EXPONENT = re.compile(r"[-+]?[0-9][0-9_]*(?:\.[0-9_]*)?[eE][-+]?[0-9]+$")  # text in plain YAML
OTHER_BASE = re.compile(r"[-+]?(?:0[0_]*[1-7]_*[0-7][0-7_]*|[0-9][0-9_]*(?::[0-5]?[0-9])+(?:\.[0-9_]*)?)")


class Loader(getattr(yaml, "CSafeLoader", yaml.SafeLoader)):  # type: ignore[misc]
    """Reads as Hydra does: 1e-5 is a number, and a date is text."""


class Dumper(getattr(yaml, "CSafeDumper", yaml.SafeDumper)):  # type: ignore[misc]
    """Puts the text 1e3 in quotes, so that Hydra reads it back as text."""


for _class in (Loader, Dumper):
    _class.add_implicit_resolver(f"{TAG}float", WITH_EXPONENT, list("-+0123456789"))
Loader.add_constructor(f"{TAG}timestamp", lambda loader, node: node.value)


def refuse_misread(root: Any, path: Path) -> None:
    """Refuse a composed YAML document that has a key twice, or a number in base 8 or 60."""
    for node in _nodes(root):
        place = f"{path}, line {node.start_mark.line + 1}"
        if isinstance(node, yaml.MappingNode):
            keys = [str(key.value) for key, _ in node.value]
            if len(set(keys)) < len(keys):
                raise InputError(f"{place}: {max(keys, key=keys.count)} is given twice.")
        elif node.tag in (f"{TAG}int", f"{TAG}float") and OTHER_BASE.fullmatch(node.value):
            advice = "with no colon" if ":" in node.value else "with no leading zero"
            raise InputError(
                f"{place}: YAML reads {node.value} as {yaml.load(node.value, Loader)}. Write a number {advice}, and "
                "text in quotes."
            )


def respelt(root: Any, keys_only: bool = False) -> Iterator[str]:
    """The words in a node that would not stay as they were typed, were they names."""
    nodes = list(_nodes(root))
    if keys_only:
        nodes = [key for node in nodes if isinstance(node, yaml.MappingNode) for key, _ in node.value]
    plain = (node for node in nodes if isinstance(node, yaml.ScalarNode) and not node.style)
    words = (node.value for node in plain if node.tag.removeprefix(TAG) in ("int", "float", "bool"))
    return (word for word in words if as_text(yaml.load(word, Loader)) != word)


def _nodes(root: Any) -> Iterator[Any]:
    """Each node once, however often aliases repeat it."""
    waiting, seen = [root] if root else [], set()
    while waiting:
        if id(node := waiting.pop()) not in seen:
            seen.add(id(node))
            yield node
            if isinstance(node, yaml.MappingNode):
                waiting += [part for pair in node.value for part in pair]
            elif isinstance(node, yaml.SequenceNode):
                waiting += node.value
