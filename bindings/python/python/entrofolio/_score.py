"""The exact regret of a user's own policy."""

import inspect
import json
import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from . import _native
from ._arguments import shown
from ._calls import asset_names, checked, complete, passed
from ._calls import run as run_job
from ._errors import refusal
from ._holdings import Holdings
from ._progress import listening
from ._state_function import StateFunction, for_the_solver
from ._types import Array, Formula, Input, Number, Policy, Progress, Table, Whole

# The first points are asked for twice: enough to catch a rule that explores one time in a hundred.
POINTS_ASKED_TWICE = 1000
# Two answers differ by more than single precision's rounding.
ROUNDING = 1e-5

Choices = tuple[Array, Array | None]


@checked
def score(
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
) -> dict[str, Any]:
    """Give the exact regret of your own policy: a function, formulas, a table or a run.

    Args:
        input: A scenario, run or fit, as a dict or a path, or a preset's name; by default table-1.
        policy: A function of t and y that returns a holding, or a tuple (holding, spread). With
            several assets each is a list or array in their order, or a dict or Series by name.
            With trading costs it is given `held` too, if it has three required parameters or one
            of that name; any other gives a target. Or a table with the columns t, y, holding and
            perhaps spread. Or a run, from this market or from another.
        holding: In place of `policy`, a formula in t and y, or formulas by the assets' names.
        spread: With `holding`, the standard deviation of a normal that is truncated at the bounds.
        run: In place of `policy`, a run, as a dict or a path.
        rebalance_every: With trading costs, trade only on the first date and every Nth after it.
        tolerance: With trading costs, trade only if the holding is further than this from target.
        trade_to: How far to trade then: "edge", the default, or "target".
        vectorized: Call the function with arrays of t and y. It returns a row for each point.
        progress: True for a bar, or a function that is given a dict with the `share` done.

    Returns:
        `regret_bp`, `w` and `optimal_w`; and a `warning` if the error may be above 0.05 bp.
    """
    if callable(input):
        raise refusal("input", "this is a function. Give the scenario first: score(input, policy).")
    options = as_options(policy, holding=holding, spread=spread, run=run)
    rebalancing = {"rebalance_every": rebalance_every, "tolerance": tolerance, "trade_to": trade_to}
    if callable(policy):
        return score_function(complete(input), policy, vectorized, progress, rebalancing)
    result: dict[str, Any] = run_job(
        "score", {"input": input, **options, **rebalancing, "progress": progress}
    )
    return result


def as_options(policy: object, **others: object) -> dict[str, Any]:
    """The job's options for a policy that is no function, and for whatever stands in its place."""
    if isinstance(policy, int | float | np.number):
        raise refusal("policy", f"this is a number. Give it as holding={shown(policy)}.")
    is_saved_run = isinstance(policy, str | os.PathLike) and os.fspath(policy).endswith(".json")
    is_run = isinstance(policy, Mapping) or is_saved_run
    if isinstance(policy, Mapping) and "scenario" not in policy:
        raise refusal("policy", "this dict is no run. Give formulas by name as holding=.")
    if not (is_run or callable(policy)):
        return {"policy": policy, **others}
    if any(other is not None for other in others.values()):
        what = "a run" if is_run else "a function"
        raise refusal("policy", f"{what} needs no holding or spread beside it. Give one policy.")
    return {"run": policy} if is_run else {}


def score_function(
    scenario: dict[str, Any],
    policy: Policy,
    vectorized: bool,
    progress: Progress | None = None,
    rebalancing: Mapping[str, object] | None = None,
) -> dict[str, Any]:
    function = batched(scenario, policy, vectorized)
    with listening(progress, "score") as listener:
        return _native.score_function(
            json.dumps(scenario), function, function.uses_held, passed(rebalancing or {}), listener
        )


def batched(scenario: dict[str, Any], policy: Policy, vectorized: bool) -> "Batched":
    holdings = Holdings("policy", asset_names(scenario))
    if isinstance(policy, StateFunction):
        policy, vectorized = for_the_solver(policy), True
    with_held = given_held(policy, "trading" in scenario)
    return Batched(with_held or policy, holdings, vectorized, uses_held=with_held is not None)


