"""IPOPT as the rest of madiam uses it: silent, with its status always read."""

import signal
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import casadi as ca
import numpy as np

from madiam.control.evaluation import call_in_buffer

DEFAULTS = {
    "print_level": 0,
    "sb": "yes",
    "option_file_name": "",  # a stray ipopt.opt in the working folder must not change an answer
    "bound_relax_factor": 0.0,  # powers and logarithms are undefined just outside their bounds
    "acceptable_iter": 0,  # only full convergence counts
}


@dataclass(frozen=True)
class Iterate:
    """Where IPOPT stopped. It returns numbers even for an infeasible problem, so read `converged` first.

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

    @property
    def converged(self) -> bool:
        return self.status == "Solve_Succeeded"


class Ipopt:
    """One built solver. `nlp` is what `casadi.nlpsol` takes, and `options` are IPOPT's own."""

    def __init__(self, nlp: Any, options: Mapping[str, Any], **casadi_options: Any) -> None:
        quiet = {"print_time": False, "show_eval_warnings": False, "calc_lam_p": False, "no_nlp_grad": True}
        self._solver = ca.nlpsol("nlp", "ipopt", nlp, quiet | casadi_options | {"ipopt": DEFAULTS | dict(options)})

    def __call__(self, **arguments: Any) -> Iterate:
        """Solve, given nlpsol's arguments: x0, p, lbx, ubx, lbg, ubg, lam_x0, lam_g0."""
        started, solver = time.perf_counter(), self._solver
        inputs = [np.full(solver.nnz_in(i), solver.default_in(i)) for i in range(solver.n_in())]
        for name, value in arguments.items():
            inputs[solver.index_in(name)][:] = np.ravel(value)
        with _interrupt_passed_on():
            results, buffer = call_in_buffer(solver, *inputs)  # a plain call's conversions are a tenth of a warm solve
        x, lam_x, lam_g, f = (results[solver.index_out(name)] for name in ("x", "lam_x", "lam_g", "f"))
        stats, seconds = buffer.stats(), time.perf_counter() - started
        return Iterate(x, lam_x, lam_g, f.item(), stats["return_status"], stats["iter_count"], seconds)


@contextmanager
def _interrupt_passed_on() -> Iterator[None]:
    """CasADi turns Ctrl-C into a failed solve, which would then be retried. Raise it again."""
    in_main_thread = threading.current_thread() is threading.main_thread()
    if not in_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    interrupted = False

    def note(*_: object) -> None:
        nonlocal interrupted
        interrupted = True
        raise KeyboardInterrupt

    signal.signal(signal.SIGINT, note)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        if interrupted:
            raise KeyboardInterrupt from None
