"""study=ensemble: the model under many draws of its uncertain parameters."""

from collections.abc import Mapping, Sequence

import numpy as np

from madiam.account import main_columns
from madiam.account.checks import evidence_findings
from madiam.control.analysis.evidence import examine
from madiam.control.problem import Solution
from madiam.errors import InfeasibleError, InputError, SolveError
from madiam.instruments import policies
from madiam.model import roles_of
from madiam.record.record import Column, Findings
from madiam.results.result import Result
from madiam.studies.case import Case
from madiam.studies.checks import as_columns, refuse_changed
from madiam.studies.ensemble import chances, earlier, flagged, indices, statistics
from madiam.studies.ensemble.chances import Event
from madiam.studies.ensemble.charts import charts
from madiam.studies.ensemble.draw import Runner
from madiam.studies.ensemble.execution import discard_journal, execution_of
from madiam.studies.ensemble.inputs import Inputs
from madiam.studies.ensemble.opening import opening, policy_results
from madiam.studies.ensemble.outcomes import Outcomes
from madiam.studies.ensemble.sampling import sample
from madiam.studies.ensemble.today import unsure_of_today
from madiam.studies.simulate import simulate
from madiam.studies.uncertainty import PEAK, PEAK_THIS_CENTURY, given, last_counted_year, result_around

MOST_RUNS = 2_000_000
OF_THE_FILE = ("study.file", "study.select", "study.column", "study.unit")
HEADLINE_LEVEL = 2.0  # K


def ensemble(case: Case) -> Result:
    _refuse_unused(case)
    with execution_of(case) as execution:
        (inputs, values, findings), columns = _draws(case), _fan_columns(case)
        execution.connect()
        case.progress.stage(f"Solving {case.model.title} at its central values")
        controls, policy_warnings = _fixed_policy(case)
        runner = Runner(case, inputs.keys, columns, controls)
        findings += Findings(warnings=policy_warnings) + _choose_baselines(runner)
        outcomes = Outcomes(runner, values, inputs.most_draws(case))
        execution.resume(inputs.digest(values), runner.central.objective, earlier.EarlierDraws(runner, outcomes))
        execution.complete(runner, outcomes, "Runs" if case.settings.study.sobol_indices else "Draws")
    _refuse_empty(case, outcomes)
    return _result(runner, outcomes, inputs, findings)


def _refuse_unused(case: Case) -> None:
    study = case.settings.study
    if study.policy != "fixed":
        refuse_changed(case, [*OF_THE_FILE, "study.controls"], "has no effect without study.policy=fixed")
    if study.file is None:
        refuse_changed(case, OF_THE_FILE, "has no effect without study.file")
    if not roles_of(case.model).warming:
        refuse_changed(case, ["study.warming_levels"], "has no effect for a model with no role warming")


def _fan_columns(case: Case) -> list[str]:
    model, names = case.model, given(case, "columns")
    if names is None:
        names = main_columns(model)[:4] + roles_of(model).columns("abatement", "social_cost")
    return as_columns(model, names)


def _draws(case: Case) -> tuple[Inputs, np.ndarray, Findings]:
    """What is drawn, and the parameters of every run. An earlier release's ensemble goes on with its own."""
    inputs = Inputs.of(case)
    values, begun = _values(case, inputs), earlier.digest_in_folder(case)
    if begun not in (None, inputs.digest(values)) and not inputs.table:
        general = Inputs.of(case, own_sets=False)
        if general.digest(former := _values(case, general)) == begun:
            note = "An earlier release began this ensemble, so it goes on with that release's default distributions."
            return general, former, Findings(notes=[note])
    return inputs, values, Findings()


def _values(case: Case, inputs: Inputs) -> np.ndarray:
    study = case.settings.study
    if not study.sobol_indices:
        return inputs.sample(inputs.most_draws(case), study.sampling, study.seed)
    indices.refuse_unfit(study.samples, inputs)
    if (runs := study.samples * (len(inputs.keys) + 2)) > MOST_RUNS:
        raise InputError(f"These Sobol indices take {runs:,} runs; the limit is {MOST_RUNS:,}.")
    return indices.design(*sample(inputs.distributions, study.samples, study.sampling, study.seed))


def _fixed_policy(case: Case) -> tuple[dict[str, np.ndarray] | None, list[str]]:
    """The controls that every draw follows, if any, and the warnings of the solve that found them."""
    study, model = case.settings.study, case.model
    if study.policy != "fixed":
        return None, []
    if study.file is None and study.controls is None:
        optimum = case.solve()
        warnings = evidence_findings(optimum, examine(optimum)).warnings
        return optimum.controls, [f"The policy that every draw follows: {text}" for text in warnings]
    paths = simulate(case).paths
    return {c.column: paths[c.column].to_numpy()[: model.grid.intervals] for c in model.controls}, []


