"""CasADi's own arithmetic on symbols by a shorter way, while a model is declared. Each job of a sweep declares it anew.

`a * b` spends most of its time in finding out that both are symbols, and then calls `SX.binary`.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import casadi as ca

Operator = Callable[[ca.SX, Any], Any]

CODES = {"add": ca.OP_ADD, "sub": ca.OP_SUB, "mul": ca.OP_MUL, "truediv": ca.OP_DIV, "pow": ca.OP_POW}
METHODS = {f"__{side}{op}__": (code, side == "r") for op, code in CODES.items() for side in ("", "r")}
USUAL: dict[str, Operator] = {name: getattr(ca.SX, name) for name in METHODS}


def _direct(name: str, code: int, is_reflected: bool) -> Operator:
    def operator(own: ca.SX, other: Any) -> Any:
        if type(other) in (int, float):
            other = ca.SX(float(other))
        elif type(other) is not ca.SX:
            return USUAL[name](own, other)
        return ca.SX.binary(code, other, own) if is_reflected else ca.SX.binary(code, own, other)

    return operator


DIRECT = {name: _direct(name, code, is_reflected) for name, (code, is_reflected) in METHODS.items()}


@contextmanager
def direct_arithmetic() -> Iterator[None]:
    """It needs no lock, because both ways give the same expression."""
    try:
        _use(DIRECT)
        yield
    finally:
        _use(USUAL)


def _use(operators: dict[str, Operator]) -> None:
    for name, operator in operators.items():
        setattr(ca.SX, name, operator)
