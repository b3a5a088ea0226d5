"""study=ensemble: the model under many draws of its uncertain parameters."""

from collections.abc import Callable
from contextlib import ExitStack, closing
from hashlib import sha256
from itertools import islice
from typing import Any

import numpy as np

from madiam.account import main_columns
from madiam.account.checks import evidence_findings
from madiam.control.analysis.evidence import examine
from madiam.errors import InfeasibleError, InputError, SolveError
from madiam.model import roles_of
from madiam.record.record import Column, Findings
from madiam.results.result import Result
from madiam.studies import JOURNAL
from madiam.studies.case import Case
from madiam.studies.checks import as_columns, refuse_changed
from madiam.studies.command import as_override, for_the_shell
from madiam.studies.ensemble import cluster, earlier, engines, indices, journal, statistics
from madiam.studies.ensemble.charts import charts
from madiam.studies.ensemble.distributions import Distribution, correlations_of, distributions_of
from madiam.studies.ensemble.draw import Draw, Runner
from madiam.studies.ensemble.outcomes import Outcomes
from madiam.studies.ensemble.sampling import sample
from madiam.studies.ensemble.today import unsure_of_today
from madiam.studies.simulate import simulate
from madiam.studies.uncertainty import given, result_around

MOST_RUNS = 2_000_000
OF_THE_FILE = ("study.file", "study.select", "study.column", "study.unit")


def ensemble(case: Case) -> Result:
    study = case.settings.study
    _refuse_unused(case)
    with ExitStack() as stack:
        pool = None
        if study.scheduler is None and 1 < (workers := _workers(case)) <= study.samples:
            pool = stack.enter_context(closing(engines.Pool(workers)))  # it starts while SciPy loads here
        distributions, columns = distributions_of(case), _fan_columns(case)
        values = _values(case, distributions)
        client = None if study.scheduler is None else stack.enter_context(cluster.connected(study.scheduler))
        case.progress.stage(f"Solving {case.model.title} at its central values")
        controls, policy_warnings = _fixed_policy(case)
        runner = Runner(case, [law.key for law in distributions], columns, controls)
        outcomes = Outcomes(runner, values, study.samples)
        write: Callable[[Draw], None] | None = None
        if case.folder is not None:
            # Twelve digits, because another machine may differ in the last bit of a quantile.
            digest = sha256(" ".join(f"{value:.12g}" for value in values[:100].flat).encode()).hexdigest()
            header = journal.header(case.settings.to_dict(), digest, runner.central.objective)
            take = earlier.EarlierDraws(runner, outcomes)
            opened = journal.journal(case.folder / JOURNAL, header, earlier.unstated(case), take, case.progress.stage)
            write = stack.enter_context(opened)

        def save(record: Draw) -> None:
            if write:
                write(record)
            outcomes.take(record)

        _run(case, runner, outcomes, client, pool, save)
    _refuse_empty(case, outcomes)
    return _result(case, runner, outcomes, distributions, policy_warnings)


def _refuse_unused(case: Case) -> None:
    study = case.settings.study
    if study.policy != "fixed":
        refuse_changed(case, [*OF_THE_FILE, "study.controls"], "has no effect without study.policy=fixed")
    if study.file is None:
        refuse_changed(case, OF_THE_FILE, "has no effect without study.file")
    if study.scheduler is None:
        refuse_changed(case, ["study.worker_wait"], "has no effect without study.scheduler")
    else:
        refuse_changed(case, ["study.workers"], "has no effect with study.scheduler, whose workers are all used")
    if not roles_of(case.model).warming:
        refuse_changed(case, ["study.warming_levels"], "has no effect for a model with no role warming")


def _workers(case: Case) -> int:
    return case.settings.study.workers or engines.default_workers()


def _fan_columns(case: Case) -> list[str]:
    model, names = case.model, given(case, "columns")
    if names is None:
        names = main_columns(model)[:4] + roles_of(model).columns("abatement", "social_cost")
    return as_columns(model, names)


def _values(case: Case, distributions: list[Distribution]) -> np.ndarray:
    """The parameters of every run."""
    study = case.settings.study
    correlations = correlations_of(case, [law.key for law in distributions])
    if study.sobol_indices:
        indices.refuse_unfit(study.samples, correlations is not None)
        if (runs := study.samples * (len(distributions) + 2)) > MOST_RUNS:
            raise InputError(f"These Sobol indices take {runs:,} runs; the limit is {MOST_RUNS:,}.")
    draws, others = sample(distributions, study.samples, study.sampling, study.seed, correlations)
    return indices.design(draws, others) if study.sobol_indices else draws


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


