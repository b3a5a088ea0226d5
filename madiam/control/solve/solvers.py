"""The interface to IPOPT, a primal-dual interior-point method with a filter line search.

`Iterate` is a primal-dual point, `Ipopt` one built solver, and `Solvers` runs it on the scaled NLP with a preset.
"""

import time
from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import inf
from time import monotonic
from typing import Any

import casadi as ca
import numpy as np

from madiam.clock import is_up, stop_if_up
from madiam.control.nlp.compiled import Nlp
from madiam.control.nlp.evaluation import Call
from madiam.control.nlp.layout import Numbers
from madiam.control.nlp.reduction import reduction
from madiam.control.nlp.scaling import Scaler, Scaling
from madiam.control.nlp.transcription import Transcription
from madiam.control.solve.kkt import KktMatrix
from madiam.control.solve.presets import COMMON, FINAL_BARRIER, UNPUSHED, Preset
from madiam.signals import signals_passed_on

DEFAULTS = {
    "print_level": 0,
    "sb": "yes",
    "option_file_name": "",  # a stray ipopt.opt in the working folder must not change an answer
    "bound_relax_factor": 0.0,  # powers and logarithms are undefined just outside their bounds
    "acceptable_iter": 0,  # only full convergence counts
}
CONVERGED = "Solve_Succeeded"
CLEAR_GAIN = 1e-7  # in the scaled objective
UNWATCHED_WORK = 1e5  # iterations times variables: so short a solve need not look at the clock


@dataclass(frozen=True)
class Iterate:
    """The primal-dual point at which a solver stopped. It has numbers even for an infeasible problem: read `converged`.

    The multipliers have CasADi's sign: the gradient of f + lam_g' g + lam_x' x is zero.
    """

    x: np.ndarray
    lam_x: np.ndarray
    lam_g: np.ndarray
    f: float
    status: str
    iterations: int
    seconds: float
    is_distant: bool = False  # as a start: it solves quite other parameters, so other bounds may bind
    is_only_start: bool = False  # as a start: if it leads nowhere, the solve tries the guess and then fails
    scaling: Scaling | None = None  # the units in which it was solved
    # Whether the last step's KKT matrix needed no inertia correction, so that the second-order condition holds.
    has_correct_inertia: bool = False
    method: str = "IPOPT"
    barrier: float | None = None  # a barrier parameter far below the usual, which solves that start from here keep
    kkt_matrix: KktMatrix | None = None  # of Newton's last step; it gives this answer's sensitivity to any change

    @property
    def converged(self) -> bool:
        return self.status == CONVERGED


def objective_noise(f: float, scaling: Scaling | None) -> float:
    """The change in an objective that is too small for a solver to tell."""
    return CLEAR_GAIN * (scaling.objective if scaling else 1) + 1e-12 * abs(f)


class _Watch(ca.Callback):
    """IPOPT's iteration callback, which ends the solve when the time is up."""

    def __init__(self) -> None:
        super().__init__()
        self.started, self.iterations = 0.0, 0
        self.construct("watch", {})

    def get_n_in(self) -> int:
        return ca.nlpsol_n_out()

    def get_sparsity_in(self, _: int) -> ca.Sparsity:
        return ca.Sparsity(0, 0)

    def has_eval_buffer(self) -> bool:
        return True

    def eval_buffer(self, _: Any, results: Any) -> int:
        self.iterations += 1
        results[0].cast("d")[0] = float(is_up(f"still solving, at iteration {self.iterations}", self.started))
        return 0


class Ipopt:
    """One built solver. `nlp` is what `casadi.nlpsol` takes, and `options` are IPOPT's own."""

    def __init__(self, nlp: Any, options: Mapping[str, Any], **casadi_options: Any) -> None:
        quiet = {"print_time": False, "show_eval_warnings": False, "calc_lam_p": False, "no_nlp_grad": True}
        self._watch = _Watch()
        if options.get("max_iter", inf) * nlp["x"].numel() > UNWATCHED_WORK:
            casadi_options["iteration_callback"] = self._watch
        self._solver = ca.nlpsol("nlp", "ipopt", nlp, quiet | casadi_options | {"ipopt": DEFAULTS | dict(options)})

    def __call__(self, **arguments: Any) -> Iterate:
        """Solve, given nlpsol's arguments: x0, p, lbx, ubx, lbg, ubg, lam_x0, lam_g0."""
        started, solver = time.perf_counter(), self._solver
        inputs = [np.full(solver.nnz_in(i), solver.default_in(i)) for i in range(solver.n_in())]
        for name, value in arguments.items():
            inputs[solver.index_in(name)][:] = np.ravel(value)
        self._watch.started, self._watch.iterations = monotonic(), 0
        stop_if_up()
        (call := Call(solver)).take(inputs)  # a plain call's conversions are a tenth of a warm solve
        with signals_passed_on():
            results = call.run()
        x, lam_x, lam_g, f = (results[solver.index_out(name)] for name in ("x", "lam_x", "lam_g", "f"))
        stats, seconds = call.buffer.stats(), time.perf_counter() - started
        stop_if_up()
        added = stats.get("iterations", {}).get("regularization_size", [])
        found = Iterate(x, lam_x, lam_g, f.item(), stats["return_status"], stats["iter_count"], seconds)
        return replace(found, has_correct_inertia=len(added) > 2 and not added[-1])


