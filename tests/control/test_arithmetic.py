"""The shorter way to CasADi's arithmetic. The expected expressions are those of its usual operators."""

import operator

import casadi as ca
import numpy as np
import pytest

import madiam
from madiam.control.arithmetic import direct_arithmetic
from madiam.control.nlp.symbols import Symbols

OPERANDS = [
    ca.SX.sym("b"),
    ca.SX.sym("v", 3),
    ca.SX.sym("w", 2),
    ca.SX(3, 1),
    ca.DM(2),
    np.float64(2),
    0,
    1,
    2,
    -0.5,
    "2",
]


def outcome(operation, left, right):
    try:
        return repr(operation(left, right))
    except (RuntimeError, TypeError, NotImplementedError) as error:
        return type(error)


@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.mul, operator.truediv, operator.pow])
def test_it_gives_the_same_expressions_and_refusals(operation):
    pairs = [pair for own in OPERANDS[:2] for other in OPERANDS for pair in ((own, other), (other, own))]
    usual = [outcome(operation, *pair) for pair in pairs]
    with direct_arithmetic():
        assert [outcome(operation, *pair) for pair in pairs] == usual


@pytest.mark.parametrize("model", ["madiam", "madiam2025", "dice2023"])
def test_a_model_is_declared_alike_without_it(model):
    case = madiam.prepare(f"model={model}")
    assert Symbols(case.model).fingerprint() == Symbols(type(case.model)(case.settings)).fingerprint()


def test_casadi_is_left_as_it_was_after_a_refusal():
    with pytest.raises(madiam.InputError):
        madiam.run("tax.ramp_start=2050", "tax.ramp_end=2040", "tax.usd_per_tc=10")
    assert ca.SX.__mul__.__module__ == "casadi.casadi"
