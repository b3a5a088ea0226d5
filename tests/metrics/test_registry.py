"""The entries' facts, and that a formula computes as it is shown."""

import re
from graphlib import TopologicalSorter

import numpy as np
import pytest

from madiam.metrics import typeset
from madiam.metrics.registry import entries

each_entry = pytest.mark.parametrize("entry", entries().values(), ids=entries())

# The notation's meaning, written apart from the code that the formulas call
MEANING = {
    "log": np.log,
    "exp": np.exp,
    "sqrt": np.sqrt,
    "min": lambda *values: np.minimum(*values) if values[1:] else min(*values),
    "max": lambda *values: np.maximum(*values) if values[1:] else max(*values),
    "integral": lambda y, x: np.trapezoid(y[np.argsort(x)], np.sort(x)),
    "derivative": lambda function, at: function(at + 1e-20j).imag / 1e-20,
    "mean": np.mean,
    "std": np.std,
    "size": np.size,
    "percentile": np.percentile,
}
GROUP = r"\{([^{}]*)\}"
LATEX_AS_PYTHON = [
    (r"\\left|\\right", ""),
    (r"\\frac\{1\}\{N\}\\sum_\{i\} x_\{i\}", "mean(x)"),
    (r"\\frac\{\\partial\}\{\\partial (\w+)\}(.*)", r"derivative(lambda \1: \2, \1)"),
    (r"\\int (.*)\\,\\mathrm\{d\}(\w+)", r"integral(\1, \2)"),
    (r"\\begin\{cases\}|\\end\{cases\}| & \\text\{otherwise\}", ""),
    (r"\\text" + GROUP, r"'\1'"),
    (" & ", " if "),
    (r" \\\\ ", " else "),
    (r"\\,|\\cdot", "*"),
    (r"\\ln", "log"),
    (r"\\(exp|min|max)", r"\1"),
    (r"\bQ\(", "percentile("),
    (r"\bN\b", "size(x)"),
    (r"\bs\b", "std(x, ddof=1)"),
    (r"\^" + GROUP, r"**(\1)"),
    (r"\\sqrt" + GROUP, r"sqrt(\1)"),
    (r"\\frac" + GROUP + GROUP, r"((\1)/(\2))"),
]


def latex_as_python(line, symbols):
    for name, symbol in sorted(symbols.items(), key=lambda pair: -len(pair[1])):
        line = re.sub(rf"(?<![\w\\]){re.escape(symbol)}(?![\w])", name, line)
    for _ in range(4):  # from the innermost braces outwards
        for pattern, python in LATEX_AS_PYTHON:
            line = re.sub(pattern, python, line)
    return line


def close(value, tolerance):
    return value if isinstance(value, str) else pytest.approx(value, rel=tolerance)


def drawn_inputs(entry, rng):
    """Values for every input. Series fall, so that they also make an exceedance curve."""
    return {
        name: np.sort(rng.uniform(0.1, 0.9, 6))[::-1] if variable.series else rng.uniform(0.1, 0.9)
        for name, variable in entry.inputs.items()
    }


@each_entry
@pytest.mark.parametrize("form", ["formula", "latex"])
def test_shown_formulas_compute_what_the_code_does(entry, form):
    rng = np.random.default_rng(1)
    symbols = {"Omega": r"\Omega"} | {name: item.symbol for name, item in (entry.inputs | entry.results).items()}
    for _ in range(10):
        values = drawn_inputs(entry, rng)
        for shown in entry.to_dict()["results"]:
            formula = entry.results[shown["name"]]
            arguments = {name: values[name] for name in formula.arguments}
            result, *steps = shown[form]
            scope = MEANING | arguments
            for line in (*steps, result):
                exec(latex_as_python(line, symbols) if form == "latex" else line, scope)
            values[formula.name] = formula.function(**arguments)
            assert scope[formula.name] == close(values[formula.name], 1e-10)


def test_brackets_are_kept_where_they_matter():
    assert typeset.as_latex(typeset.lines("y", nested)[0], {}) == (
        r"y = a - \left(b - c\right) + \left(a^{b}\right)^{c}\,\left(-a\right)"
    )


def nested(a, b, c):
    return a - (b - c) + (a**b) ** c * -a


@each_entry
def test_examples_give_their_stated_results(entry):
    results = entry.evaluate(**entry.example["inputs"])
    for name, stated in entry.example["results"].items():
        assert results[name] == close(stated, 5e-6)


@each_entry
def test_entries_are_complete(entry):
    assert all([entry.title, entry.field, entry.sources, entry.assumptions, entry.uncertainty, entry.notes])
    assert all(isinstance(text, str) for text in entry.sources + entry.assumptions + entry.notes)
    assert entry.weight in ("critical", "high", "medium")
    assert all(item.unit and item.meaning for item in (entry.inputs | entry.results).values())
    arguments = {name for formula in entry.results.values() for name in formula.arguments}
    assert arguments - set(entry.results) == set(entry.inputs)


def test_entries_derive_from_known_entries_without_a_cycle():
    order = TopologicalSorter({id: entry.derives_from for id, entry in entries().items()}).static_order()
    assert set(order) == set(entries())
