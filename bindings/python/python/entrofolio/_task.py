"""What the benchmark gives a learner."""

import math
import multiprocessing
import os
import warnings
from collections.abc import Mapping
from itertools import count
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from ._markets import Recorded
from ._types import Array

if TYPE_CHECKING:
    from .gym import MarketEnv, MarketVectorEnv

# Multiples of this share of a circle spread round it most evenly.
GOLDEN_SECTION = (math.sqrt(5) - 1) / 2
PATHS = ("y", "returns", "cash")


class Task:
    """One run's data, as paths and as an environment, and the investor. It holds no market.

    With `feedback="reward"` it gives only environments: it has no `y`, `returns` or `cash`.

    Attributes:
        years: The budget of data. It buys `episodes` paths of `horizon` years and `steps` steps.
        seed: The run's number, for the learner's own random numbers.
        eta: The investor's relative risk aversion; `ambiguity` is her aversion to ambiguity.
        m: The temperature, at which a policy with a spread is scored.
        lower: The least fraction of wealth in each asset; `upper` is the greatest.
        budget: The most that the holdings may add up to, or None.
        cost_bp: What a trade costs, in basis points of its size; None without `trading`.
        held: The holding with which an episode begins.
        t: The times, of shape (steps + 1,).
        y: The factor at those times, of shape (episodes, steps + 1).
        returns: The assets' simple returns over each step, of shape (episodes, steps, assets).
        cash: The return of cash, of shape (episodes, steps).
    """

    def __init__(self, paths: Recorded, years: int, seed: int, scenario: Mapping[str, Any]) -> None:
        rules, by_path = paths.rules, paths.records.swapaxes(0, 1)
        investor, trading = scenario["investor"], scenario.get("trading")
        self._paths, self._opened, self._process = paths, 0, os.getpid()
        self.years: int = years
        self.seed: int = seed
        self.eta: float = rules["risk_aversion"]
        self.ambiguity: float = float(investor.get("ambiguity", 0))
        self.m: float = float(investor["m"])
        self.lower: Array = np.array(rules["lower"])
        self.upper: Array = np.array(rules["upper"])
        self.budget: float | None = rules["budget"]
        self.cost_bp: float | None = float(trading["cost_bp"]) if trading else None
        self.held: float = float(trading["held"]) if trading else 0.0
        self.horizon: float = rules["horizon"]
        self.steps: int = rules["steps"]
        self.episodes: int = len(by_path)
        self.t: Array = np.linspace(0, self.horizon, self.steps + 1)
        if paths.ledger is None:
            self.y: Array = np.insert(by_path[..., 0], 0, rules["start"], axis=1)
            self.cash: Array = by_path[..., 1].copy()
            self.returns: Array = by_path[..., 2:].copy()

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> object:
            remedy = (
                ' With feedback="reward" it has no paths: play task.env() or task.vector_env(n).'
            )
            raise AttributeError(f"A task has no {name!r}.{remedy * (name in PATHS)}")

    def env(self) -> "MarketEnv":
        """A Gymnasium environment that plays each of these paths once, and refuses a step more.

        A further environment starts on another path, and replays the same budget. With
        `feedback="reward"` they share it instead: each takes the next path that none has played.
        """
        from .gym import MarketEnv

        return MarketEnv(cast(Any, self._next_paths()))

    def vector_env(self, num_envs: int) -> "MarketVectorEnv":
        """The same, `num_envs` paths at a time."""
        from .gym import MarketVectorEnv

        return MarketVectorEnv(num_envs, cast(Any, self._next_paths()))

    def _next_paths(self) -> Recorded:
        """The paths, beginning at one on which no earlier environment began, while there is one."""
        number = self._opened if self._process == os.getpid() else self._opened + child_number()
        self._opened += 1
        if self._paths.ledger or number == 0:
            return self._paths
        warnings.warn(
            f"All of a task's environments replay its one budget of {self.years:,} years, each "
            "from another path, so more of them give no more data. To share the paths out, use "
            "task.vector_env(n).",
            stacklevel=3,
        )
        strides = count(round(GOLDEN_SECTION * self.episodes))
        stride = next(stride for stride in strides if math.gcd(stride, self.episodes) == 1)
        return self._paths._replace(records=np.roll(self._paths.records, -number * stride, axis=1))


def child_number() -> int:
    """Tells apart the processes of a vector environment, each of which has a copy of the task."""
    identity: tuple[int, ...] = getattr(multiprocessing.current_process(), "_identity", ())
    return identity[-1] if identity else os.getpid()
