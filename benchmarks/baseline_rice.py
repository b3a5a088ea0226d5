"""RICE-2010 as a plain CasADi script: a loop over periods and regions, and best responses in turn.

It shares only the table of regions with dice/rice, so it is also a second implementation of the equations.
"""

import casadi as ca
import numpy as np

from dice.rice.regions import GROWTH_YEARS, read_regions

N, ETA, RHO = 60, 1.5, 0.015
SETTLED = 1e-7  # GtC/yr
OPTIONS = {"tol": 1e-10, "bound_relax_factor": 0, "mu_strategy": "adaptive", "print_level": 0, "sb": "yes"}
START = [829, 1618.684, 10010.4925, 0.98, 0.04796, 0.1092352, 0.0220385, 0.012, 0.0012791]
SCALES = np.array([1000, 2000, 10000, 1, 1, 1, 1, 1, 1])
r = read_regions(None)
REGIONS = range(len(r.names))


def trends() -> list[np.ndarray]:
    """L, y, A, sigma and B, by period and region."""
    n = np.array([*(r.columns[f"n{year}"] for year in GROWTH_YEARS), 0 * r.L0]).repeat([1] * 5 + [5, 10, 1, 9, 31], 0)
    n[[9, 19, 29]] = (n[[8, 18, 28]] + n[[10, 20, 30]]) / 2
    L, y, sigma = [r.L0], [r.Q0 / r.L0], [r.e0 / r.Q0]
    for k in range(N):
        L.append(L[k] * np.exp(n[k] / 100))
        growth = (r.J * y[k][0] / y[k]) ** 0.1 * np.exp(0.033 + (r.g[0] / 10 - 0.033) * np.exp(-0.1 * k))
        y.append(y[k] * (growth if k else np.exp(r.g / 10)))
        sigma.append(sigma[k] * (np.exp(-0.025 + (r.gamma / 10 + 0.025) * 0.9**k) if k else r.x * np.exp(r.gamma / 10)))
    k = np.arange(N + 1)[:, None]
    A = r.Q0 / (r.K0**0.3 * (r.L0 / 1000) ** 0.7) * (np.array(y) / y[0]) ** 0.7 * np.where(k >= 4, r.shift, 1)
    B = 1260 * r.b * (0.1 + 0.9 * 0.95 ** np.minimum(k, 24)) * 0.5 ** np.maximum(k - 24, 0)
    return [np.array(L), np.array(y), A, np.array(sigma), B]


L, y, A, SIGMA, B = trends()


def heat(x: list, new: ca.SX, k: int) -> list:
    """Warming and the four parts of the sea level, given the variables `new` of this period."""
    M, _, _, T0, Z, H, G, R, S = x
    F, T = 3.8 * ca.log((M + new[0]) / (2 * 596.4)) / np.log(2) - 0.06 + 0.036 * min(k, 10), new[3]
    h = (1 + ca.tanh((T - 3) / 0.25)) / 2
    return [
        T0 + 0.208 * (F - 3.8 / 3.2 * T0 - 0.31 * (T0 - Z)),
        Z + 0.05 * (T0 - Z),
        H + 0.0240761 * (0.5 * T - H),
        G + 0.008 * (1 - G / 0.26) * T,
        R + 0.01 * (1.118601 * T + 0.6) * (1 - R / 7.3 * (k > 2)),
        S + 0.01 * (-0.780529 * T * (1 - h) + 2.22542 * (T - 3) * h + (0.770333 if k <= 10 else 0.21)),
    ]


