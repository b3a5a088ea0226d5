"""IPOPT's options for each kind of starting point, and whether Newton's method is tried from it first.

The options have IPOPT's own names. `mu` is the barrier parameter, and a push moves a start into the bounds' interior.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

FINAL_BARRIER = 1 / 11  # IPOPT's last barrier parameter, over its tolerance
COMMON: dict[str, Any] = {
    "tol": 1e-9,
    "max_iter": 300,
    "nlp_scaling_method": "none",  # the declaration scales its variables
    "mumps_permuting_scaling": 0,
    "mumps_scaling": 0,
    "mumps_pivot_order": 0,
    "mumps_mem_percent": 100,
    "min_refinement_steps": 0,
}


@dataclass(frozen=True)
class Preset:
    """How one attempt starts. Its options take precedence over the model's, and those over `COMMON`."""

    options: Mapping[str, Any]
    newton_first: bool = False  # IPOPT then runs only if Newton's method fails
    corrects_inertia: bool = False  # in Newton's method, which otherwise stops where the inertia is wrong
    at_final_barrier: bool = False  # where the last solve ended, so that only new parameters move the answer
    keeps_barrier: bool = False  # that of a start which has one of its own
    estimates_multipliers: bool = False  # of the guess, if the model asks for that by `warm_start_init_point`


def warm_start(primal: float, dual: float) -> dict[str, Any]:
    """Options to start from a primal-dual point, which is pushed this far from its bounds."""
    pushes = dict.fromkeys(("bound_push", "bound_frac", "slack_bound_push", "slack_bound_frac"), primal)
    pushes["mult_bound_push"] = dual
    return {"warm_start_init_point": "yes"} | {f"warm_start_{name}": push for name, push in pushes.items()}


def _monotone(**options: Any) -> dict[str, Any]:
    """The barrier parameter falls by the rule of Fiacco and McCormick."""
    return {"mu_strategy": "monotone", **options}


UNPUSHED = warm_start(1e-13, 1e-13)
GUESS_PUSH = 1e-3
FROM_ESTIMATED_MULTIPLIERS = warm_start(1e-13, 1e-6) | {
    f"warm_start_slack_bound_{name}": GUESS_PUSH for name in ("push", "frac")
}

# From a guess of the controls
COLD = Preset({}, estimates_multipliers=True)
NO_RESTORATION = Preset({"max_resto_iter": 0, "max_iter": 150}, estimates_multipliers=True)  # if a limit may be unmet
TINY_BARRIER = Preset(_monotone(mu_init=1e-12))  # for years that discounting all but erases
MEDIUM_BARRIER = Preset(_monotone(mu_init=1e-5, bound_push=1e-4))
LARGE_BARRIER = Preset(_monotone(mu_init=1e-2, max_iter=1000, mumps_scaling=77))
SUGGESTED = Preset(UNPUSHED | _monotone(max_iter=80), keeps_barrier=True)  # a plan of the model's, with multipliers

# From an earlier solution. WARM's linear solves go unchecked: the test of convergence is the same, and COLD follows.
WARM = Preset(
    UNPUSHED | _monotone(max_iter=60, fast_step_computation="yes"),
    newton_first=True,
    at_final_barrier=True,
    keeps_barrier=True,
)
WARM_BY_IPOPT = replace(WARM, newton_first=False)
DISTANT = Preset(warm_start(3e-2, 1e-4) | _monotone(mu_init=1e-11, max_iter=60), newton_first=True)  # other bounds bind
PERTURBED = Preset(UNPUSHED | _monotone(mu_init=1e-6, max_iter=150))
FROM_BASELINE = Preset(UNPUSHED | _monotone(mu_init=1e-6))
INTERPOLATED = Preset(  # from a coarser grid or mesh
    warm_start(1e-8, 1e-8) | _monotone(mu_init=1e-9), newton_first=True, corrects_inertia=True, keeps_barrier=True
)
RESCALED = Preset(_monotone(mu_init=1e-4, bound_push=1e-4, bound_frac=1e-4), newton_first=True, keeps_barrier=True)
