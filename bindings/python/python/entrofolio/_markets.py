"""The extension's environment, made fit to be pickled, copied and forked."""

import json
import os
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arguments import shown, whole
from ._calls import asset_names
from ._errors import refusal
from ._types import Array

SEEDS = 2**53
MOST_MARKETS = 10**8


class Simulated(NamedTuple):
    scenario: dict[str, Any]
    cost_bp: float | None


class Ledger:
    """Counts the paths that a task's environments have begun, so that each is played once."""

    def __init__(self, episodes: int) -> None:
        self.episodes, self.begun = episodes, 0
        self.process: int | None = os.getpid()

    def take(self, count: int) -> int:
        """The first of the next `count` paths. If too few are left, the step will be refused."""
        if self.process != os.getpid():
            raise refusal(
                "learner",
                'with feedback="reward" each path is played once, so an environment cannot be '
                "pickled or sent to another process. Use task.vector_env(n), or workers.",
            )
        first = self.begun
        if first + count <= self.episodes:
            self.begun += count
        return first

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"process": None}


class Recorded(NamedTuple):
    """Paths that the benchmark drew. They hold nothing of the market that drew them."""

    rules: dict[str, Any]
    # By step, then path: the factor at the step's end, the return of cash, each asset's return.
    records: Array
    # None for one stock.
    names: list[str] | None = None
    # In the reward track only.
    ledger: Ledger | None = None


class Markets:
    def __init__(self, source: Simulated | Recorded, count: object) -> None:
        self.source, self.count = source, whole("num_envs", count, 1, MOST_MARKETS)
        self.process = os.getpid()
        self.ledger = source.ledger if isinstance(source, Recorded) else None
        self.awaits_paths = False
        if isinstance(source, Recorded):
            rules, records = json.dumps(source.rules), source.records.ravel()
            self.native = _native.Environment.replayed(rules, records, self.count)
            return
        if not isinstance(source.cost_bp, int | float | np.integer | np.floating | None):
            raise refusal("cost_bp", f"{shown(source.cost_bp)} is not allowed. Use a number.")
        scenario = json.dumps(source.scenario)
        self.native = _native.Environment.simulated(scenario, self.count, source.cost_bp)

    def asset_names(self) -> list[str] | None:
        source = self.source
        return source.names if isinstance(source, Recorded) else asset_names(source.scenario)

    def is_forked(self) -> bool:
        return self.process != os.getpid()

    def reset(self, seed: int | None) -> NDArray[np.float32]:
        self.process, self.awaits_paths = os.getpid(), self.ledger is not None
        return self.native.reset(None if seed is None else seed % SEEDS)

    def take_paths(self) -> None:
        """Called at each step, not at a reset: wrappers reset more often than they play."""
        if self.ledger and self.awaits_paths:
            self.native.begin_on(self.ledger.take(self.count))
            self.awaits_paths = False

    def hide_returns(self, info: dict[str, Any]) -> None:
        """The drift of a holding reveals its return, but with trading it is part of the state."""
        for name in (
            ("returns", "cash") if self.native.observes_held() else ("returns", "cash", "held")
        ):
            info.pop(name, None)

    def __reduce__(self) -> tuple[object, ...]:
        # A copy made in mid-episode could play the rest of a path again.
        return Markets, (self.source, self.count), None if self.ledger else self.native.save()

    def __setstate__(self, state: str) -> None:
        self.native.resume(state)