class Solvers:
    """IPOPT for one NLP. A solver is built for each set of options, on first use."""

    def __init__(self, nlp: Nlp) -> None:
        self._nlp, self._scaler = nlp, nlp.once(Scaler)
        self._built: dict[tuple[Transcription, str], Ipopt] = {}

    def solve(
        self,
        preset: Preset,
        preferred: Mapping[str, Any],
        numbers: Numbers,
        start: Iterate | np.ndarray,
        scaling: Scaling,
    ) -> Iterate:
        """From an earlier iterate or a first guess, above the fence. The preset's options replace `preferred` ones."""
        options: dict[str, Any] = COMMON | dict(preferred) | dict(preset.options)
        if preset.at_final_barrier:
            options["mu_init"] = FINAL_BARRIER * options["tol"]
        barrier = start.barrier if isinstance(start, Iterate) else None
        if barrier and preset.keeps_barrier:
            options |= UNPUSHED | {"mu_init": barrier}
        # The rows of what is taken as given bind nobody, and would only tie independent blocks of the matrix together.
        given, rows = self._nlp.layout.givens[1], np.ones(numbers.lbg.size, bool)
        rows[given] = np.isfinite(numbers.lbg[given]).any()
        if not rows.all() and (reduced := reduction(self._nlp, numbers)):
            own = rows.copy()
            own[reduced.rows] = False
            fixed = numbers.with_fixed(reduced.columns, start.x if isinstance(start, Iterate) else start)
            found = self._run(reduced.transcription, own, options, fixed, start, scaling)
            if (x := reduced.completed(found.x, numbers, self._scaler.factors(numbers, scaling)[1])) is not None:
                return replace(found, x=x, barrier=barrier)
            # What was left out does limit the controls, by a safeguard or by having no solution.
        return replace(self._run(self._nlp.transcription, rows, options, numbers, start, scaling), barrier=barrier)

    def _run(
        self,
        functions: Transcription,
        rows: np.ndarray,
        options: dict[str, Any],
        numbers: Numbers,
        start: Iterate | np.ndarray,
        scaling: Scaling,
    ) -> Iterate:
        is_scaled = self._nlp.structure.discount is not None or not scaling.is_plain
        if (key := (functions, repr([is_scaled, rows.all(), *sorted(options.items())]))) not in self._built:
            whole = _scaled(functions) if is_scaled else (functions.nlp, functions.derivatives)
            nlp, derivatives = whole if rows.all() else _with_rows(*whole, np.flatnonzero(rows).tolist())
            self._built[key] = Ipopt(nlp, options, **derivatives)
        (s, r), k = self._scaler.factors(numbers, scaling), 1 / scaling.objective  # of variables, rows and objective
        if isinstance(start, Iterate):
            point = {"x0": s * start.x, "lam_x0": k * start.lam_x / s, "lam_g0": (k * start.lam_g / r)[rows]}
        else:
            point = {"x0": s * start}
        p = np.r_[numbers.p, s, r, k] if is_scaled else numbers.p
        lbg, ubg, lam_g = (r * numbers.lbg)[rows], (r * numbers.ubg)[rows], np.zeros(rows.size)
        found = self._built[key](p=p, lbx=s * numbers.fence, ubx=s * numbers.ubx, lbg=lbg, ubg=ubg, **point)
        lam_g[rows] = found.lam_g
        x = np.clip(found.x / s, numbers.fence, numbers.ubx)  # against rounding in the division
        return replace(found, x=x, lam_x=s * found.lam_x / k, lam_g=r * lam_g / k, f=found.f / k, scaling=scaling)


def _scaled(plain: Transcription) -> tuple[dict[str, ca.MX], dict[str, ca.Function]]:
    """The NLP and its derivatives in the solver's units. The scale factors follow its constants."""
    sizes = [*(plain.nlp[name].numel() for name in "pxg"), 1]
    x, q = ca.MX.sym("x", sizes[1]), ca.MX.sym("q", sum(sizes))
    p, s, r, k = ca.vertsplit(q, np.cumsum([0, *sizes]).tolist())
    sigma, lam = ca.MX.sym("sigma"), ca.MX.sym("lam", sizes[2])
    gradient, jacobian = (plain.derivatives[name](x / s, p)[1] for name in ("grad_f", "jac_g"))
    hessian, stretch = plain.hessian(x / s, p, k * sigma, r * lam), ca.diag(1 / s)
    return {"x": x, "p": q, "f": k * plain.objective(x / s, p), "g": r * plain.rows(x / s, p)}, {
        "grad_f": ca.Function("gradient", [x, q], [ca.MX(), k * gradient / s]),
        "jac_g": ca.Function("jacobian", [x, q], [ca.MX(), ca.diag(r) @ jacobian @ stretch]),
        "hess_lag": ca.Function("hessian", [x, q, sigma, lam], [stretch @ hessian @ stretch]),
    }


def _with_rows(
    nlp: dict[str, ca.MX], derivatives: dict[str, ca.Function], rows: list[int]
) -> tuple[dict[str, ca.MX], dict[str, ca.Function]]:
    """The NLP and its derivatives with these rows alone."""
    x, p, sigma, lam = nlp["x"], nlp["p"], ca.MX.sym("sigma"), ca.MX.sym("lam", len(rows))
    jacobian, every = derivatives["jac_g"](x, p)[1], ca.MX.zeros(nlp["g"].numel())
    every[rows] = lam
    return nlp | {"g": nlp["g"][rows]}, derivatives | {
        "jac_g": ca.Function("jacobian", [x, p], [ca.MX(), jacobian[rows, :]]),
        "hess_lag": ca.Function("hessian", [x, p, sigma, lam], [derivatives["hess_lag"](x, p, sigma, every)]),
    }
