"""Portfolio learning with an exact regret.

Each function returns what the command of the same name prints with `--json`. `score` gives the
regret of your own policy, and `benchmark` that of your own learner. `import entrofolio.gym`
registers the markets with Gymnasium.
"""

from . import _native
from ._benchmark import benchmark
from ._errors import ComputationError, InputError
from ._figure import Figure, figure
from ._frames import frames
from ._functions import policy, value
from ._jobs import (
    backtest,
    evaluate,
    fit,
    grid,
    load,
    prices,
    sample,
    simulate,
    solve,
    sweep,
    train,
)
from ._results import BenchmarkResult
from ._score import score
from ._suite import benchmark_families, benchmark_market
from ._task import Task

__version__: str = _native.VERSION

__all__ = [
    "BenchmarkResult",
    "ComputationError",
    "Figure",
    "InputError",
    "Task",
    "backtest",
    "benchmark",
    "benchmark_families",
    "benchmark_market",
    "evaluate",
    "figure",
    "fit",
    "frames",
    "grid",
    "load",
    "policy",
    "prices",
    "sample",
    "score",
    "simulate",
    "solve",
    "sweep",
    "train",
    "value",
]
