"""Other guesses of the controls than the model's own: a little off it, or far enough to lie in another basin."""

import numpy as np

from madiam.control.nlp.compiled import Nlp
from madiam.control.nlp.evaluation import evaluate
from madiam.control.nlp.layout import Numbers
from madiam.control.solve.simulation import Simulator, first_break

FAR, REACH = 0.9, 10.0  # of the way to a bound, which counts as no further away than so many times a control's size
SHRINK, MOST_SHRINKINGS = 0.3, 4


def shifted_guess(nlp: Nlp, numbers: Numbers, shares: np.ndarray | float, reach: float = 1.0) -> np.ndarray:
    """The model's guess, moved by a share of the way to each upper bound, or if negative to the lower one."""
    controls = nlp.structure.controls
    guess, scales = nlp.once(Simulator).guessed_controls(numbers), [control.scale for control in controls]
    lower, upper = (bound[nlp.layout.controls] * scales for bound in (numbers.lbx, numbers.ubx))
    is_plain = np.array([control.decode is None for control in controls])  # the others' bounds are in another unit
    room = np.abs(np.where(np.greater(shares, 0), upper, lower) - guess)
    return guess + shares * is_plain * np.minimum(room, reach * np.maximum(np.abs(guess), scales))


def distant_guess(nlp: Nlp, numbers: Numbers, directions: np.ndarray | float) -> np.ndarray:
    """Controls far from the model's guess, but brought nearer while they lead to where its equations do not hold."""
    for shrinkings in range(MOST_SHRINKINGS + 1):
        controls = shifted_guess(nlp, numbers, directions * FAR * SHRINK**shrinkings, REACH)
        w = nlp.once(Simulator).run(numbers, controls)
        f, g = evaluate(nlp.transcription.values, w, numbers.p)
        if np.isfinite(f).all() and not first_break(nlp, numbers, w, g):
            break
    return controls
