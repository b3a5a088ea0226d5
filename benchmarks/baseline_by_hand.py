"""Baseline C: MADIAM's default run as a skilled person would script it, with casadi.Opti and IPOPT's default options.

It imports nothing of madiam. The equations of docs/madiam.md are one SX function, mapped over the same grid and Radau
points, and the dividend share is the only extra variable. It leaves out what the default optimum does not depend on:
the tax, which is zero, and sea level.

It is the fastest of the forms tried. With z itself as a control, or without a simulated first guess, it takes more
iterations; with `expand`, the build costs more than the iterations save.
"""

import casadi as ca
import numpy as np

STEP, INTERVALS, DEGREE = 5.0, 120, 2
RHO, NU, MU, LAM, N, L0 = 0.01, 0.4, 0.1, 0.05, 0.012, 1.05
RESOURCES, E0 = 10000.0, 0.9 / (1 - 0.001 / 0.1)
SWITCHING_COST, ADJUSTMENT_COST = 60.0, 100.0
NEED = 0.08  # a typical rate of energy investment, which scales the third control
POINTS = ca.collocation_points(DEGREE, "radau")
SLOPES, _, WEIGHTS = ca.collocation_coeff(POINTS)
STARTS = STEP * np.arange(INTERVALS)[None]  # of the intervals, as a row

# ln q, ln a, w/a, emissions, extraction; then NICCS: four ocean layers, four land modes, two modes of warming
SCALES = np.r_[1, 1, 1, 10, 1000, [100] * 8, 1, 1]
START = np.r_[-np.log(L0), np.log(NU), 0.22 / NU, 0.9, [0] * 11] / SCALES


def climate(c: ca.SX, b: ca.SX, T: ca.SX, e: ca.SX) -> ca.SX:
    """The rates of NICCS's states."""
    u = ca.log1p(c[0] / 1000)
    mixed_layer = 96.074 * u - 33.767 * u**2 + 7.153 * u**3
    log_co2 = ca.log1p((c[0] - mixed_layer) / (2.123 * 278))
    q = -ca.DM([16.88, 9.04, 6.32]) * ca.diff(ca.vertcat(mixed_layer, c[1:]) / ca.DM([64, 419, 1136, 2382]))
    amplitudes, times = ca.DM([-0.71846, 0.70211, 0.013414, 0.0029323]), ca.DM([2.18182, 2.8575532, 20, 100])
    db = amplitudes * times * 60 * 0.287 * log_co2 - b / times
    dT = (ca.DM([0.29, 0.71]) * 3.5 * log_co2 / np.log(2) - T) / ca.DM([448, 14.4])
    return ca.vertcat(ca.vertcat(e - ca.sum1(db), q) - ca.vertcat(q, 0), db, dT)


def equations() -> tuple[ca.Function, ca.Function]:
    """The scaled rates, the dividend share and ln y, from the states, sk, sh, 1 - z and time; and energy use."""
    x, u, t = ca.SX.sym("x", START.size), ca.SX.sym("u", 3), ca.SX.sym("t")
    state = x * SCALES
    log_q, log_a, wage, e, extracted = ca.vertsplit(state[:5])
    sk, sh, fossil = ca.vertsplit(u)
    log_y = log_q + log_a + np.log(L0) + N * t
    y, a = ca.exp(log_y), ca.exp(log_a)
    gap, first_gap = (ca.exp(-(level / MU - 25) / 27.5) for level in (a, NU))
    E = E0 * y / NU * (1 + gap) / (1 + first_gap)
    gk, ga = NU * sk - LAM, MU * sh
    need = gk - gap / (1 + gap) * a * sh / 27.5 + LAM
    investment = (need + ca.sqrt(need**2 + 1e-6)) / 2
    nature = climate(state[5:9], state[9:13], state[13:], e)
    damage = 0.008 * ((ca.sum1(state[13:]) / 2) ** 2 + (ca.sum1(nature[8:]) / 0.02) ** 2)
    cost = 1.1 * (0.007 * (RESOURCES / (RESOURCES - extracted)) ** 2 * e + 0.1 * (E - e)) / y + damage
    target_wage = (1 - LAM / NU - cost) * (0.66 + 0.34 * ca.exp(60 * log_q))
    economy = [gk - ga - N, ga, 0.15 * (target_wage - wage) - ga * wage, fossil * investment * E - LAM * e, e]
    outputs = [ca.vertcat(*economy, nature) / SCALES, 1 - wage - sk - sh - cost, log_y]
    return ca.Function("point", [x, u, t], outputs, {"cse": True}), ca.Function("energy", [x, t], [E])


