"""study=hedge: the best policy while the state of the world is unknown, and the value of learning it."""

import numpy as np
import pandas as pd

from madiam.account import paths_of
from madiam.account.comparison import TODAY
from madiam.config.wording import Wording
from madiam.control.analysis.barrier import unsettled_from
from madiam.errors import InputError, SolveError
from madiam.model import Model, path_of, roles_of
from madiam.record.record import Findings
from madiam.results.result import Result
from madiam.studies.case import Case
from madiam.studies.checks import refuse_changed
from madiam.studies.hedge.charts import charts
from madiam.studies.hedge.failure import raise_with_cause
from madiam.studies.hedge.learning import Plan, informed_plan, known_from, learning, plan, price_columns, timing
from madiam.studies.hedge.opening import opening
from madiam.studies.hedge.states import State, states_of
from madiam.studies.uncertainty import MOST_SPREAD, evidence_of, result_around, run_figures

MOST_EARLIER_YEARS = 20
UNLIKELY_WEIGHS_LESS = (
    "A state counts in the objective only by its probability. So in an unlikely state the years that matter too "
    "little to be solved begin sooner than in a single run. A warning about such years applies to that state's lines "
    "in the figures, and to its rows in branches.csv and states.csv."
)


def hedge(case: Case) -> Result:
    model, study = case.model, case.settings.study
    if model.givens:
        names = " and ".join(f"'{given.name}'" for given in model.givens)
        raise InputError(
            f"study=hedge needs one planner who weighs all consequences. In model={case.settings.model.name} the "
            f"optimiser takes {names} as given, so its plan would hedge no policy, and learning need not help it. Use "
            "study=ensemble for the spread under a given policy, or a DICE model."
        )
    states = states_of(case)
    _refuse_unfit(case)
    first, chosen = model.grid.first_year, known_from(model, study.learn_year)
    earlier = {lead: known_from(model, study.learn_year - lead) for lead in sorted(study.years_earlier)}

    case.progress.stage(f"Solving {model.title} for {len(states)} states of the world")
    try:
        plans, findings = {chosen: plan(case, states, chosen)}, Findings()
    except SolveError as error:
        raise_with_cause(case, states, error)
    for year in sorted({first, *earlier.values(), np.inf} - {chosen}):
        words = f"learning {timing(model, year).lower()}"
        case.progress.stage(f"For comparison: {words}")
        try:
            plans[year] = informed_plan(case, states) if year == first else plan(case, states, year)
        except (SolveError, InputError) as error:
            findings.warnings.append(f"The comparison with {words} has no answer, and is left out. {error}")

    case.progress.stage("Checking the solution")
    ours, shown = plans[chosen], int(np.argmax(plans[chosen].probabilities))
    title = f"hedge, learning {timing(model, chosen).lower()}"
    findings += learning(model, plans, chosen, earlier, study.price_year)
    findings += _tables(model, states, ours, chosen)
    findings.charts = charts(model, states, ours, findings.tables["learning"])
    findings.notes = _notes(case, states, shown, chosen) + _unsure_of_today(model, ours, chosen)
    if any(map(unsettled_from, ours.branches)):
        findings.notes.append(UNLIKELY_WEIGHS_LESS)
    runs = {f"If {state.name}": branch for state, branch in zip(states, ours.branches, strict=True)}
    findings += evidence_of(runs, ours.branches[shown])
    uncertain = Wording(case.schema.folders).named([key for state in states for key in state.changes], most=2)
    findings += opening(model, plans, chosen, findings, study.price_year, uncertain or "the state of the world")
    name = states[shown].name
    result = result_around(case, ours.branches[shown], findings, title, f"If {name}", f"the state '{name}'")
    result.summary["objective"] = ours.objective
    return result


def _refuse_unfit(case: Case) -> None:
    study, years = case.settings.study, case.model.grid.years
    if len(study.years_earlier) > MOST_EARLIER_YEARS:
        raise InputError(
            f"study.years_earlier has {len(study.years_earlier)} items; the limit is {MOST_EARLIER_YEARS}."
        )
    if not price_columns(case.model):
        refuse_changed(case, ["study.price_year"], "has no effect for a model with no role carbon_price or social_cost")
    elif not years[0] <= study.price_year <= years[-1]:
        raise InputError(f"study.price_year is {study.price_year:g}; it must be from {years[0]:g} to {years[-1]:g}.")


def _tables(model: Model, states: list[State], ours: Plan, chosen: float) -> Findings:
    keys, rows, paths = dict.fromkeys(key for state in states for key in state.changes), [], []
    for state, branch in zip(states, ours.branches, strict=True):
        row = {"state": state.name, "probability": state.probability} | {key: branch.values[key] for key in keys}
        rows.append(row | run_figures(branch, roles_of(model).columns("warming")).figures)
        paths.append(paths_of(branch))
        paths[-1].insert(0, "state", state.name)

    shared = model.grid.intervals_before(chosen)
    common = {"year": model.grid.years} | {control.column: ours.expected(control.column) for control in model.controls}
    common |= {price: ours.expected_price(price) for price in price_columns(model)}
    findings = Findings()
    findings.add_table("states", pd.DataFrame(rows), "The states of the world, and how the hedge fares in each")
    if shared:
        findings.add_table("policy", pd.DataFrame(common).head(shared), "The hedging policy, until the state is known")
    findings.add_table("branches", pd.concat(paths, ignore_index=True), "The paths in each state")
    return findings


def _unsure_of_today(model: Model, ours: Plan, chosen: float) -> list[str]:
    years = model.grid.years
    if not (roles_of(model).warming and years[0] < TODAY < min(chosen, years[-1])):
        return []
    now = [np.interp(TODAY, years, path_of(branch, "warming")) for branch in ours.branches]
    note = (
        f"The states differ already in the warming of {TODAY}, from {min(now):.2f} to {max(now):.2f} °C. None is "
        "fitted to the observed warming, and the hedge learns nothing from it."
    )
    return [note] if np.ptp(now) > MOST_SPREAD else []


def _notes(case: Case, states: list[State], shown: int, chosen: float) -> list[str]:
    study, model = case.settings.study, case.model
    state = states[shown]
    is_tied = sum(other.probability == state.probability for other in states) > 1
    which = "the first of several that are equally likely" if is_tied else "the likeliest"
    notes = [
        f"The objective is the expected value over {len(states)} states of the world. The peaks and paths.csv are "
        f"those of {which}, {state}. See branches.csv for all."
    ]
    if "study.states" not in case.settings.changed:
        notes.append("The states and their probabilities are illustrative. Give your own as study.states.")
    if chosen != study.learn_year:
        notes.append(
            f"Controls change only on the time grid, so learning in {study.learn_year:g} means: "
            f"{timing(model, chosen).lower()}."
        )
    if price_columns(model) and study.price_year >= chosen:
        notes.append(f"The state is known by {study.price_year:g}, so the near-term price is a mean over the states.")
    return notes
