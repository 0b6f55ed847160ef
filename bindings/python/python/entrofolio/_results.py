"""The benchmark's result: its runs, their summary, and comparisons between learners."""

import json
import os
from collections import defaultdict
from functools import cached_property
from typing import Any, Self

import numpy as np

from . import _native, _result_files
from ._arguments import shown
from ._errors import refusal
from ._figure import Figure
from ._report import Report
from ._result_files import Contents, joined, run_key
from ._statistics import bootstrap_interval, interquartile_mean, mean
from ._types import Array


class BenchmarkResult:
    """What `benchmark` returns. Print it for its tables; a notebook shows its plots too.

    `a + b` joins two results of one version and track.

    Attributes:
        version: That of the benchmark. Results of different versions do not compare.
        feedback: The track, "returns" or "reward". Nor do results of different tracks.
        markets: Each one's `name`, what it `tests`, its `scenario`, the regret `equal_bp` of equal
            weights, and the statistical limit `limit_bp` by years where that is known. A family
            has None for the last three, since each seed draws another market.
        runs: Each one's `learner`, `market`, `years`, `seed`, exact `regret_bp`, that of equal
            weights `equal_bp`, their ratio `relative`, whether it `saw_returns`, and its `error`
            or None. A run with an error has infinite regret. A learner without a name is "yours".
    """

    def __init__(
        self,
        version: int,
        markets: list[dict[str, Any]],
        runs: list[dict[str, Any]],
        feedback: str = "returns",
    ) -> None:
        self.version, self.feedback, self.markets, self.runs = version, feedback, markets, runs

    @cached_property
    def summary(self) -> list[dict[str, Any]]:
        """A row for each `learner` and `years`, about the `relative` regrets of its `runs`.

        `iqm` is their interquartile mean, with a 95% bootstrap interval from `low` to `high`, which
        one seed leaves None. `gap` is the mean of min(relative, 1), `harmed` the share above 1, and
        `worst` the market with the highest median. `failed` counts the runs with an error, and
        `saw_returns` marks the baselines in the reward track.
        """
        groups: dict[str, dict[int, list[dict[str, Any]]]] = {}
        for run in self.runs:
            groups.setdefault(run["learner"], {}).setdefault(run["years"], []).append(run)
        return [self._summarise(own[years]) for own in groups.values() for years in sorted(own)]

    def compare(self, a: str, b: str) -> list[dict[str, Any]]:
        """How often the learner `a` has less regret than `b` on the same market and paths.

        Returns:
            For each budget of `years`: the share of runs in which a is `better`, ties counting
            half, and its 95% bootstrap interval from `low` to `high`, which one seed leaves None.
        """
        first, second = self._regrets_of("a", a), self._regrets_of("b", b)
        wins: dict[int, dict[tuple[str, int], float]] = defaultdict(dict)
        for market, years, seed in first.keys() & second.keys():
            own, other = first[market, years, seed], second[market, years, seed]
            wins[years][market, seed] = 0.5 if own == other else float(own < other)
        if not wins:
            remedy = "Run both on the same markets, years and seeds."
            raise refusal("b", f"{shown(a)} and {shown(b)} have no run in common. {remedy}")
        rows = []
        for years in sorted(wins):
            low, high = bootstrap_interval(self._by_market(wins[years]).values(), mean)
            better = float(np.mean(list(wins[years].values())))
            rows.append({"years": years, "better": better, "low": low, "high": high})
        return rows

    def frame(self) -> Any:
        """The runs as a pandas DataFrame."""
        try:
            import pandas
        except ModuleNotFoundError as error:
            error.add_note("Install it with: pip install pandas")
            raise
        return pandas.DataFrame(self.runs)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes it as JSON, which is compressed if the name ends in .gz."""
        _result_files.write(path, self._contents())

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """Reads a file that `save` wrote, or the runs so far in one that was given as `resume`."""
        return cls._of(_result_files.read(path))

    def figure(self) -> Figure:
        """The plots and the tables."""
        report = self._report()
        charts = report.charts()
        notes = [{"text": note, "warning": False} for note in report.notes()]
        data = {"charts": charts, "tables": report.tables(), "notes": notes}
        return Figure(data, _native.draw(json.dumps(charts)))

    def __add__(self, other: "BenchmarkResult") -> Self:
        if not isinstance(other, BenchmarkResult):
            return NotImplemented
        return self._of(joined("results", [self._contents(), other._contents()]))

    def __repr__(self) -> str:
        return self._report().text()

    def _repr_html_(self) -> str:
        return self.figure()._repr_html_()

    @classmethod
    def _of(cls, contents: Contents) -> Self:
        return cls(contents.version, contents.markets, contents.runs, contents.feedback)

    def _contents(self) -> Contents:
        return Contents(self.version, self.feedback, self.markets, self.runs)

    def _report(self) -> Report:
        return Report(self._contents(), self.summary)

    def _regrets_of(self, field: str, learner: str) -> dict[tuple[str, int, int], float]:
        if own := {
            run_key(run)[1:]: run["regret_bp"] for run in self.runs if run["learner"] == learner
        }:
            return own
        names = ", ".join(dict.fromkeys(run["learner"] for run in self.runs))
        raise refusal(field, f"there is no learner {shown(learner)}. Use one of {names}.")

    def _by_market(self, values: dict[tuple[str, int], float]) -> dict[str, Array]:
        """Values by market and seed, as an array for each market, whatever order they came in."""
        found: dict[str, list[float]] = {market["name"]: [] for market in self.markets}
        for (market, _), value in sorted(values.items()):
            found[market].append(value)
        return {market: np.array(own) for market, own in found.items() if own}

    def _summarise(self, runs: list[dict[str, Any]]) -> dict[str, Any]:
        by_market = self._by_market({(run["market"], run["seed"]): run["relative"] for run in runs})
        relative = np.concatenate(list(by_market.values()))
        low, high = bootstrap_interval(by_market.values())
        return {
            "learner": runs[0]["learner"],
            "years": runs[0]["years"],
            "iqm": float(interquartile_mean(relative)),
            "low": low,
            "high": high,
            "gap": float(np.minimum(relative, 1).mean()),
            "harmed": float((relative > 1).mean()),
            "worst": max(by_market, key=lambda market: float(np.median(by_market[market]))),
            "runs": len(runs),
            "failed": sum(bool(run.get("error")) for run in runs),
            "saw_returns": any(run.get("saw_returns", True) for run in runs),
        }