def first_guess(point: ca.Function, energy: ca.Function) -> tuple[ca.DM, ca.DM]:
    """States and controls of a simulation: balanced growth at 92% employment, and a switch around 2060."""
    sh = np.clip(0.25 + RHO / MU / np.expm1(-RHO * (STEP * INTERVALS - STARTS)), 0, 1)
    sk = (LAM + N + MU * sh + (STARTS == 0) * np.log(0.92 * L0) / STEP) / NU
    fossil = 1 / (1 + np.exp((STARTS - 145) / 11))

    x, u, t, inner = ca.SX.sym("x", START.size), ca.SX.sym("u", 3), ca.SX.sym("t"), ca.SX.sym("X", START.size, DEGREE)
    residual = ca.horzcat(x, inner) @ SLOPES - STEP * point(inner, u, t + STEP * ca.DM(POINTS).T)[0]
    step = ca.rootfinder("step", "newton", {"x": ca.vec(inner), "p": ca.vertcat(x, u, t), "g": ca.vec(residual)})
    states = [START]
    for given in np.vstack([sk, sh, fossil, STARTS]).T:
        states.extend(step(np.tile(states[-1], DEGREE), np.r_[states[-1], given]).full().reshape(DEGREE, -1))
    X = ca.DM(np.transpose(states))
    return X[:, 1:], ca.vertcat(sk, sh, NEED * energy(X[:, :-1:DEGREE], STARTS) * fossil)


def solve_by_hand() -> tuple[float, int]:
    """The objective and the iterations."""
    point, energy = equations()
    times = (STARTS.T + STEP * np.array(POINTS)).reshape(1, -1)
    opti = ca.Opti()
    X, U, d = opti.variable(START.size, times.size), opti.variable(3, INTERVALS), opti.variable(1, times.size)
    nodes = ca.horzcat(START, X[:, DEGREE - 1 : -1 : DEGREE])
    # Energy use grows so large that a tiny error in z would matter, so the third control is the fossil build itself.
    fossil = U[2, :] / (NEED * energy(nodes, STARTS))
    controls = ca.vertcat(U[:2, :], fossil)[:, np.repeat(range(INTERVALS), DEGREE).tolist()]
    rates, dividends, log_y = point.map(times.size)(X, controls, times)

    states = [nodes, *(X[:, j::DEGREE] for j in range(DEGREE))]
    for j in range(DEGREE):
        opti.subject_to(sum(SLOPES[r, j] * x for r, x in enumerate(states)) == STEP * rates[:, j::DEGREE])
    opti.subject_to([d == dividends, d >= 1e-6, ca.vec(U) >= 0, fossil <= 1, X[0, :] <= 0])

    weights = STEP * ca.repmat(WEIGHTS.T, 1, INTERVALS) * np.exp(-RHO * times)
    friction = SWITCHING_COST * ca.diff(ca.horzcat(1, fossil), 1, 1) ** 2
    friction += ADJUSTMENT_COST * ca.horzcat(0, ca.sum1(ca.diff(U[:2, :], 1, 1) ** 2))
    objective = ca.dot(weights, ca.log(d) + log_y) - ca.dot(np.exp(-RHO * STARTS) / STEP, friction)
    opti.minimize(-objective)

    for variable, guess in zip((X, U, d), (*first_guess(point, energy), 0.1), strict=True):
        opti.set_initial(variable, guess)
    options = {"print_time": False, "show_eval_warnings": False, "detect_simple_bounds": True}
    opti.solver("ipopt", options, {"print_level": 0, "sb": "yes"})
    solution = opti.solve()
    return float(solution.value(objective)), solution.stats()["iter_count"]


if __name__ == "__main__":
    print("objective {:.6f} in {} iterations".format(*solve_by_hand()))
