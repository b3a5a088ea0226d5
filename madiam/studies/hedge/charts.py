"""A hedge's figures: the paths that branch, and the value of learning."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from madiam.account import main_columns
from madiam.model import Model, roles_of
from madiam.record.charts import Chart, Line, Panel
from madiam.record.formatting import shown_factor, shown_unit, within_sentence
from madiam.studies.hedge.learning import Plan, price_columns
from madiam.studies.hedge.states import State
from madiam.studies.uncertainty import last_shown_year

SEVERITY = np.array([(0, 114, 178), (135, 125, 140), (192, 41, 26)])  # blue, through grey, to red


def charts(model: Model, states: Sequence[State], hedge: Plan, learning: pd.DataFrame) -> list[Chart]:
    names = {state.name: f"{state.name} (chance {100 * state.probability:.3g}%)" for state in states}
    controls, prices = [control.column for control in model.controls], price_columns(model)
    policy = roles_of(model).columns("abatement") or controls[:2]
    branching = tuple(
        Panel(
            model.outputs[name].label,
            shown_unit(model.outputs[name].unit),
            (Line(name, model.outputs[name].label, shown_factor(model.outputs[name].unit), steps=name in controls),),
            table="branches",
            group="state",
            x_max=last_shown_year(model),
            names=names,
            colours=_by_severity(hedge),
        )
        for name in dict.fromkeys(policy + prices + main_columns(model)[:4])
    )

    def bars(title: str, column: str, unit: str) -> Panel:
        return Panel(title, unit, (Line(column, title),), "bars", "learning", "learning")

    gain = ("gain_tn_usd", "Trillion USD") if "gain_tn_usd" in learning else ("gain", "Units of the objective")
    worth = [bars("Gain over this hedge", *gain)]
    worth += [bars(f"Near-term {within_sentence(model.outputs[n].label)}", n, model.outputs[n].unit) for n in prices]
    caption = (
        "Each line is a state of the world, from the mildest (blue) to the most severe (red). The policy is the same "
        "in all until the true one is known, but its consequences are not."
    )
    return [
        Chart(model.title, branching, caption, columns=min(2, len(branching))),
        Chart("When the state of the world is learnt", tuple(worth), columns=len(worth)),
    ]


def _by_severity(hedge: Plan) -> tuple[str, ...]:
    """The most severe state is that of the lowest welfare."""
    losses = [-branch.objective for branch in hedge.branches]
    ranks = np.argsort(np.argsort(losses)) / max(len(losses) - 1, 1)
    channels = [np.interp(ranks, (0, 0.5, 1), channel).round().astype(int) for channel in SEVERITY.T]
    return tuple("#{:02x}{:02x}{:02x}".format(*colour) for colour in zip(*channels, strict=True))
