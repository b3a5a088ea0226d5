"""What a hedge opens with: its near-term price beside that with perfect information, and the value of learning."""

from collections.abc import Mapping

import numpy as np

from madiam.account.answer import difference
from madiam.model import Model
from madiam.record.formatting import alike, within_sentence
from madiam.record.record import Findings, KeyFigure
from madiam.studies.hedge.learning import Plan, price_columns
from madiam.studies.uncertainty import PEAK, peak_figures
from madiam.studies.wording import in_words, is_capped

HEADINGS = ("With perfect information", "Under uncertainty", "Change")
SAME_PRICE = 1e-4  # relative
AT_CAP = (
    "In {:g} abatement is at the model's cap, so that price is the cost of the cap, and shows nothing of the "
    "uncertainty. Look at the social cost of carbon, or another year (study.price_year)."
)
NOT_CHOSEN = (
    "The price of {:g} is no hedge: a tax or the scenario sets it, or the states do not bear on it. The value of "
    "information may then come from saving alone. To hedge the price, leave the planner free to choose it."
)


def opening(
    model: Model, plans: Mapping[float, Plan], chosen: float, found: Findings, price_year: float, uncertain: str
) -> Findings:
    """`plans` are by the year of learning, `found` has their figures, and `uncertain` names what is learnt."""
    figures, hedge, informed = found.figures, plans[chosen], plans.get(model.grid.first_year)
    known = {np.inf: "never known", model.grid.first_year: "known from the start"}.get(chosen)
    given = f"With {uncertain} {known or f'unknown until {chosen:g}'}"
    answer, rows, warnings = [], [], []
    for price in price_columns(model):
        label, unit = model.outputs[price].label, model.outputs[price].unit
        ours, theirs = figures[f"near_term_{price}"] or 0.0, figures.get(f"informed_{price}")
        subject, price_in_words = f"{within_sentence(label)} in {price_year:g}", in_words(model, ours, unit)
        if all(is_capped(branch, price_year) for branch in hedge.branches):
            answer.append(f"{given}, the {subject} is {price_in_words}, but only since abatement is at its cap.")
            warnings.append(AT_CAP.format(price_year))
        elif informed and _is_same_in_all(informed, price, price_year):
            answer.append(f"{given}, the {subject} is {price_in_words}, as in each state with perfect information.")
            warnings.append(NOT_CHOSEN.format(price_year))
        else:
            against = theirs and f", against a mean of {alike([theirs, ours], unit)[0]} with perfect information"
            answer.append(f"{given}, the optimal {subject} is {price_in_words}{against or ''}.")
        change = f"{ours / theirs - 1:+z.1%}" if theirs else None
        rows.append(KeyFigure(f"{label} in {price_year:g}", unit, ours, theirs, change))
    if not answer:
        against = f", against {informed.objective:.6g} with perfect information" if informed else ""
        answer.append(f"{given}, the expected objective is {hedge.objective:.6g}{against}.")
        rows.append(KeyFigure("Expected objective", "", hedge.objective, informed.objective if informed else None))
    if column := peak_figures(hedge.branches[0]).labels.get(PEAK):
        ours, theirs = _expected_peak(hedge), _expected_peak(informed) if informed else None
        change = None if theirs is None else difference(ours, theirs)
        rows.append(KeyFigure(f"{column.label}, expected", "K", ours, theirs, change))
    suffix = "_tn_usd" if "value_of_perfect_information_tn_usd" in figures else ""
    others = [name for name in figures if name.startswith("near_term_")][len(price_columns(model)) :]
    for name in (*others, f"value_of_perfect_information{suffix}", f"value_of_learning{suffix}"):
        if name in figures:
            rows.append(KeyFigure(found.labels[name].label, found.labels[name].unit, figures[name]))
    if suffix:
        money = in_words(model, figures["value_of_perfect_information_tn_usd"] or 0.0, "trillion USD")
        answer.append(f"To know the state from the start would be worth {money}, paid in {model.grid.first_year:g}.")
    return Findings(answer=answer, key_figures=rows, key_headings=HEADINGS, warnings=warnings)


def _is_same_in_all(informed: Plan, price: str, year: float) -> bool:
    prices = [branch.at(price, year) for branch in informed.branches]
    return len(prices) > 1 and np.ptp(prices) <= SAME_PRICE * abs(max(prices))


def _expected_peak(plan: Plan) -> float:
    return float(plan.probabilities @ np.array([peak_figures(branch).figures[PEAK] for branch in plan.branches]))
