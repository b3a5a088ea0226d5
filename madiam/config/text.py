"""A config file's text, however an editor saved it."""

import codecs
import re
from pathlib import Path

import yaml

from madiam.errors import InputError

MOST_BYTES = 1_000_000
HEAD = re.compile(r"(?:[ \t]*(?:#.*|%.*|---(?:[ \t]+#.*|[ \t]*))?(?:\n|\Z))*")  # the lines before the first setting
PACKAGE = re.compile(r"^(?:---)?[ \t]*#+[ \t]*@package[ \t]+(\S+)", re.MULTILINE)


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
