"""The benchmark's markets, or a user's own, and what each seed draws of them."""

import json
import warnings
import zlib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from . import _native
from ._arguments import shown, whole
from ._baselines import LEAST_EQUAL_BP, equal_weights_regret
from ._calls import complete
from ._errors import ComputationError, InputError, refusal
from ._types import Whole

LARGEST_SEED = 2**32 - 1


class Draw(NamedTuple):
    """What a seed draws of a market or a family: the scenario as JSON, and its paths' seed."""

    market: str
    seed: int
    scenario: str
    path_seed: int


def benchmark_families() -> list[dict[str, str]]:
    """Give the `name` of each family of the benchmark's version 2, and what it `tests`."""
    families = _native.benchmark_markets(2, None, [])
    return [{"name": family["name"], "tests": family["tests"]} for family in families]


def benchmark_market(family: str, seed: Whole) -> dict[str, Any]:
    """Give the scenario that a seed draws from a family of the benchmark's version 2."""
    try:
        return _native.benchmark_draw(2, str(family), whole("seed", seed, 0, LARGEST_SEED))[0]
    except InputError as error:
        if error.field != "markets":
            raise
        raise refusal("family", str(error).removeprefix("markets: ")) from None


def listed(name: str, value: object) -> list[object]:
    values = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    if not values:
        raise refusal(name, "this is empty. Give at least one.")
    return values


def checked_name(field: str, name: object) -> str:
    if isinstance(name, str) and name.strip() and name.isprintable():
        return name
    raise refusal(field, f"{shown(name)} is not allowed as a name. Use one line of text.")


def choose_markets(
    version: int, markets: object, budgets: Sequence[int], seeds: Sequence[int]
) -> tuple[list[dict[str, Any]], list[Draw]]:
    """The markets as a result describes them, and each one's draws."""
    if isinstance(markets, Mapping):
        suite = [own_market(name, markets[name], budgets) for name in listed("markets", markets)]
        draws = [own_draw(market, seed) for market in suite for seed in seeds]
    else:
        names = (
            None
            if markets is None
            else list(dict.fromkeys(map(known_name, listed("markets", markets))))
        )
        suite = _native.benchmark_markets(version, names, budgets)
        draws = [suite_draw(version, market["name"], seed) for market in suite for seed in seeds]
    for market in suite:
        market["equal_bp"] = market["scenario"] and yardstick(market)
        market["limit_bp"] = market["limit_bp"] and dict(
            zip(budgets, market["limit_bp"], strict=True)
        )
    return suite, draws


def known_name(name: object) -> str:
    if isinstance(name, str):
        return name
    raise refusal("markets", f'{shown(name)} is not a name. Give your own as {{"name": scenario}}.')


def suite_draw(version: int, name: str, seed: int) -> Draw:
    scenario, path_seed = _native.benchmark_draw(version, name, seed)
    return Draw(name, seed, json.dumps(scenario), path_seed)


def own_market(name: object, given: object, budgets: Sequence[int]) -> dict[str, Any]:
    name = checked_name("markets", name)
    try:
        scenario = complete(given)
    except InputError as error:
        error.add_note(f'In markets[{shown(name)}]. Give your own markets as {{"name": scenario}}.')
        raise
    horizon = scenario["investor"]["horizon"]
    if min(budgets) < horizon:
        remedy = f"Use at least its horizon, {horizon:g} years."
        raise refusal("years", f"{min(budgets)} buys no episode of {shown(name)}. {remedy}")
    return {"name": name, "tests": None, "scenario": scenario, "limit_bp": None}


def own_draw(market: Mapping[str, Any], seed: int) -> Draw:
    # The name gives each market noise of its own, whichever others are run with it.
    path_seed = zlib.crc32(market["name"].encode()) << 32 | seed
    return Draw(market["name"], seed, json.dumps(market["scenario"]), path_seed)


def yardstick(market: Mapping[str, Any]) -> float:
    """The regret of equal weights, by which the others on this market are divided."""
    name = shown(market["name"])
    try:
        regret = equal_weights_regret(json.dumps(market["scenario"]))
    except ComputationError as error:
        error.add_note(f"On the market {name}.")
        raise
    if regret < LEAST_EQUAL_BP:
        warnings.warn(
            f"Equal weights are nearly optimal on {name}, so regrets there are relative to "
            f"{LEAST_EQUAL_BP:g} bp in place of theirs. Go by regret_bp and compare.",
            stacklevel=4,
        )
    return regret
