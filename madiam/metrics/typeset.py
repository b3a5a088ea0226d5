"""Formulas printed from the source of the functions that compute them, so that the two cannot differ."""

import ast
import inspect
import re
from collections.abc import Callable, Mapping
from typing import Any

Line = tuple[str, ast.expr]  # a name, and what it equals

GREEK = re.compile(r"alpha|beta|[dD]elta|epsilon|(th)?eta|rho|tau|Omega")
# The calls that have a notation. Any other is replaced by the body of its function.
NOTATION = {
    "log": r"\ln\left({0}\right)",
    "exp": r"\exp\left({0}\right)",
    "sqrt": r"\sqrt{{{0}}}",
    "max": r"\max\left({all}\right)",
    "min": r"\min\left({all}\right)",
    "integral": r"\int {0}\,\mathrm{{d}}{1}",
    "derivative": r"\frac{{\partial}}{{\partial {1}}}\left({0}\right)",
    "mean": r"\frac{{1}}{{N}}\sum_{{i}} {0}_{{i}}",
    "std": r"s",
    "size": r"N",
    "percentile": r"Q\left({all}\right)",
}
SYNONYMS = {"fmax": "max", "fmin": "min"}
SUM, PRODUCT, FRACTION, POWER, ATOM = range(5)  # how tightly an expression binds


def lines(name: str, function: Callable[..., Any]) -> list[Line]:
    """The result first, then the function's own intermediate names."""
    *steps, result = _body(function)
    expand = _Expand(function, {})
    return [(name, expand.visit(result[1])), *((step, expand.visit(value)) for step, value in steps)]


def _body(function: Callable[..., Any]) -> list[Line]:
    definition: Any = ast.parse(inspect.getsource(function)).body[0]
    *steps, result = definition.body[1:] if ast.get_docstring(definition) else definition.body
    return [*((step.targets[0].id, step.value) for step in steps), ("", result.value)]


class _Expand(ast.NodeTransformer):
    """Puts values in place of constants, `arguments` in place of their names, and bodies in place of calls."""

    def __init__(self, function: Callable[..., Any], arguments: dict[str, ast.expr]) -> None:
        self.scope, self.arguments = function.__globals__, arguments

    def visit_Name(self, node: ast.Name) -> ast.expr:
        value = self.scope.get(node.id)
        constant = ast.Constant(int(value) if value.is_integer() else value) if isinstance(value, float) else node
        return self.arguments.get(node.id, constant)

    def visit_Call(self, node: ast.Call) -> ast.expr:
        path = ast.unparse(node.func)
        name = path.rpartition(".")[2]
        name = SYNONYMS.get(name, name)
        arguments = [self.visit(argument) for argument in node.args]
        if name == "round":  # it guards against floating point, and is no part of the mathematics
            return arguments[0]
        if name in NOTATION:
            return ast.Call(ast.Name(name), arguments, node.keywords)
        function = self.scope[path]
        inner = _Expand(function, dict(zip(inspect.signature(function).parameters, arguments, strict=True)))
        for step, value in _body(function):
            inner.arguments[step] = inner.visit(value)
        return inner.arguments[""]

    def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
        self.generic_visit(node)
        adds_nothing = isinstance(node.op, ast.Add | ast.Sub) and ast.unparse(node.right) == "0"
        return node.left if adds_nothing else node


def as_text(line: Line) -> str:
    return f"{line[0]} = {ast.unparse(line[1])}"


def symbol(name: str) -> str:
    """`beta1` becomes beta with the subscript 1, and `E_ref` an E with an upright ref."""
    base, *subscript = filter(None, re.split(r"_|(?=\d)", name))
    return "".join(
        form.format(rf"\{part}" if GREEK.fullmatch(part) else part if len(part) == 1 else rf"\mathrm{{{part}}}")
        for form, part in zip(("{}", "_{{{}}}"), (base, *subscript), strict=False)
    )


def as_latex(line: Line, symbols: Mapping[str, str]) -> str:
    def write(node: ast.expr, at_least: int = SUM) -> str:
        text, binding = render(node)
        return text if binding >= at_least else rf"\left({text}\right)"

    def render(node: ast.expr) -> tuple[str, int]:
        match node:
            case ast.Name(name):
                return symbols.get(name, symbol(name)), ATOM
            case ast.Constant(value):
                return rf"\text{{{value}}}" if isinstance(value, str) else str(value), ATOM
            case ast.UnaryOp(ast.USub(), operand):
                return f"-{write(operand, PRODUCT)}", PRODUCT
            case ast.BinOp(left, ast.Add() | ast.Sub() as sign, right):
                return f"{write(left)} {'+' if isinstance(sign, ast.Add) else '-'} {write(right, PRODUCT)}", SUM
            case ast.BinOp(left, ast.Mult(), right):
                factor = write(right, FRACTION)
                times = r" \cdot " if factor[0].isdigit() else r"\,"
                return write(left, PRODUCT) + times + factor, PRODUCT
            case ast.BinOp(left, ast.Div(), right):
                return rf"\frac{{{write(left)}}}{{{write(right)}}}", FRACTION
            case ast.BinOp(left, ast.Pow(), right):
                return f"{write(left, ATOM)}^{{{write(right)}}}", POWER
            case ast.Call(ast.Name(name), arguments):
                parts = [write(argument, PRODUCT if name == "integral" else SUM) for argument in arguments]
                return NOTATION[name].format(*parts, all=", ".join(parts)), FRACTION
            case ast.Lambda(_, body):
                return render(body)
            case ast.Compare(left, [ast.Lt() | ast.Gt() as sign], [right]):
                return f"{write(left)} {'<' if isinstance(sign, ast.Lt) else '>'} {write(right)}", SUM
            case ast.IfExp():
                return rf"\begin{{cases}}{cases(node)}\end{{cases}}", SUM
        raise TypeError(f"There is no notation for {ast.unparse(node)}.")

    def cases(node: ast.expr) -> str:
        if isinstance(node, ast.IfExp):
            return rf"{write(node.body)} & {write(node.test)} \\ {cases(node.orelse)}"
        return rf"{write(node)} & \text{{otherwise}}"

    return f"{write(ast.Name(line[0]))} = {write(line[1])}"
