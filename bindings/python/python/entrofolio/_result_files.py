"""Results of the benchmark in files, and the rules for putting two together.

A saved result is one JSON object. A file to resume from has one on each line, with a single run.
"""

import gzip
import json
import math
import os
import zlib
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from ._arguments import shown
from ._errors import InputError, refusal

Record: TypeAlias = dict[str, Any]
Key: TypeAlias = tuple[str, str, int, int]

FORMAT = "entrofolio benchmark"
GZIP_START = b"\x1f\x8b"
# JSON has no infinity, so a failed run has null in these.
REGRETS = ("regret_bp", "relative")
RUN_TYPES = {"learner": str, "market": str, "years": int, "seed": int}
# Two machines give the same run to within this share of its regret.
ROUNDING = 1e-4


class Contents(NamedTuple):
    version: int
    feedback: str
    markets: list[Record]
    runs: list[Record]


def run_key(run: Mapping[str, Any]) -> Key:
    return run["learner"], run["market"], run["years"], run["seed"]


def joined(field: str, parts: Sequence[Contents]) -> Contents:
    """Refuses unlike parts. A run that several have, as a baseline's, counts once."""
    markets: dict[str, Record] = {}
    runs: dict[Key, Record] = {}
    first = parts[0]
    for part in parts:
        if (part.version, part.feedback) != (first.version, first.feedback):
            one, other = (
                f'version {it.version} with feedback="{it.feedback}"' for it in (first, part)
            )
            raise refusal(
                field, f"results of {one} and of {other} do not compare. Keep them apart."
            )
        for market in part.markets:
            known = markets.setdefault(market["name"], dict(market))
            if known["scenario"] != market["scenario"]:
                remedy = "Give each a name of its own."
                raise refusal(field, f"two markets are called {shown(market['name'])}. {remedy}")
            if market["limit_bp"]:
                known["limit_bp"] = (known["limit_bp"] or {}) | market["limit_bp"]
        for run in part.runs:
            known = runs.setdefault(run_key(run), run)
            if not math.isclose(known["regret_bp"], run["regret_bp"], rel_tol=ROUNDING):
                raise refusal(
                    field,
                    f"two learners are called {shown(run['learner'])}: they differ on a run that "
                    'both have. Give each a name of its own, as in benchmark({"name": learner}).',
                )
    return Contents(first.version, first.feedback, list(markets.values()), list(runs.values()))


def encoded(contents: Contents) -> bytes:
    runs = [
        run | {name: None for name in REGRETS if math.isinf(run[name])} for run in contents.runs
    ]
    data = {"format": FORMAT, **contents._replace(runs=runs)._asdict()}
    return json.dumps(data, allow_nan=False).encode() + b"\n"


def decoded(data: Any) -> Contents:
    """Raises TypeError, KeyError or ValueError if this is no result."""
    markets = [
        {name: market[name] for name in ("name", "tests", "scenario", "equal_bp")}
        | {
            "limit_bp": market["limit_bp"]
            and {int(years): bp for years, bp in dict(market["limit_bp"]).items()}
        }
        for market in data["markets"]
    ]
    runs = [
        run | {name: math.inf if run[name] is None else float(run[name]) for name in REGRETS}
        for run in data["runs"]
    ]
    names = {market["name"] for market in markets}
    is_typed = all(isinstance(run[name], kind) for run in runs for name, kind in RUN_TYPES.items())
    if data["format"] != FORMAT or not is_typed or any(run["market"] not in names for run in runs):
        raise ValueError
    return Contents(int(data["version"]), str(data["feedback"]), markets, runs)


def as_path(field: str, path: object) -> Path:
    if isinstance(path, str | os.PathLike):
        return Path(path).expanduser()
    raise refusal(field, f"{shown(path)} is not allowed. Use a file's path.")


def unusable(field: str, path: Path, error: OSError) -> InputError:
    return refusal(field, f"{shown(str(path))} cannot be used: {error.strerror}. Check the path.")


def write(path: object, contents: Contents) -> None:
    file, data = as_path("path", path), encoded(contents)
    try:
        file.write_bytes(gzip.compress(data, mtime=0) if file.suffix == ".gz" else data)
    except OSError as error:
        raise unusable("path", file, error) from None


def read(path: object) -> Contents:
    file = as_path("path", path)
    try:
        data = file.read_bytes()
    except OSError as error:
        raise unusable("path", file, error) from None
    if parts := parsed("path", file, whole_lines(data)):
        return joined("path", parts)
    raise refusal("path", f"{shown(str(file))} holds no runs. Give a result that was saved.")


def whole_lines(data: bytes) -> bytes:
    """Without a last line that was cut off as it was being written."""
    last, start = data.rpartition(b"\n")[2], json.dumps({"format": FORMAT})[:-1].encode()
    if not start.startswith(last[: len(start)]):
        return data
    try:
        json.loads(last)
    except ValueError:
        return data[: len(data) - len(last)]
    return data


def parsed(field: str, file: Path, data: bytes) -> list[Contents]:
    try:
        text = (gzip.decompress(data) if data.startswith(GZIP_START) else data).decode("utf-8-sig")
        return [decoded(document) for document in documents(text)]
    except (ValueError, TypeError, KeyError, OSError, EOFError, RecursionError, zlib.error):
        remedy = "Give a file that save or resume wrote" + (
            ", or a new one." if field == "resume" else "."
        )
        fault = "is not a result of the benchmark, or is damaged"
        raise refusal(field, f"{shown(str(file))} {fault}. {remedy}") from None


def documents(text: str) -> Iterable[Any]:
    decoder, place = json.JSONDecoder(), 0
    while place < len(text):
        if text[place].isspace():
            place += 1
        else:
            document, place = decoder.raw_decode(text, place)
            yield document


class Journal:
    """An experiment's finished runs, kept in the file `resume` too if there is one."""

    def __init__(self, resume: object, version: int, feedback: str, markets: list[Record]) -> None:
        self.empty = Contents(version, feedback, markets, [])
        self.file = None if resume is None else as_path("resume", resume)
        self.runs = {run_key(run): run for run in self.open(self.file)} if self.file else {}

    def open(self, file: Path) -> list[Record]:
        """The file's runs. It is changed only once it is known to be this experiment's."""
        try:
            with file.open("a+b") as opened:
                opened.seek(0)
                data = opened.read()
                if data.startswith(GZIP_START):
                    remedy = "Unpack it, or join the results afterwards with +."
                    raise refusal("resume", f"runs cannot be added to a compressed file. {remedy}")
                kept = whole_lines(data)
                runs = joined("resume", [self.empty, *parsed("resume", file, kept)]).runs
                if kept != data:
                    opened.truncate(len(kept))
                if kept and not kept.endswith(b"\n"):
                    opened.write(b"\n")
        except OSError as error:
            raise unusable("resume", file, error) from None
        return runs

    def add(self, run: Record) -> None:
        self.runs[run_key(run)] = run
        if self.file:
            markets = [market for market in self.empty.markets if market["name"] == run["market"]]
            with self.file.open("ab") as opened:
                opened.write(encoded(self.empty._replace(markets=markets, runs=[run])))