class Player:
    """Some regions, who maximise their weighted welfare against the others' emissions."""

    def __init__(self, members: list[int], weights: np.ndarray) -> None:
        n, others = len(members), ca.SX.sym("others", N)
        mu, s, capital, stocks = (ca.SX.sym("w", rows, N) for rows in (n, n, n, len(START)))
        x, K, Q_before, S_before = START, r.K0[members], None, None
        rows, welfare, results = [], 0, []
        for k in range(N):
            Q = A[k, members] * (L[k, members] / 1000) ** 0.7 * ca.SX(K) ** 0.3
            E = SIGMA[k, members] * Q * (1 - mu[:, k])
            new, (M, U, V) = stocks[:, k] * SCALES, x[:3]
            total = ca.sum1(E) + others[k] + 1.6 * 0.8**k
            carbon = [
                0.88 * M + 0.04704 * U + 10 * total,
                0.12 * M + 0.94796 * U + 0.00075 * V,
                0.005 * U + 0.99925 * V,
            ]
            rows.append((new - ca.vertcat(*(carbon if k else x[:3]), *(heat(x, new, k) if k > 1 else x[3:]))) / SCALES)
            T = new[3] if k else 0.83
            d = r.a1[members] * T + r.a2[members] * T**2
            if k:
                d += (r.d1[members] * S_before + r.d2[members] * S_before**2) * (Q_before / r.Q0[members]) ** 0.25
            d /= 100
            Y = Q * (1 - d / (1 + (d**10 if k else d)) - B[k, members] * SIGMA[k, members] * mu[:, k] ** 2.8 / 2800)
            c = 1000 * (1 - s[:, k]) * Y / L[k, members]
            welfare += (1 + RHO) ** (-10 * k) * ca.sum1(weights[k] * L[k, members] / 100 * c ** (1 - ETA)) / (1 - ETA)
            results.append(ca.vertcat(E, c, K, T))
            unit = 2 * y[k + 1, members] * L[k + 1, members]
            rows.append(capital[:, k] - (0.9**10 * K + 10 * s[:, k] * Y) / unit)
            x, K, Q_before, S_before = ca.vertsplit(new), capital[:, k] * unit, Q, ca.sum1(new[5:]) if k else 0.1217066
        w = ca.veccat(mu, s, capital, stocks)
        nlp = {"x": w, "p": others, "f": -welfare, "g": ca.vertcat(*rows)}
        self.solver = ca.nlpsol("player", "ipopt", nlp, {"print_time": False, "ipopt": OPTIONS})
        self.read, self.members = ca.Function("read", [w], [ca.horzcat(*results)]), members
        self.w = np.r_[np.repeat([0.3, 0.22, 1.0], n * N), np.tile(START / SCALES, N)]

    def reply(self, others: np.ndarray, abates: bool) -> None:
        n, k = len(self.members), np.arange(N).repeat(len(self.members))
        lower = np.r_[k >= 26, np.repeat([0, 1e-6], n * N), np.tile([0.1] + [-np.inf] * 8, N)]
        upper = np.r_[k >= (1 if abates else 26), np.full(n * N, 0.9), np.full((n + 9) * N, np.inf)]
        self.w = self.solver(x0=self.w, p=others, lbx=lower, ubx=upper, lbg=0, ubg=0)["x"]
        if not self.solver.stats()["success"]:
            raise RuntimeError(self.solver.stats()["return_status"])
        self.E, self.c, self.K, (self.T,) = np.split(self.read(self.w).full(), [n, 2 * n, 3 * n])


def in_turn(players: list[Player], E: np.ndarray, abates: bool) -> None:
    """Best responses, until no region's emissions move."""
    while True:
        before = E.copy()
        for player in players:
            player.reply(E.sum(axis=0) - E[player.members].sum(axis=0), abates)
            E[player.members] = player.E
        if np.abs(E - before).max() < SETTLED:
            return


def lone_players() -> tuple[list[Player], np.ndarray]:
    """With a first guess of their emissions."""
    players = [Player([i], np.full(N, (780 * y[0, i]) ** ETA)) for i in REGIONS]
    return players, (SIGMA * y * L)[:N].T * (np.arange(N) < 26)


def cooperative(players: list[Player]) -> np.ndarray:
    """Warming. The players are at the base run, which gives the Negishi weights."""
    c, K = (np.vstack([getattr(player, name) for player in players]) for name in "cK")
    x = (c / c[:, :1]) ** ETA
    planner = Player(list(REGIONS), (c**ETA * np.sqrt((K / x).sum(axis=0) / (K * x).sum(axis=0))).T)
    planner.reply(np.zeros(N), abates=True)
    return planner.T
