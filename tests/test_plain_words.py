"""Sentences that no test happens to print are short too. tests/plain_words.py checks those that are printed."""

import ast
from pathlib import Path

from madiam.record.record import KeyFigure
from tests.plain_words import MADE, faults, long_sentences

ROOT = Path(__file__).parents[1]


def texts_in(source):
    """Its strings but for docstrings. What an f-string fills in counts as one word."""
    nodes = list(ast.walk(ast.parse(source)))
    docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
    for node in nodes:
        if isinstance(node, ast.JoinedStr):
            yield "".join(part.value if isinstance(part, ast.Constant) else "x" for part in node.values)
        elif isinstance(node, ast.Constant) and isinstance(node.value, str) and node not in docstrings:
            yield node.value


def test_no_string_in_the_source_has_a_long_sentence():
    files = [path for package in ("madiam", "dice", "examples") for path in (ROOT / package).rglob("*.py")]
    found = {path.relative_to(ROOT): long_sentences(texts_in(path.read_text("utf-8"))) for path in files}
    assert len(files) > 100 and {path: texts for path, texts in found.items() if texts} == {}


def test_both_checks_find_what_is_too_long(make_result):
    half, row = "word " * 18, KeyFigure("Warming", "K", 2.0)
    assert len(long_sentences(texts_in(f"a = f'{half}{{b}} {half}'; c = '{half}. {half}'"))) == 1
    assert not faults(make_result(key_figures=[row], notes=[f"{half}. {half}."]))
    assert faults(make_result(key_figures=[row], notes=[2 * half])) and faults(make_result(key_figures=30 * [row]))
    assert len(MADE) == 3
    MADE.clear()
