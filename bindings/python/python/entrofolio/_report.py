"""A result of the benchmark as tables, notes and charts."""

import math
import textwrap
from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean, median
from typing import Any

from ._result_files import Contents, Record, run_key

# The page's colours. The first of a user's learners has "first", and the others a palette's.
ROLES = {"general": "general", "plug-in": "second", "myopic": "third"}
LIMIT = "statistical limit"
MEASURE = "Regret relative to equal weights"
# Of a terminal, and of a name in it.
WIDTH = 80
LONGEST_CELL = 32


class Report:
    def __init__(self, contents: Contents, summary: list[Record]) -> None:
        self.contents, self.summary = contents, summary
        self.learners = list(dict.fromkeys(row["learner"] for row in summary))
        self.years: list[int] = sorted({row["years"] for row in summary})
        self.cells: dict[tuple[str, str, int], list[Record]] = defaultdict(list)
        for run in contents.runs:
            self.cells[run_key(run)[:3]].append(run)
        is_reward = contents.feedback == "reward"
        self.marked = {row["learner"] for row in summary if is_reward and row["saw_returns"]}

    def text(self) -> str:
        notes = [textwrap.fill(note, WIDTH) for note in self.notes()]
        return "\n\n".join([*map(text_table, self.tables()), *notes])

    def tables(self) -> list[Record]:
        if self.contents.version == 1:
            return [self.interquartile_means(), self.mean_regrets()]
        return [self.overview(), *([self.medians()] if self.years else [])]

    def notes(self) -> list[str]:
        notes, runs = [], self.contents.runs
        if self.marked:
            notes.append("* Saw the returns, which this track hides from learners.")
        if failed := [run for run in runs if run.get("error")]:
            first = textwrap.shorten(failed[0]["error"], 3 * WIDTH)
            notes.append(
                f"{len(failed):,} of the runs failed, and count as the worst. The first: {first}"
            )
        seeds = {run["seed"] for run in runs}
        full = len(self.learners) * len(self.contents.markets) * len(self.years) * len(seeds)
        if len(runs) < full:
            notes.append(
                f"This has {len(runs):,} of the {full:,} runs that its learners, markets, budgets "
                "and seeds would make, so rows may rest on different runs. compare pairs those "
                "that two learners have in common."
            )
        return notes

    def charts(self) -> list[Record]:
        if not self.years:
            return []
        known = [market for market in self.contents.markets if market["limit_bp"]]
        return [self.learning_curves(), *([self.limits(known)] if known else []), self.profile()]

    def label(self, learner: str) -> str:
        return learner + "*" * (learner in self.marked)

    def values(self, measure: str, learner: str, market: Record, years: int) -> list[float]:
        return [run[measure] for run in self.cells[learner, market["name"], years]]

    def rows_of(self, learner: str) -> list[Record]:
        return [row for row in self.summary if row["learner"] == learner]

    def profile_years(self) -> int:
        """The largest of the budgets that the most learners have."""
        return max(reversed(self.years), key=[row["years"] for row in self.summary].count)

    def overview(self) -> Record:
        def cells(row: Record) -> list[str]:
            shares = [f"{row['gap']:.2f}", f"{row['harmed']:.0%}"]
            return [
                self.label(row["learner"]),
                f"{row['years']:,}",
                estimate(row),
                *shares,
                row["worst"],
            ]

        version, feedback = self.contents.version, self.contents.feedback
        return {
            "title": f"Benchmark version {version}, {feedback} track. {MEASURE}",
            "columns": ["learner", "years", "IQM (95% interval)", "gap", "harmed", "worst"],
            "rows": list(map(cells, self.summary)),
        }

    def medians(self) -> Record:
        years = self.profile_years()

        def cells(market: Record) -> list[str]:
            own = (self.values("relative", name, market, years) for name in self.learners)
            return [market["name"], *(cell(median(values) if values else None) for values in own)]

        return {
            "title": f"Median relative regret after {years:,} years",
            "columns": ["market", *map(self.label, self.learners)],
            "rows": list(map(cells, self.contents.markets)),
        }

    def interquartile_means(self) -> Record:
        def cells(name: str) -> list[str]:
            estimates = {row["years"]: estimate(row) for row in self.rows_of(name)}
            return [self.label(name), *(estimates.get(years, "-") for years in self.years)]

        track = ", reward track" if self.contents.feedback == "reward" else ""
        return {
            "title": f"Benchmark version 1{track}. {MEASURE}: interquartile mean (95% interval)",
            "columns": ["learner", *(f"{years:,} years" for years in self.years)],
            "rows": list(map(cells, self.learners)),
        }

    def mean_regrets(self) -> Record:
        def cells(market: Record, years: int) -> list[str]:
            own = (self.values("regret_bp", name, market, years) for name in self.learners)
            means = [fmean(values) if values else None for values in own]
            limit = (market["limit_bp"] or {}).get(years)
            return [market["name"], f"{years:,}", *map(cell, [*means, limit, market["equal_bp"]])]

        return {
            "title": "Mean regret in bp",
            "columns": ["market", "years", *map(self.label, self.learners), LIMIT, "equal weights"],
            "rows": [
                cells(market, years) for market in self.contents.markets for years in self.years
            ],
        }

    def learning_curves(self) -> Record:
        def curve(name: str) -> Record:
            rows = [row for row in self.rows_of(name) if math.isfinite(row["iqm"])]
            found = self.series(name, {row["years"]: row["iqm"] for row in rows})
            if all(row["high"] is not None and math.isfinite(row["high"]) for row in rows):
                found["band"] = [[row["low"], row["high"]] for row in rows]
            return found

        title = "Interquartile mean over the markets, with 95% intervals"
        return self.against_years(title, list(map(curve, self.learners)))

    def limits(self, known: list[Record]) -> Record:
        """The limit is on a mean, so it is drawn beside means."""
        budgets = [years for years in self.years if all(years in one["limit_bp"] for one in known)]

        def curve(name: str) -> Record:
            pooled = {
                years: [
                    one for market in known for one in self.values("relative", name, market, years)
                ]
                for years in budgets
            }
            return self.series(name, {years: fmean(own) for years, own in pooled.items() if own})

        limits = {
            years: fmean(market["limit_bp"][years] / market["equal_bp"] for market in known)
            for years in budgets
        }
        names = ", ".join(market["name"] for market in known)
        curves = [*map(curve, self.learners), series(LIMIT, "optimum", limits, "dashed")]
        return self.against_years(f"Mean where the limit is known: {names}", curves)

    def profile(self) -> Record:
        """A score from 0 to 1 for each skill, as in bsuite (Osband et al., ICLR 2020)."""
        markets, years = self.contents.markets, self.profile_years()

        def scores(name: str) -> Record:
            own = (self.values("relative", name, market, years) for market in markets)
            gaps = {place: [min(one, 1) for one in values] for place, values in enumerate(own, 1)}
            return self.series(name, {place: 1 - fmean(gap) for place, gap in gaps.items() if gap})

        names = [market["name"] for market in markets]
        return {
            "title": f"Profile after {years:,} years: 1 is optimal, 0 no better than equal weights",
            "x": {
                "label": "market",
                "log": False,
                "range": [0.5, len(names) + 0.5],
                "names": names,
            },
            "y": {"label": "1 - gap", "log": False, "range": [-0.02, 1.02]},
            "series": list(map(scores, self.learners)),
            "heat": None,
        }

    def series(self, learner: str, points: dict[int, float]) -> Record:
        yours = [name for name in self.learners if name not in ROLES]
        role = ROLES.get(learner) or ("first" if learner == yours[0] else "asset")
        return series(self.label(learner), role, points, "line")

    def against_years(self, title: str, curves: list[Record]) -> Record:
        equal = series("equal weights", "reference", dict.fromkeys(self.years, 1.0), "dashed")
        x, y = (
            {"label": label, "log": True, "range": None}
            for label in ("years of data", "regret relative to equal weights")
        )
        return {"title": title, "x": x, "y": y, "series": [*curves, equal], "heat": None}


