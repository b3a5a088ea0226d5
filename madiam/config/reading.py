"""One config file, however an editor saved it, as its defaults list and its settings.

A setting's comment is `unit | range | meaning`. One that cannot be read is never passed in silence.
"""

import codecs
import re
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any

import yaml

from madiam.compat import FREE_RANGE_PHRASES, RANGE_PHRASES
from madiam.config import CONFIG_DIR
from madiam.config.ranges import ALTERNATIVES, INTERVAL, WORDS, Entry
from madiam.config.scalars import Loader, refuse_misread, respelt
from madiam.errors import InputError
from madiam.settings import as_text

MOST_BYTES = 1_000_000
HEAD = re.compile(r"(?:[ \t]*(?:#.*|%.*|---(?:[ \t]+#.*|[ \t]*))?(?:\n|\Z))*")  # the lines before the first setting
PACKAGE = re.compile(r"^(?:---)?[ \t]*#+[ \t]*@package[ \t]+(\S+)", re.MULTILINE)
COMMENT = re.compile(r"\s#+(.*)")
FORM = "Write it as `# unit | range | meaning`, with a range such as [0, 100]."
LIKE_A_RANGE = re.compile(r"[\[(\]]\s*[-+]?(\.?\d[\d.e+-]*|inf)\s*(,|;|\.\.|to\b|\s)\s*[-+]?(\.?\d|inf)|\|.*(\||\d)")


def text_of(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error
    if len(data) > MOST_BYTES:
        raise InputError(f"{path} is larger than {MOST_BYTES:,} bytes, which is the limit for a config file.")
    encoding = "utf-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
        if not _is_ascii_but_for_comments(text):  # where a wrong guess of the encoding would matter
            raise InputError(f"{path} is not in UTF-8. Save it in that encoding.") from None
    return re.sub(r"\r\n?", "\n", text)


def package_of(text: str) -> str | None:
    """What `# @package` names, anywhere before the first setting."""
    head = HEAD.match(text)
    found = PACKAGE.search(head[0]) if head else None
    return found[1] if found else None


def _is_ascii_but_for_comments(text: str) -> bool:
    try:
        return all(token.value.isascii() for token in yaml.scan(text) if isinstance(token, yaml.ScalarToken))
    except yaml.YAMLError:
        return False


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
        fields = _described(comment[1] if comment else "", key, f"{path}, line {line + 1}", CONFIG_DIR in path.parents)
        fields["respelt"] = tuple(respelt(child))
        if word := next(respelt(child, keys_only=True), None):
            raise misread_name(word, path)
        if "allowed" in fields:
            yield Entry(key, value, **fields)
        elif isinstance(value, dict) and value and child:
            yield from _entries(value, child, lines, path, f"{key}.") if key != "hydra" else ()
        elif key != "defaults":
            yield Entry(key, value, allowed="free" if value == {} else "", **fields)


def _described(comment: str, key: str, place: str, is_shipped: bool) -> dict[str, Any]:
    """The fields of an `Entry` that a comment gives. A plain comment gives none. `place` is the file and line."""
    unit, allowed, meaning = [*(part.strip() for part in comment.split("|", 2)), "", ""][:3]
    alternatives: tuple[str, ...] = ()
    while (split := allowed.rpartition(" or "))[0] and split[2].strip() in ALTERNATIVES:
        allowed, alternatives = split[0].strip(), (split[2].strip(), *alternatives)
    if not (alternatives or is_shipped):
        phrases = FREE_RANGE_PHRASES if allowed == "free" else RANGE_PHRASES
        alternatives = tuple(token for phrase, token in phrases.items() if phrase in meaning)
    if match := INTERVAL.fullmatch(allowed):
        try:
            in_order = float(match["lower"]) <= float(match["upper"])
        except ValueError:
            in_order = False
        if not in_order:
            raise InputError(f"{place}: the range {allowed} of {key} needs two numbers, the lower one first.")
    if match or allowed in WORDS or allowed.startswith("one of "):
        return {"unit": unit, "allowed": allowed, "meaning": meaning, "alternatives": alternatives}
    if meaning and allowed.startswith(("[", "(")):
        raise InputError(f"{place}: the comment on {key} has '{allowed}' where a range such as [0, 100] belongs.")
    if LIKE_A_RANGE.search(comment):
        return {
            "warning": f"{place}: the comment on {key} looks like a range but cannot be read, so it checks nothing. "
            f"{FORM}"
        }
    return {}
