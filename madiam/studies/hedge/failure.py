"""Why a hedge has no answer: the states of the world that have none by themselves, or else the shared policy."""

from collections.abc import Sequence
from functools import partial
from typing import NoReturn

from madiam.errors import InfeasibleError, SolveError
from madiam.record.formatting import listed
from madiam.studies.case import Case
from madiam.studies.diagnosis import naming_the_cause
from madiam.studies.hedge.states import State, states_of

MOST_NAMED = 3
CONFLICT = (
    "Each state of the world has a plan of its own, but no policy was found that serves all of them until the state is "
    "known. An earlier study.learn_year leaves more room."
)


def raise_with_cause(case: Case, states: Sequence[State], error: SolveError) -> NoReturn:
    """`error` is that of the scenario tree. Each state is solved alone, as if it were known from the start."""
    case.progress.stage("The hedge failed. Solving each state of the world alone")
    failing = []
    for i, state in enumerate(states):
        try:
            with naming_the_cause(case, partial(_changes, i)):
                case.solve(state.changes)
        except SolveError as alone:
            failing.append(state)
            if not (isinstance(error, InfeasibleError) and error.figures):  # which give a limit that suits all states
                error = alone
                break
    cause = CONFLICT
    if failing:
        named = str(failing[0]) if len(failing) == 1 else listed([state.name for state in failing], MOST_NAMED)
        cause = f"A hedge needs a plan in every state of the world. It fails in {named}, even with perfect information."
    error.args = (f"{cause} {error}",)
    raise error


def _changes(index: int, case: Case) -> dict[str, float]:
    """A relative state follows the settings that a diagnosis leaves out."""
    return states_of(case)[index].changes