def given_held(policy: Policy, has_trading: bool) -> Policy | None:
    """The policy as a function of t, y and held, or None if it takes only t and y."""
    try:
        parameters = list(inspect.signature(policy).parameters.values())
    except (TypeError, ValueError):
        return None
    positional = [one for one in parameters if one.kind <= one.POSITIONAL_OR_KEYWORD]
    if sum(one.default is one.empty for one in positional) >= 3:
        return policy
    named = [one for one in parameters if one.name == "held"]
    if named and (has_trading or named[0].default is named[0].empty):
        return lambda t, y, held: policy(t, y, held=held)
    return None


class Batched:
    """A policy as the solver asks it: for many points, and each asset's choice at each in turn."""

    def __init__(
        self, policy: Policy, holdings: Holdings, vectorized: bool, uses_held: bool = False
    ) -> None:
        self.policy, self.holdings, self.uses_held = policy, holdings, uses_held
        self.ask = self.ask_at_once if vectorized else self.ask_one_by_one
        self.unchecked = POINTS_ASKED_TWICE

    def __call__(self, t: Array, y: Array, held: Array) -> Choices:
        points = (t, y, held) if self.uses_held else (t, y)
        holdings, spreads = self.ask(*points)
        if self.unchecked > 0:
            self.unchecked -= len(t)
            for first, again in zip((holdings, spreads), self.ask(*points), strict=True):
                if first is not None and again is not None:
                    check_repeats(t, y, first, again)
        return holdings.ravel(), None if spreads is None else spreads.ravel()

    def ask_at_once(self, *points: Array) -> Choices:
        # A spare point keeps a row for each point from looking like a row for each asset.
        count = len(points[0])
        asked = count + (count == self.holdings.assets)
        holding, spread = self.split(self.policy(*(np.resize(axis, asked) for axis in points)))
        # The function may write its next answer into the same array.
        holdings = self.holdings.at_all_points(holding, asked)[:count].copy()
        if spread is None:
            return holdings, None
        return holdings, self.holdings.at_all_points(spread, asked)[:count].copy()

    def ask_one_by_one(self, *points: Array) -> Choices:
        answers = [
            answer if isinstance(answer, float) else self.read(answer)
            for answer in map(self.policy, *(axis.tolist() for axis in points))
        ]
        pairs = [answer for answer in answers if isinstance(answer, tuple)]
        if not pairs:
            return self.holdings.at_each_point(answers), None
        if len(pairs) < len(answers):
            raise refusal("spread", "some points have none. Give a spread everywhere or nowhere.")
        return np.array([pair[0] for pair in pairs]), np.array([pair[1] for pair in pairs])

    def read(self, answer: object) -> object:
        """A copy of one answer, made before the function can write over it."""
        holding, spread = self.split(answer)
        values = self.holdings.at_one_point(holding).tolist()
        if spread is not None:
            return values, self.holdings.at_one_point(spread).tolist()
        return values if self.holdings.names else values[0]

    def is_by_name(self, answer: tuple[object, ...]) -> bool:
        """Whether it is a named tuple of assets, and not (holding, spread)."""
        return any(field in self.holdings.places for field in getattr(answer, "_fields", ()))

    def split(self, answer: object) -> tuple[object, object]:
        if not isinstance(answer, tuple) or self.is_by_name(answer):
            return answer, None
        if len(answer) != 2:
            raise self.holdings.unusable(
                f"a tuple of {len(answer)}, but a tuple is (holding, spread)"
            )
        if answer[1] is None:
            raise refusal(
                "policy",
                "the function returned (action, None), as Stable-Baselines3's predict does. "
                "Return the action alone: model.predict(observation, deterministic=True)[0].",
            )
        return answer[0], answer[1]


def check_repeats(t: Array, y: Array, first: Array, again: Array) -> None:
    differs = ~np.isclose(first, again, rtol=ROUNDING, atol=ROUNDING, equal_nan=True).all(axis=1)
    if differs.any():
        point = int(differs.argmax())
        raise refusal(
            "policy",
            f"the function gave two answers at t = {t[point]:.4f}, y = {y[point]:.4g}, so it "
            "samples at random or keeps a state. Make it deterministic: return its mean, as with "
            "deterministic=True, or (holding, spread) for a normal.",
        )
