"""A backtest as pandas' DataFrames."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ._arguments import shown
from ._errors import refusal


def frames(result: Mapping[str, Any]) -> dict[str, Any]:
    """Give a backtest as a dict of DataFrames. This alone needs pandas.

    Args:
        result: What `backtest` returned, or the command printed with `--json`.

    Returns:
        `summary`, with a row for each strategy. `returns` and `wealth`, with a row for the date
        that ends each step and a column for each strategy; wealth was 1 before the first.
        `holdings`, with the same rows and a column for each strategy and asset. `targets`, what
        to hold now, with a row for each strategy and a column for each asset. And `schedules`,
        with a row for each rule, if they were asked for.
    """
    if not isinstance(result, Mapping) or not {"dates", "strategies"} <= result.keys():
        raise refusal("result", f"{shown(result)} is no backtest. Give what backtest returned.")
    try:
        import pandas
    except ModuleNotFoundError as error:
        error.add_note("frames needs it. Install it with: pip install pandas")
        raise
    dates, assets = result["dates"], result.get("assets", ["holding"])
    strategies = result["strategies"]
    names = pandas.Index([one["name"] for one in strategies], name="strategy")
    index = (pandas.DatetimeIndex if isinstance(dates[0], str) else pandas.Index)(
        dates, name="date"
    )

    def side_by_side(field: str) -> Any:
        if any(field not in one for one in strategies):
            raise refusal("result", f"an earlier release gave no {field}. Run the backtest again.")
        return np.column_stack([np.array(one[field], float) for one in strategies])

    returns = pandas.DataFrame(side_by_side("returns"), index, names)
    by_asset = pandas.MultiIndex.from_product([names, assets], names=["strategy", "asset"])
    targets = [np.broadcast_to(np.array(one["target"], float), len(assets)) for one in strategies]
    tables = {
        "summary": pandas.DataFrame([statistics(one) for one in strategies], names),
        "returns": returns,
        "wealth": (1 + returns).cumprod(),
        "holdings": pandas.DataFrame(side_by_side("holdings"), index, by_asset),
        "targets": pandas.DataFrame(targets, names, pandas.Index(assets, name="asset")),
    }
    if result.get("schedules"):
        tables["schedules"] = pandas.DataFrame(result["schedules"]).set_index("rule")
    return tables


def statistics(strategy: Mapping[str, Any]) -> dict[str, Any]:
    """Its single numbers, with NaN for those that ruin leaves undefined, and its verdict."""
    return {
        field: np.nan if value is None else value
        for field, value in strategy.items()
        if field not in ("name", "target", "target_band") and not isinstance(value, list)
    }
