"""A user's function as the backtest's strategy `yours`."""

import sys
from collections.abc import Iterator, Mapping
from typing import Any

from ._holdings import Holdings
from ._tables import Written, as_text, is_pandas, is_polars
from ._types import Array, Strategy


class Refit:
    """Shows `strategy` the past in the form that the data had, and reads its holdings.

    Attributes:
        error: What the function raised. The backtest decides whether that ends it.
        warning: Says so if a bare list may have been meant in another order.
    """

    def __init__(self, strategy: Strategy, data: Written | None, assets: object) -> None:
        self.strategy, self.data, self.assets = strategy, data, assets
        self.error: Exception | None = None
        self.warning: str | None = None

    def __call__(
        self,
        dates: list[Any],
        names: list[str],
        returns: Array,
        is_portfolio: bool,
        origin: dict[str, Any],
    ) -> list[float] | str:
        """The holdings, or why there are none."""
        past: Any = returns.reshape(len(names), -1).T
        date_name = None
        if self.data and is_pandas(self.data.frame):
            past = pandas_past(self.data, past, dates, names, origin)
        elif self.data and is_polars(self.data.frame):
            past, date_name = polars_past(self.data, past, dates, names, origin)
        elif not is_portfolio:
            past = past[:, 0]
        try:
            answer = self.strategy(past)
            if is_polars(answer) and date_name in getattr(answer, "columns", ()):
                answer = answer.drop(date_name)  # type: ignore[attr-defined]
            holdings = Holdings(
                "strategy", names if is_portfolio or isinstance(answer, Mapping) else None
            )
            values = holdings.at_one_point(answer)
        except Exception as error:
            self.error = error
            return f"the function failed with {type(error).__name__}: {error}"
        if is_portfolio and holdings.labelled(answer) is None:
            self.warning = order_warning(self.assets, names)
        return list(map(float, values))


def order_warning(assets: Any, names: list[str]) -> str | None:
    asked = assets.split(",") if isinstance(assets, str) else assets
    places = {as_text(name).lower(): place for place, name in enumerate(names)}
    order = [places[key] for name in asked if (key := as_text(name).lower()) in places]
    if order == sorted(order):
        return None
    return (
        "The strategy returned a bare list, which is taken in the table's order "
        f"({', '.join(names)}) and not in that of assets=. Return a dict or a Series by name."
    )


def pandas_past(
    data: Written, returns: Array, dates: list[Any], names: list[str], origin: dict[str, Any]
) -> Any:
    pandas = sys.modules["pandas"]
    index = own_index(data, origin, is_dated=isinstance(dates[0], str))
    if index is None:
        index = pandas.DatetimeIndex(dates) if isinstance(dates[0], str) else dates
    past = pandas.DataFrame(returns, index, own_labels(data.frame, names))
    return past.iloc[:, 0] if data.is_series and len(names) == 1 else past


def own_index(data: Written, origin: dict[str, Any], is_dated: bool) -> Any:
    """The frame's own label for each step, or None if it has its dates in columns of text."""
    frame, column, skipped = data.frame, origin["date_column"], data.index_columns
    if origin["is_across"]:
        return frame.columns[[line - 1 - skipped for line in origin["lines"]]]
    rows = data.rows(origin["lines"])
    if rows is None:
        return None
    if column is None:
        return frame.index[rows] if not is_dated or frame.index.nlevels > 1 else None
    if column < skipped:
        return frame.index.get_level_values(column)[rows]
    dates = frame.iloc[rows, column - skipped]
    return sys.modules["pandas"].Index(dates) if hasattr(dates, "dt") else None


def own_labels(frame: Any, names: list[str]) -> Any:
    """The labels that the assets' names were written from, wherever the frame has them."""
    pandas = sys.modules["pandas"]

    def pools() -> Iterator[Any]:
        for axis in (frame.columns, frame.index):
            yield from (axis.unique(level) for level in range(axis.nlevels))
        yield from (pandas.Index(column).unique() for _, column in frame.items())

    for pool in pools():
        places = {as_text(label): place for place, label in enumerate(pool)}
        if all(as_text(name) in places for name in names):
            return pool[[places[as_text(name)] for name in names]]
    return names


def polars_past(
    data: Written, returns: Array, dates: list[Any], names: list[str], origin: dict[str, Any]
) -> tuple[Any, str | None]:
    """polars has no index, so the frame's own column of dates comes first. Also its name."""
    polars = sys.modules["polars"]
    past = polars.DataFrame(returns, schema=names, orient="row")
    if data.is_series:
        return past.to_series(), None
    column, rows = origin["date_column"], data.rows(origin["lines"])
    if column is not None and rows is not None and not origin["is_across"]:
        own = data.frame.to_series(column - data.index_columns).gather(rows)
    elif isinstance(dates[0], str):
        own = polars.Series("date", dates).str.to_date()
    else:
        return past, None
    return past.insert_column(0, own), own.name
