"""A tank is filled at a quadratic cost. `tank.case` adds one mistake, or its remedy."""

import math

import casadi as ca
import numpy as np

import madiam

COSTS = {
    "none": lambda m, level, inflow, b: 0,
    "math_max": lambda m, level, inflow, b: inflow * ca.fmax(0.5, math.sqrt(4 * b)),
    "math_if": lambda m, level, inflow, b: inflow * ca.if_else(m.t < math.sqrt(25 * b), 1, 0),
    "math_bound": lambda m, level, inflow, b: m.constraint("cap", inflow, upper=math.sqrt(b / 4)) or 0,
    "math_branch": lambda m, level, inflow, b: inflow if math.exp(b) > 2 else 0,
    "array": lambda m, level, inflow, b: inflow * max(0.5, np.array([b], float)[0]),
    "max": lambda m, level, inflow, b: max(level - 3, 0) ** 2,
    "if": lambda m, level, inflow, b: inflow if m.year > 2025 else 0,
    "int": lambda m, level, inflow, b: int(b) * inflow,
    "abs": lambda m, level, inflow, b: 3 * b * ca.fabs(inflow),
    "fmax": lambda m, level, inflow, b: 10 * ca.fmax(level - 3, 0),
    "fmin": lambda m, level, inflow, b: -10 * ca.fmin(inflow, 0.5) + 10 * inflow,
    "if_else": lambda m, level, inflow, b: ca.if_else(level > 3, 10 * (level - 3), 0),
    "smooth_abs": lambda m, level, inflow, b: 3 * b * madiam.shapes.smooth_abs(inflow),
    "smooth_max": lambda m, level, inflow, b: 10 * madiam.shapes.smooth_max(level - 3, 0),
    "smooth_min": lambda m, level, inflow, b: -10 * madiam.shapes.smooth_min(inflow, 0.5) + 10 * inflow,
    "jump": lambda m, level, inflow, b: 10 * (level > 3.1),
    "smooth_step": lambda m, level, inflow, b: 10 * madiam.shapes.smooth_step(level - 3.1, 0.25),
    "harmless": lambda m, level, inflow, b: ca.if_else(level > 3, 0.01 * (level - 3) ** 2, 0) + (m.year > 2024),
}


def declare(settings):
    m = madiam.Model("Tank", settings, first_year=2020)
    level, inflow = m.state("level", 0.0, unit="m"), m.control("inflow", guess=0.0, lower=-2, upper=2)
    m.rate(level, inflow)
    m.maximise(-((inflow - 1) ** 2) - COSTS[settings.tank.case](m, level, inflow, m.p.tank.b))
    return m
