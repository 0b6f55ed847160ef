"""An experiment on the benchmark: its options, and its runs from first to last."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing
from typing import Any, Literal

from . import _native
from ._arguments import shown, whole
from ._errors import refusal
from ._progress import listening
from ._result_files import Journal, run_key
from ._results import BenchmarkResult
from ._runs import Job, Learner, Run, Terms, baseline_runs, learner_runs
from ._suite import LARGEST_SEED, Draw, checked_name, choose_markets, listed
from ._types import Input, Progress, Whole

MOST_SEEDS = 1000
MOST_YEARS = 100_000
MOST_WORKERS = 1000
# By version.
USUAL_SEEDS = {1: 5, 2: 20}
USUAL_BASELINES = {1: ["general", "plug-in"], 2: ["general", "plug-in", "myopic"]}


def benchmark(
    learner: Learner | Mapping[str, Learner] | None = None,
    *,
    version: Whole = 1,
    feedback: Literal["returns", "reward"] = "returns",
    years: Whole | Iterable[Whole] = (10, 100, 1000),
    seeds: Whole | Iterable[Whole] | None = None,
    markets: str | Iterable[str] | Mapping[str, Input] | None = None,
    baselines: str | Iterable[str] | None = None,
    vectorized: bool = False,
    workers: Whole = 1,
    resume: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
) -> BenchmarkResult:
    """Give a learner's exact regret on many markets, beside baselines that see the same paths.

    In version 2 a run that fails counts as the worst, and Ctrl-C returns the finished runs with a
    warning. Version 1 raises both; its KeyboardInterrupt has the finished runs as `result`.

    Args:
        learner: Given a `Task`, and returns a policy as `score` takes it. It is called once for
            each market, budget and seed. Or a dict of them by name; or None, for the baselines.
        version: 2, for new work: a seed draws a market from each family. 1 has eight fixed markets.
        feedback: The track. With "reward" a learner has only environments, plays each path once,
            and is not shown the returns.
        years: The budgets of data: multiples of 10, or any whole numbers on your own markets.
        seeds: How many, counting from 1, or the seeds themselves; by default 20, or 5 in version 1.
        markets: The names of some of the families or markets; by default all. Or a dict of your own
            scenarios or presets by name.
        baselines: Which of general, plug-in and myopic to run. By default all in version 2, the
            first two in version 1, and none in the reward track.
        vectorized: Whether the policies take arrays.
        workers: How many of the learners' runs go at once, each in a process of its own.
        resume: A file to which each run is added as it ends. Runs that it holds are not repeated.
        progress: True for a bar; or a function, given each of the learners' runs as it ends,
            with the `share` that is done.
    """
    terms = Terms(whole("version", version, 1, 2), chosen_track(feedback), vectorized)
    learners, workers = named_learners(learner), whole("workers", workers, 1, MOST_WORKERS)
    rivals = chosen_baselines(baselines, terms, learners)
    budgets = sorted({whole("years", one, 1, MOST_YEARS) for one in listed("years", years)})
    suite, draws = choose_markets(terms.version, markets, budgets, chosen_seeds(seeds, terms))
    yours = [job for name in learners for job in jobs_of([name], draws, budgets)]
    others = jobs_of(rivals, draws, budgets)
    journal = Journal(resume, terms.version, terms.feedback, suite)

    def remaining(jobs: Sequence[Job]) -> list[Job]:
        left = [job for job in jobs if job.key() not in journal.runs]
        # Seed by seed, an experiment that is cut short has covered all families and learners alike.
        return sorted(left, key=lambda job: job.draw.seed) if terms.version > 1 else left

    def finished() -> BenchmarkResult:
        runs = [journal.runs[job.key()] for job in yours + others if job.key() in journal.runs]
        return BenchmarkResult(terms.version, suite, runs, terms.feedback)

    try:
        jobs = remaining(yours)
        with (
            listening(progress, "benchmark") as listener,
            closing(learner_runs(learners, jobs, terms, workers)) as runs,
        ):
            for done, run in enumerate(runs, len(yours) - len(jobs) + 1):
                journal.add(run)
                if listener:
                    listener({"share": done / len(yours), **run})
        for run in baseline_runs(remaining(others), terms):
            journal.add(run)
    except KeyboardInterrupt as interrupt:
        result = finished()
        if terms.version == 1 or not result.runs:
            vars(interrupt)["result"] = result
            raise
        count = f"{len(result.runs):,} of {len(yours + others):,} runs"
        warnings.warn(f"Interrupted: this result has {count}.", stacklevel=2)
        return result
    result = finished()
    warn_of(result.runs, "error", "failed, and count as the worst")
    warn_of(result.runs, "warning", "have a warning")
    return result


def jobs_of(names: Sequence[str], draws: Sequence[Draw], budgets: Sequence[int]) -> list[Job]:
    """In the order of a result's runs: by market, learner, years and seed."""
    by_market: dict[str, list[Draw]] = {}
    for draw in draws:
        by_market.setdefault(draw.market, []).append(draw)
    return [
        Job(name, draw, years)
        for own in by_market.values()
        for name in names
        for years in budgets
        for draw in own
    ]


def warn_of(runs: Sequence[Run], kind: str, words: str) -> None:
    if marked := [run for run in runs if run.get(kind)]:
        learner, market, years, seed = run_key(marked[0])
        first = f"{learner} on {market}, with {years:,} years and seed {seed}: {marked[0][kind]}"
        warnings.warn(f"{len(marked)} of the runs {words}. The first: {first}", stacklevel=3)


def chosen_track(feedback: object) -> str:
    if isinstance(feedback, str) and feedback in ("returns", "reward"):
        return feedback
    raise refusal("feedback", f'{shown(feedback)} is not allowed. Use "returns" or "reward".')


def named_learners(learner: Any) -> dict[str, Learner]:
    if learner is None:
        return {}
    named = dict(learner) if isinstance(learner, Mapping) else {"yours": learner}
    for name, one in named.items():
        if checked_name("learner", name) and not callable(one):
            remedy = "Use a function, or a dict of them by name."
            raise refusal("learner", f"{shown(one)} is not allowed. {remedy}")
    return named


def chosen_baselines(given: object, terms: Terms, learners: Mapping[str, Learner]) -> list[str]:
    if given is None:
        given = [] if terms.feedback == "reward" else USUAL_BASELINES[terms.version]
    names = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    for name in names:
        if not isinstance(name, str) or name not in _native.BASELINES:
            remedy = f"Use any of {', '.join(_native.BASELINES)}, or [] for none."
            raise refusal("baselines", f"{shown(name)} is not a baseline. {remedy}")
        if name in learners:
            remedy = "Give your learner another, or leave that one out of baselines."
            raise refusal("learner", f"{shown(name)} is the name of a baseline. {remedy}")
    if not names and not learners:
        raise refusal("learner", "there is nothing to run. Give a learner, or name some baselines.")
    return list(dict.fromkeys(map(str, names)))


def chosen_seeds(seeds: object, terms: Terms) -> list[int]:
    if isinstance(seeds, Iterable) and not isinstance(seeds, str):
        return sorted({whole("seeds", seed, 0, LARGEST_SEED) for seed in listed("seeds", seeds)})
    count = USUAL_SEEDS[terms.version] if seeds is None else whole("seeds", seeds, 1, MOST_SEEDS)
    return list(range(1, count + 1))