def _choose_baselines(runner: Runner) -> Findings:
    """Set whether the draws are compared with their baselines, and say why not."""
    wanted, turned_on = runner.case.settings.study.baselines, policies(runner.central)
    if wanted and not turned_on:
        raise InputError("study.baselines has no effect: this run has no policy, so it is its own baseline.")
    if wanted is False or not turned_on:
        return Findings()
    if (
        wanted is None
        and runner.controls is None
        and not any(one.parameters and not one.is_control for one in turned_on)
    ):
        note = (
            "A policy that is optimised for each draw always pays. study.baselines=true shows what it avoids and costs."
        )
        return Findings(notes=[note])
    try:
        runner.compares = runner.central_baseline is not None
    except (SolveError, InputError) as error:
        return Findings(warnings=[f"No draw is compared with its baseline: the central run's has no answer. {error}"])
    return Findings()


def _refuse_empty(case: Case, outcomes: Outcomes) -> None:
    if outcomes.solved[: outcomes.count].any():
        return
    discard_journal(case)
    error = InfeasibleError if outcomes.having("infeasible")[: outcomes.count].all() else SolveError
    raise error(f"None of the {outcomes.count} draws has an answer. The first: {outcomes.messages[0]}")


def _result(runner: Runner, outcomes: Outcomes, inputs: Inputs, remarks: Findings) -> Result:
    case, labels = runner.case, runner.central_figures.labels
    study, model, roles = case.settings.study, case.model, roles_of(case.model)
    peaks = outcomes.among([PEAK_THIS_CENTURY, PEAK, *(f"peak_{name}" for name in roles.columns("warming"))])
    prices = outcomes.among(roles.price_figures(outcomes.names))
    of_policy = policy_results(outcomes) if runner.compares else []
    main = [*of_policy, *peaks, *prices] or ["objective"]
    passing = {
        level: chances.passing(outcomes, level, last_counted_year(model)) for level in sorted({*study.warming_levels})
    }
    pays = chances.paying(outcomes, model.grid.years[-1].item()) if runner.compares else []

    leading = [*of_policy, *([] if pays else peaks[:1])] if of_policy else [*peaks[:2], *prices] or main
    headline = passing[min(passing, key=lambda level: abs(level - HEADLINE_LEVEL))]
    findings = opening(runner, outcomes, leading, next(iter(headline.values()), None), pays)
    findings += statistics.summaries(outcomes, labels, main)
    findings += chances.exceedance(outcomes, passing) + chances.gains(outcomes, pays)
    if study.sobol_indices:
        findings += indices.indices(outcomes, study.seed)
    events = [*(event for periods in passing.values() for event in periods.values()), *pays]
    findings += inputs.findings(case) + findings_of_draws(outcomes, runner.central, labels, main, events) + remarks
    findings.charts = charts(runner, of_policy, [*peaks[:1], *prices] or main[-1:], findings)
    findings.notes = _notes(runner, inputs, outcomes.count) + findings.notes
    title = "ensemble" if runner.controls is None else "ensemble, fixed policy"
    return result_around(case, runner.central, findings, title, "Central run", "the central run")


def findings_of_draws(
    outcomes: Outcomes, central: Solution, labels: Mapping[str, Column], main: Sequence[str], events: Sequence[Event]
) -> Findings:
    """The draws, their fans, and each reason to distrust the statistics of the results `main` and of `events`."""
    findings = flagged.tally(outcomes) + flagged.with_and_without(outcomes, labels, main, events)
    findings += statistics.coverage(outcomes) + statistics.fans(outcomes) + flagged.unsettled(outcomes)
    if warming := roles_of(central.problem.model).warming:
        findings += unsure_of_today(outcomes, warming, central[warming.column])
    return findings


def _notes(runner: Runner, inputs: Inputs, count: int) -> list[str]:
    study = runner.case.settings.study
    if runner.controls is None:
        policy = "Each draw is optimised as if its values were known from the start (unlike in study=hedge)."
    else:
        policy = "Every draw follows the same controls, whatever limits they then break."
        policy += (
            " Its baseline is optimised for its own values, which counts against the policy." if runner.compares else ""
        )
    errors = "Percentiles are the spread of outcomes, not confidence limits. Sampling errors are one standard error."
    if study.sampling != "random" and not inputs.table:
        errors += " They are those of independent draws; these stratified ones usually do better."
    notes = [f"distributions.csv has the source of each drawn parameter. {policy}", errors]
    if inputs.table and count < (rows := len(inputs.table.values)):
        notes.append(
            f"These are {count} of the table's {rows} rows, picked at random. For all, set study.samples={rows}."
        )
    return [*notes, "The objective, the peaks and paths.csv are those of the central run, at the settings' own values."]