def series(label: str, role: str, points: dict[int, float], mark: str) -> Record:
    mark, x, y = mark if len(points) > 1 else "points", list(points), list(points.values())
    return {"label": label, "role": role, "mark": mark, "x": x, "y": y, "band": []}


def estimate(row: Record) -> str:
    ends = "" if row["low"] is None else f" ({cell(row['low'])} to {cell(row['high'])})"
    return cell(row["iqm"]) + ends


def cell(value: float | None) -> str:
    return (
        "-" if value is None else f"{value:,.0f}" if value >= 100 else f"{value:#.3g}".rstrip(".")
    )


def text_table(table: dict[str, Any]) -> str:
    """Columns that do not fit a terminal go on below, after the first column again."""
    rows = [[shortened(text) for text in row] for row in (table["columns"], *table["rows"])]
    first, *others = zip(*rows, strict=True)
    names = padded(first, is_left=True)
    blocks = [names]
    for column in others:
        cells = padded(column, is_left=False)
        if len(f"{blocks[-1][0]}  {cells[0]}") > WIDTH:
            blocks.append(names)
        blocks[-1] = [f"{line}  {text}" for line, text in zip(blocks[-1], cells, strict=True)]
    return "\n".join([textwrap.fill(table["title"], WIDTH), *map("\n".join, blocks)])


def padded(column: Sequence[str], is_left: bool) -> list[str]:
    width = max(map(len, column))
    return [text.ljust(width) if is_left else text.rjust(width) for text in column]


def shortened(text: str) -> str:
    half = LONGEST_CELL // 2 - 1
    return text if len(text) <= LONGEST_CELL else f"{text[:half]}..{text[-half:]}"
