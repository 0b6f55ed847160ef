"""One run of the benchmark: a learner on a draw of a market, with a budget of years."""

import json
import math
import os
import pickle
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from . import _native
from ._arguments import shown
from ._baselines import LEAST_EQUAL_BP, Paths, Trial, baseline_regrets, equal_weights_regret
from ._calls import asset_names
from ._errors import ComputationError, refusal
from ._markets import Ledger, Recorded
from ._score import score_function
from ._suite import Draw
from ._task import Task

Learner: TypeAlias = Callable[[Task], Callable[..., object]]
Run: TypeAlias = dict[str, Any]

# Baselines are computed for this many draws a core at once. Ctrl-C loses at most these.
DRAWS_A_CORE = 6


class Job(NamedTuple):
    learner: str
    draw: Draw
    years: int

    def key(self) -> tuple[str, str, int, int]:
        return self.learner, self.draw.market, self.years, self.draw.seed


class Terms(NamedTuple):
    """What all of an experiment's runs share."""

    version: int
    feedback: str
    vectorized: bool


def learner_runs(
    learners: Mapping[str, Learner], jobs: Sequence[Job], terms: Terms, workers: int
) -> Generator[Run, None, None]:
    """Each run as it ends."""
    if workers == 1 or not jobs:
        yield from (attempt(learners[job.learner], job, terms) for job in jobs)
        return
    # joblib sends closures and a notebook's functions by value, and ends its workers at Ctrl-C.
    from joblib import Parallel, delayed

    side_by_side = Parallel(workers, return_as="generator_unordered", batch_size=1, max_nbytes=None)
    try:
        yield from side_by_side(delayed(attempt)(learners[job.learner], job, terms) for job in jobs)
    except pickle.PicklingError as error:
        raise refusal(
            "workers",
            "a learner holds something that cannot be sent to another process, such as a lock or "
            "an open file. Make that inside the learner, or use workers=1.",
        ) from error


def attempt(learner: Learner, job: Job, terms: Terms) -> Run:
    draw, scenario = job.draw, json.loads(job.draw.scenario)
    rules, records = _native.benchmark_paths(draw.scenario, job.years, draw.path_seed)
    records = records.reshape(rules["steps"], -1, 2 + len(rules["lower"]))
    ledger = Ledger(records.shape[1]) if terms.feedback == "reward" else None
    paths = Recorded(rules, records, asset_names(scenario), ledger)
    try:
        policy: object = learner(Task(paths, job.years, draw.seed, scenario))
        if not callable(policy):
            raise refusal("learner", f"it returned {shown(policy)}. Return a function of t and y.")
        score = score_function(scenario, policy, terms.vectorized)
    except Exception as error:
        return failed(job, terms, error, saw_returns=ledger is None)
    run = record(job, score["regret_bp"], saw_returns=ledger is None)
    return run | ({"warning": score["warning"]} if "warning" in score else {})


def baseline_runs(jobs: Sequence[Job], terms: Terms) -> Iterator[Run]:
    by_draw: dict[Draw, list[Job]] = {}
    for job in jobs:
        by_draw.setdefault(job.draw, []).append(job)
    groups, size = list(by_draw.values()), DRAWS_A_CORE * (os.cpu_count() or 1)
    for first in range(0, len(groups), size):
        batch = [job for group in groups[first : first + size] for job in group]
        keys = [
            ((job.draw.scenario, job.draw.path_seed), (job.learner, job.years)) for job in batch
        ]
        wanted: dict[Paths, list[Trial]] = {}
        for paths, trial in keys:
            wanted.setdefault(paths, []).append(trial)
        regrets = baseline_regrets(wanted)
        for job, key in zip(batch, keys, strict=True):
            if isinstance(regret := regrets[key], str):
                yield failed(job, terms, ComputationError(regret), saw_returns=True)
            else:
                yield record(job, regret, saw_returns=True)


def failed(job: Job, terms: Terms, error: Exception, saw_returns: bool) -> Run:
    """Version 1 raises. Version 2 counts the run as the worst."""
    if terms.version == 1:
        draw = job.draw
        error.add_note(
            f"On the market {draw.market}, with {job.years:,} years and seed {draw.seed}."
        )
        raise error
    reason = f"{type(error).__name__}: {error}".removesuffix(": ")
    return record(job, math.inf, saw_returns) | {"error": reason}


def record(job: Job, regret: float, saw_returns: bool) -> Run:
    equal = equal_weights_regret(job.draw.scenario)
    about = dict(zip(("learner", "market", "years", "seed"), job.key(), strict=True))
    measures = {
        "regret_bp": regret,
        "equal_bp": equal,
        "relative": regret / max(equal, LEAST_EQUAL_BP),
    }
    return about | measures | {"saw_returns": saw_returns, "error": None}
