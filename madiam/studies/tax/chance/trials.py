"""A policy under many draws: those on which a search tries it, and fresh ones that confirm its answer."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256

import numpy as np

from madiam.control.problem import Solution
from madiam.errors import InputError
from madiam.model import roles_of
from madiam.record.record import Column, Findings
from madiam.studies.case import Case
from madiam.studies.ensemble.draw import Draw, Runner, distant
from madiam.studies.ensemble.execution import Execution
from madiam.studies.ensemble.inputs import Inputs
from madiam.studies.ensemble.journal import DAMAGED
from madiam.studies.ensemble.outcomes import Outcomes
from madiam.studies.ensemble.spread import Spread, draws_to_fit
from madiam.studies.response import Response
from madiam.studies.solve import as_single_run
from madiam.studies.tax.targets import WarmingLimit

LIMITED = "limited_warming_k"  # among a draw's results
POPULATION = 2**15  # draws on which the response surface is evaluated
LEAST_SEARCH_DRAWS = 12
FRESH_PER_SEARCH_DRAW = 8  # so that more study.samples sharpen the search too


@dataclass(kw_only=True)
class TargetRunner(Runner):
    """The first of its keys are those of `policy`, so workers set up once for all the policies that are tried."""

    policy: dict[str, float]  # of the central run
    target: WarmingLimit

    @cached_property
    def central(self) -> Solution:
        return self.case.solve(self.policy)

    @cached_property
    def _starts(self) -> dict[tuple[float, ...], Solution]:
        return {tuple(self.policy.values()): self.central}

    def solve(self, changes: dict[str, float]) -> Solution:
        policy = {key: changes[key] for key in self.policy}
        if (levels := tuple(policy.values())) not in self._starts:
            self._starts[levels] = as_single_run(self.case, policy, distant(self.central))
        return as_single_run(self.case, changes, distant(self._starts[levels]))

    def figures(self, solution: Solution, baseline: Solution | None) -> Findings:
        limited = Findings({LIMITED: self.target.value(solution)}, {LIMITED: Column(self.target.label, "K")})
        return limited + super().figures(solution, baseline)


class Draws:
    """The search's draws are the same for every policy, so that their quantile moves smoothly with it."""

    def __init__(self, case: Case, execution: Execution, target: WarmingLimit) -> None:
        study, inputs = case.settings.study, Inputs.of(case)
        self.inputs, self._execution, self._target = inputs, execution, target
        self._runner: TargetRunner | None = None
        self._saved: dict[str, list[Draw]] = defaultdict(list)
        self._done: dict[str, Outcomes] = {}
        fresh = inputs.most_draws(case)
        count = max(draws_to_fit(len(inputs.keys)), LEAST_SEARCH_DRAWS, fresh // FRESH_PER_SEARCH_DRAW)
        rows, seeds = inputs.shuffled_rows(study.seed), np.random.SeedSequence(study.seed).generate_state(3).tolist()
        self.are_fresh = not inputs.table or len(rows) >= 2 * count
        if self.are_fresh:
            fresh = min(fresh, len(rows) - count) if inputs.table else fresh
            self.of_search = inputs.sample(count, study.sampling, seeds[0], rows[:count])
            self.fresh = inputs.sample(fresh, study.sampling, seeds[1], rows[count : count + fresh])
            size = POPULATION if inputs.distributions else len(rows)
            self._population: np.ndarray | None = inputs.sample(size, "sobol", seeds[2], np.resize(rows, size))
        else:  # a short table is solved whole
            self.of_search = self.fresh = inputs.sample(len(rows), study.sampling, seeds[0])
            self._population = None

    @property
    def runner(self) -> TargetRunner:
        assert self._runner is not None, "no policy has been tried"
        return self._runner

    def spread(self, policy: Response) -> Spread:
        outcomes = self.outcomes(policy, self.of_search, "  Draws")
        return Spread(self.of_search, outcomes.results[:, outcomes.names.index(LIMITED)], self._population)

    def outcomes(self, policy: Response, draws: np.ndarray, name: str) -> Outcomes:
        runner = self._runner or self._begin(policy)
        levels = [policy.parameters[key] for key in runner.policy]
        values = np.hstack([np.tile(levels, (len(draws), 1)), draws])
        tag = sha256(" ".join(f"{value:.9g}" for value in values.flat).encode()).hexdigest()[:16]
        if tag not in self._done:
            outcomes = self._done[tag] = Outcomes(runner, values, len(values))
            for record in self._saved.pop(tag, []):
                with suppress(*DAMAGED):
                    outcomes.take(record)
            self._execution.complete(runner, outcomes, name, {"set": tag})
        return self._done[tag]

    def _begin(self, first: Response) -> TargetRunner:
        policy, keys = dict(first.parameters), self.inputs.keys
        for key in keys:
            if key in policy:
                raise InputError(f"{key} cannot be drawn, because the search chooses it.")
            first.case.refuse_unknown(key)
        fans = roles_of(first.case.model).columns("warming", "emissions")
        self._runner = TargetRunner(first.case, [*policy, *keys], fans, None, policy=policy, target=self._target)
        digest = self.inputs.digest(self.of_search)
        self._execution.resume(
            digest, first.solution.objective, lambda record: self._saved[record["set"]].append(record)
        )
        return self._runner
