"""Makes the tables of docs/benchmark.md, from the results that are saved in results/.

Given names of learners, it first runs those on version 2, and saves each one's result afresh.
"""

import argparse
from functools import partial
from pathlib import Path
from typing import Any

import entrofolio
from actor_critic import actor_critic
from numpy_learner import pathwise
from q_learning import q_learning

RESULTS = Path(__file__).parent / "results"


def ppo(task: entrofolio.Task, gae_lambda: float) -> Any:
    # Only this learner needs PyTorch.
    from ppo import ppo

    return ppo(task, gae_lambda)


# By the name of their file: the track, and the learners. The baselines need no function.
ENTRIES: dict[str, tuple[str, Any]] = {
    "baselines": ("returns", None),
    "pathwise": ("returns", {"pathwise gradient": pathwise}),
    "q-learning": ("reward", {"q-learning": q_learning}),
    "actor-critic": ("reward", {"actor-critic": actor_critic}),
    "ppo": ("reward", {"PPO": partial(ppo, gae_lambda=0)}),
}


def table(track: str) -> str:
    """In Markdown."""
    files = [RESULTS / f"{name}.json.gz" for name, (own, _) in ENTRIES.items() if own == track]
    first, *others = map(entrofolio.BenchmarkResult.load, files)
    result = sum(others, first)
    budgets = sorted({row["years"] for row in result.summary})
    last = ["gap", "harmed", "worst"]
    lines = [["learner", "seeds", *(f"{years:,} years" for years in budgets), *last]]
    for learner in dict.fromkeys(row["learner"] for row in result.summary):
        rows = {row["years"]: row for row in result.summary if row["learner"] == learner}
        seeds = {run["seed"] for run in result.runs if run["learner"] == learner}
        if any(row["runs"] != len(seeds) * len(result.markets) for row in rows.values()):
            raise SystemExit(f"The runs of {learner} are incomplete. Run it again.")
        cells = [estimate(rows[years]) if years in rows else "not run" for years in budgets]
        measures = [
            ", ".join(f"{row['gap']:.2f}" for row in rows.values()),
            ", ".join(f"{row['harmed']:.0%}" for row in rows.values()),
            f"`{rows[max(rows)]['worst']}`",
        ]
        span = " to ".join(map(str, sorted({min(seeds), max(seeds)})))
        lines.append([learner, span, *cells, *measures])
    head, *body = ("| " + " | ".join(line) + " |" for line in lines)
    return "\n".join([head, "|---" * len(lines[0]) + "|", *body])


def estimate(row: dict[str, Any]) -> str:
    ends = "" if row["low"] is None else f" ({row['low']:#.2g} to {row['high']:#.2g})"
    return f"{row['iqm']:#.2g}{ends}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(ENTRIES)}")
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--years", type=int, nargs="+", default=[10, 100, 1000])
    parser.add_argument("--workers", type=int, default=1)
    parser.add_argument("--resume", type=Path, help="a file of one track's finished runs")
    given = vars(parser.parse_args())
    names = given.pop("names")
    if unknown := set(names) - ENTRIES.keys():
        parser.error(f"there is no {unknown.pop()}. Use any of {', '.join(ENTRIES)}.")
    for name in names:
        track, learners = ENTRIES[name]
        settings: dict[str, Any] = given | {
            "feedback": track,
            "baselines": [] if learners else None,
        }
        result = entrofolio.benchmark(learners, version=2, vectorized=True, **settings)
        result.save(RESULTS / f"{name}.json.gz")
    print(table("returns"), table("reward"), sep="\n\n")


if __name__ == "__main__":
    main()
