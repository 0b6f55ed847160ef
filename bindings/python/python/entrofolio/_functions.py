"""`policy` and `value`: solved once, and then called."""

import json
import warnings
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from . import _native
from ._calls import complete, passed, run
from ._progress import listening
from ._score import as_options, batched
from ._state_function import StateFunction, TradingFunction
from ._types import Formula, Input, Number, Policy, Progress, Table, Whole


def policy(input: Input | None = None, *, progress: Progress | None = None) -> Callable[..., Any]:
    """Give the mean holding of a run's learned policy, or of a scenario's optimal one.

    Args:
        input: A scenario, run or fit, as a dict or a path, or a preset's name; by default table-1.
        progress: True for a bar, or a function that is given a dict with the `share` done.

    Returns:
        A function of t, y and, with trading costs, `held`. It takes numbers or arrays, and can be
        pickled. With several assets, the last axis of its answer follows its `assets`.
    """
    # A pickle must not depend on a file, or on a dict that may yet be changed.
    loaded = run("load", {"input": input})
    source = loaded.get("run") or loaded["scenario"]
    with listening(progress, "policy") as listener:
        native = _native.StateFunction.solve(False, passed({"input": source}), listener)
    return wrapped(native, partial(policy, source))


def value(
    input: Input | None = None,
    policy: Policy | Table | Input | None = None,
    *,
    holding: Formula | Mapping[str, Formula] | None = None,
    spread: Formula | Mapping[str, Formula] | None = None,
    run: Input | None = None,
    rebalance_every: Whole | None = None,
    tolerance: Number | None = None,
    trade_to: str | None = None,
    vectorized: bool = False,
    progress: Progress | None = None,
) -> Callable[..., Any]:
    """Give w, the log certainty equivalent of wealth 1: the optimum's, or that of a policy.

    The arguments are those of `score`, and so is the temperature at which a policy is valued. The
    optimum is the scenario's, at its own m, also if `input` is a run.

    Returns:
        A function of t, y and, with trading costs, `held`. It takes numbers or arrays.
    """
    scenario = complete(input)
    rebalancing = {"rebalance_every": rebalance_every, "tolerance": tolerance, "trade_to": trade_to}
    options = as_options(policy, holding=holding, spread=spread, run=run)
    options.update(rebalancing)
    with listening(progress, "value") as listener:
        if callable(policy):
            function = batched(scenario, policy, vectorized)
            native = _native.StateFunction.of_function(
                json.dumps(scenario), function, function.uses_held, passed(rebalancing), listener
            )
            options |= {"policy": policy, "vectorized": vectorized}
        else:
            given = passed({"input": scenario, **options})
            native = _native.StateFunction.solve(True, given, listener)
    return wrapped(native, partial(value, scenario, **options))


def wrapped(native: _native.StateFunction, remake: Callable[[], Any]) -> StateFunction:
    if warning := native.warning():
        warnings.warn(warning, stacklevel=3)
    has_trading = native.start()[1] is not None
    return (TradingFunction if has_trading else StateFunction)(native, remake)