def _run(
    case: Case, runner: Runner, outcomes: Outcomes, client: Any, pool: engines.Pool | None, save: Callable[[Draw], None]
) -> None:
    study, total, left = case.settings.study, len(outcomes.values), int(outcomes.having("waiting").sum())
    if left < total:
        case.progress.stage(f"Resuming: {total - left} of {total} runs are done")
    if client is None:
        workers = min(_workers(case), left)
        case.progress.stage(f"Starting {workers} workers" if workers > 1 else "Starting the draws")
        records = engines.run_here(runner, outcomes.tasks(), workers, pool)
    else:
        case.progress.stage(f"Waiting for the workers at {study.scheduler}")
        records = cluster.run_on_cluster(client, runner, outcomes.tasks(), study.worker_wait)
    try:
        with closing(records):
            for record in islice(records, 1):  # the wait for the first says nothing of the time left
                save(record)
                left -= 1
            for record in case.progress.track(records, total, "Runs" if study.sobol_indices else "Draws", total - left):
                save(record)
    except KeyboardInterrupt:
        if case.folder is not None:
            folder = for_the_shell([f"hydra.run.dir={as_override(str(case.folder))}"])
            setting = "the same hydra.sweep.dir" if case.in_sweep else folder
            case.progress.stage(f"Finished draws are saved. To resume, repeat the command with {setting}")
        raise


def _refuse_empty(case: Case, outcomes: Outcomes) -> None:
    if outcomes.solved[: outcomes.count].any():
        return
    if case.folder is not None:
        (case.folder / JOURNAL).unlink()  # nothing is left to resume, and the record of failure takes its place
    error = InfeasibleError if outcomes.having("infeasible")[: outcomes.count].all() else SolveError
    raise error(f"None of the {outcomes.count} draws has an answer. The first: {outcomes.messages[0]}")


def _result(
    case: Case, runner: Runner, outcomes: Outcomes, distributions: list[Distribution], policy_warnings: list[str]
) -> Result:
    study, model = case.settings.study, case.model
    labels = {name: Column(name, "") for name in outcomes.names} | {"objective": Column("Objective", "")}
    labels |= {
        f"peak_{n}": Column(f"{model.outputs[n].label} at its peak", model.outputs[n].unit) for n in runner.peaked
    }
    roles = roles_of(model)
    peak = {f"peak_{name}": Column("Peak warming", model.outputs[name].unit) for name in roles.columns("warming")}
    labels |= peak | model.figures(runner.central).labels
    main = [*peak, *roles.price_figures(outcomes.names)]
    main = [name for name in main if outcomes.of_draws(name).size] or ["objective"]

    findings = statistics.summaries(outcomes, labels, main)
    if roles.warming:
        findings += statistics.chances(outcomes, roles.warming, study.warming_levels)
    if study.sobol_indices:
        findings += indices.indices(outcomes, study.seed)
    findings += statistics.inputs(distributions, {key: case.schema.entry(key).unit for key in outcomes.keys})
    findings += statistics.tally(outcomes) + statistics.coverage(outcomes) + statistics.fans(outcomes)
    findings += statistics.unsettled(outcomes) + Findings(warnings=policy_warnings)
    if roles.warming:
        findings += unsure_of_today(outcomes, roles.warming, runner.central[roles.warming.column])
    fanned = [name for name in outcomes.columns if f"{name}_mean" in findings.tables["fans"]]
    findings.charts = charts(model, fanned, main, labels, findings)
    findings.answer = statistics.opening(outcomes, labels, main, runner.controls is not None)
    findings.notes = _notes(case, outcomes) + findings.notes
    title = "ensemble" if runner.controls is None else "ensemble, fixed policy"
    return result_around(case, runner.central, findings, title, "Central run")


def _notes(case: Case, outcomes: Outcomes) -> list[str]:
    study = case.settings.study
    policy = {
        "optimise": "Each draw is optimised as if its values were known from the start; study=hedge drops that.",
        "fixed": "Every draw follows the same controls, whatever limits they then break.",
    }
    errors = (
        ""
        if study.sampling == "random"
        else " They are those of independent draws; these stratified ones usually do better."
    )
    return [
        f"Drawn: {', '.join(outcomes.keys)}; distributions.csv has their sources. {policy[study.policy]}",
        f"P5 to P95 is the spread of outcomes. Sampling errors are one standard error.{errors}",
        "The objective, the peaks and paths.csv are those of the central run, at the settings' own values.",
    ]
