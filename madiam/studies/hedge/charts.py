"""A hedge's figures: the paths that branch, and the value of learning."""

import pandas as pd

from madiam.account import main_columns
from madiam.model import Model, roles_of
from madiam.record.charts import Chart, Line, Panel
from madiam.record.formatting import shown_factor, shown_unit, within_sentence
from madiam.studies.hedge.learning import price_columns
from madiam.studies.uncertainty import last_shown_year


def charts(model: Model, learning: pd.DataFrame, title: str) -> list[Chart]:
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
        )
        for name in dict.fromkeys(policy + prices + main_columns(model)[:4])
    )

    def bars(title: str, column: str, unit: str) -> Panel:
        return Panel(title, unit, (Line(column, title),), "bars", "learning", "learning")

    gain = ("gain_tn_usd", "Trillion USD") if "gain_tn_usd" in learning else ("gain", "Units of the objective")
    worth = [bars("Gain over this hedge", *gain)]
    worth += [bars(f"Near-term {within_sentence(model.outputs[n].label)}", n, model.outputs[n].unit) for n in prices]
    caption = "The controls are the same in every state until it is known. Their consequences are not."
    return [
        Chart(f"{model.title}: {title}", branching, caption, columns=min(2, len(branching))),
        Chart("When the state of the world is learnt", tuple(worth), columns=len(worth)),
    ]
