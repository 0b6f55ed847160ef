"""Written from the options' declarations by tests/python_signatures.rs."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal

from ._calls import checked, run
from ._types import Date, Formula, Input, Number, Points, Progress, Strategy, Table, Whole


@checked
def load(
    input: Input | None = None,
    *,
    progress: Progress | None = None,
) -> dict[str, Any]:
    """Check a scenario, a run or a fit.

    Args:
        input: A scenario, run or fit, as a dict or a path, or a preset's name; by default table-1.
        progress: True for a bar, or a function that is given a dict with the `share` done.

    Returns:
        `scenario`, with every default filled in, and `run` if the input is one.
    """
    result: dict[str, Any] = run("load", locals())
    return result


@checked
def solve(
    input: Input | None = None,
    *,
    progress: Progress | None = None,
) -> dict[str, Any]:
    """Solve the HJB equation for the optimal value at the start.

    Args:
        input: A scenario, run or fit, as a dict or a path, or a preset's name; by default table-1.
        progress: True for a bar, or a function that is given a dict with the `share` done.

    Returns:
        `value`, its log certainty equivalent `w`, and an estimate of w's `error`.
    """
    result: dict[str, Any] = run("solve", locals())
    return result


@checked
def train(
    input: Input | None = None,
    *,
    seeds: Whole | None = None,
    progress: Progress | None = None,
) -> Any:
    """Train a learner and report its regret.

    Args:
        input: A scenario, run or fit, as a dict or a path, or a preset's name; by default table-1.
        seeds: Train this many seeds, counting up from the scenario's, on all cores.
        progress: True for a bar, or a function that is given a dict with the `share` done.

    Returns:
        A run, which serves as an input; with `seeds`, a list of them.
    """
    result: Any = run("train", locals())
    return result


@checked
def sample(
    input: Input | None = None,
    *,
    at: Points,
    count: Whole | None = None,
    seed: Whole | None = None,
    progress: Progress | None = None,
) -> list[dict[str, Any]]:
    """Draw holdings from a run's learned policy, or a scenario's optimal one.

    Args:
        input: A scenario, run or fit, as a dict or a path, or a preset's name; by default table-1.
        at: Times, each with a value of the factor and, with trading costs, perhaps the holding
            before the trade.
        count: Draws at each point; by default 10.
        seed: The seed of the random numbers; by default the scenario's.
        progress: True for a bar, or a function that is given a dict with the `share` done.

    Returns:
        For each point, its `mean`, `variance`, `entropy` and `draws`.
    """
    result: list[dict[str, Any]] = run("sample", locals())
    return result


@checked
def evaluate(
    input: Input | None = None,
    *,
    mode: Literal["mean", "stochastic"],
    paths: Whole | None = None,
    seed: Whole | None = None,
    progress: Progress | None = None,
) -> dict[str, Any]:
    """Simulate terminal utility under a run's learned policy, or a scenario's optimal one.

    Args:
        input: A scenario, run or fit, as a dict or a path, or a preset's name; by default table-1.
        mode: Hold the policy's mean, or keep exploring.
        paths: How many fresh paths; by default 100000.
        seed: The seed of the random numbers; by default the scenario's.
        progress: True for a bar, or a function that is given a dict with the `share` done.

    Returns:
        The `mean`, `std`, `median` and `standard_error`, and the `exact` mean.
    """
    result: dict[str, Any] = run("evaluate", locals())
    return result


@checked
def grid(
    input: Input | None = None,
    *,
    progress: Progress | None = None,
) -> dict[str, Any]:
    """Give the points at which to tabulate a policy for score.

    Args:
        input: A scenario, run or fit, as a dict or a path, or a preset's name; by default table-1.
        progress: True for a bar, or a function that is given a dict with the `share` done.

    Returns:
        The values of `t` and of `y`.
    """
    result: dict[str, Any] = run("grid", locals())
    return result


@checked
def simulate(
    input: Input | None = None,
    *,
    paths: Whole | None = None,
    seed: Whole | None = None,
    progress: Progress | None = None,
) -> list[dict[str, Any]]:
    """Draw paths of the market, for your own learner.

    Args:
        input: A scenario, run or fit, as a dict or a path, or a preset's name; by default table-1.
        paths: How many paths; a larger number begins with the same ones; by default 1.
        seed: The seed of the random numbers; by default the scenario's.
        progress: True for a bar, or a function that is given a dict with the `share` done.

    Returns:
        For each path, arrays `t`, `y`, `cash`, and `price` or `prices`.
    """
    result: list[dict[str, Any]] = run("simulate", locals())
    return result


@checked
def sweep(
    input: Input | None = None,
    *,
    parameter: str,
    from_: Number,
    to: Number,
    points: Whole | None = None,
    progress: Progress | None = None,
) -> list[dict[str, Any]]:
    """Give the value and the costs of exploring and of the bounds, as a parameter changes.

    Args:
        input: A scenario, run or fit, as a dict or a path, or a preset's name; by default table-1.
        parameter: A number of the market or the investor, such as m or market.k2.
        from_: Its first value.
        to: Its last value; over a factor of 100 or more, the values are spaced geometrically.
        points: How many values; by default 21.
        progress: True for a bar, or a function that is given a dict with the `share` done.

    Returns:
        A row for each value of the parameter.
    """
    result: list[dict[str, Any]] = run("sweep", locals())
    return result


@checked
def prices(
    file: Table,
    *,
    assets: str | Iterable[object] | None = None,
    column: str | None = None,
    ticker: str | None = None,
    sheet: str | None = None,
    table: Formula | None = None,
    date_column: str | None = None,
    dates: Literal["dmy", "mdy", "ymd"] | None = None,
    per_year: Number | None = None,
    decimal: Literal["point", "comma"] | None = None,
    kind: Literal["prices", "returns"] | None = None,
    unit: Literal["fraction", "percent", "gross", "log", "log-percent"] | None = None,
    excess: bool | None = None,
    from_: Date | None = None,
    to: Date | None = None,
    undo_splits: bool | None = None,
    split: str | None = None,
    factor: Table | None = None,
    rate: Table | None = None,
    rate_unit: Literal["percent", "fraction", "step-percent", "step-fraction", "account"] | None = None,
    factor_sheet: str | None = None,
    rate_sheet: str | None = None,
    weights_sheet: str | None = None,
    weights_unit: Literal["fraction", "percent"] | None = None,
    factor_column: str | None = None,
    rate_column: str | None = None,
    progress: Progress | None = None,
) -> dict[str, Any]:
    """Show how a file of prices is read.

    Args:
        file: Prices or returns: a path, bytes, an array, or a frame of pandas or polars.
        assets: Several assets: all, or columns or tickers with commas between them.
        column: The series, or a ticker.
        ticker: The ticker of a long table, where column names the series.
        sheet: The workbook's sheet.
        table: Which of several tables, one above another: its number from 1, or words of its title.
        date_column: The column of dates, where there are several.
        dates: The order of day, month and year.
        per_year: Rows a year, for a table without dates.
        decimal: The decimal mark.
        kind: What the series holds.
        unit: How returns are written.
        excess: Says that the returns are already in excess of cash.
        from_: The first date to keep, or its year.
        to: The last date to keep, or its year.
        undo_splits: Takes suspected splits and changes of unit out of the returns.
        split: Splits to take out, each with its ratio: 2020-08-31=5, or 1:10 for a reverse split.
            Put semicolons between them, and NAME@ before the date to say which asset.
        factor: The factor's column or ticker: in its own file if it has one, and otherwise beside
            the prices.
        rate: Likewise for the rate of interest.
        rate_unit: How interest is written.
        factor_sheet: The sheet of the factor's own workbook.
        rate_sheet: The sheet of the rate's own workbook.
        weights_sheet: The sheet of the weights' workbook.
        weights_unit: How a backtest's weights are written.
        factor_column: The series or sheet in the factor's own file.
        rate_column: The series or sheet in the rate's own file.
        progress: True for a bar, or a function that is given a dict with the `share` done.

    Returns:
        What was read, with `notes`.
    """
    result: dict[str, Any] = run("prices", locals())
    return result


@checked
def fit(
    file: Table,
    *,
    assets: str | Iterable[object] | None = None,
    column: str | None = None,
    ticker: str | None = None,
    sheet: str | None = None,
    table: Formula | None = None,
    date_column: str | None = None,
    dates: Literal["dmy", "mdy", "ymd"] | None = None,
    per_year: Number | None = None,
    decimal: Literal["point", "comma"] | None = None,
    kind: Literal["prices", "returns"] | None = None,
    unit: Literal["fraction", "percent", "gross", "log", "log-percent"] | None = None,
    excess: bool | None = None,
    from_: Date | None = None,
    to: Date | None = None,
    undo_splits: bool | None = None,
    split: str | None = None,
    factor: Table | None = None,
    rate: Table | None = None,
    rate_unit: Literal["percent", "fraction", "step-percent", "step-fraction", "account"] | None = None,
    factor_sheet: str | None = None,
    rate_sheet: str | None = None,
    weights_sheet: str | None = None,
    weights_unit: Literal["fraction", "percent"] | None = None,
    factor_column: str | None = None,
    rate_column: str | None = None,
    model: Literal["log-volatility", "heston", "paper", "black-scholes"] | None = None,
    scenario: Input | None = None,
    progress: Progress | None = None,
) -> dict[str, Any]:
    """Calibrate a market to a file of prices.

    Args:
        file: Prices or returns: a path, bytes, an array, or a frame of pandas or polars.
        assets: Several assets: all, or columns or tickers with commas between them.
        column: The series, or a ticker.
        ticker: The ticker of a long table, where column names the series.
        sheet: The workbook's sheet.
        table: Which of several tables, one above another: its number from 1, or words of its title.
        date_column: The column of dates, where there are several.
        dates: The order of day, month and year.
        per_year: Rows a year, for a table without dates.
        decimal: The decimal mark.
        kind: What the series holds.
        unit: How returns are written.
        excess: Says that the returns are already in excess of cash.
        from_: The first date to keep, or its year.
        to: The last date to keep, or its year.
        undo_splits: Takes suspected splits and changes of unit out of the returns.
        split: Splits to take out, each with its ratio: 2020-08-31=5, or 1:10 for a reverse split.
            Put semicolons between them, and NAME@ before the date to say which asset.
        factor: The factor's column or ticker: in its own file if it has one, and otherwise beside
            the prices.
        rate: Likewise for the rate of interest.
        rate_unit: How interest is written.
        factor_sheet: The sheet of the factor's own workbook.
        rate_sheet: The sheet of the rate's own workbook.
        weights_sheet: The sheet of the weights' workbook.
        weights_unit: How a backtest's weights are written.
        factor_column: The series or sheet in the factor's own file.
        rate_column: The series or sheet in the rate's own file.
        model: The market to fit; by default log-volatility.
        scenario: Gives the investor, and r if the data have no rate. Without it η = 3, m = 0.01,
            the bounds are 0 and 1, and r = 0.02.
        progress: True for a bar, or a function that is given a dict with the `share` done.

    Returns:
        A `scenario`, its `estimates` and `notes`. It serves as an input.
    """
    result: dict[str, Any] = run("fit", locals())
    return result


@checked
def backtest(
    file: Table,
    *,
    assets: str | Iterable[object] | None = None,
    column: str | None = None,
    ticker: str | None = None,
    sheet: str | None = None,
    table: Formula | None = None,
    date_column: str | None = None,
    dates: Literal["dmy", "mdy", "ymd"] | None = None,
    per_year: Number | None = None,
    decimal: Literal["point", "comma"] | None = None,
    kind: Literal["prices", "returns"] | None = None,
    unit: Literal["fraction", "percent", "gross", "log", "log-percent"] | None = None,
    excess: bool | None = None,
    from_: Date | None = None,
    to: Date | None = None,
    undo_splits: bool | None = None,
    split: str | None = None,
    factor: Table | None = None,
    rate: Table | None = None,
    rate_unit: Literal["percent", "fraction", "step-percent", "step-fraction", "account"] | None = None,
    factor_sheet: str | None = None,
    rate_sheet: str | None = None,
    weights_sheet: str | None = None,
    weights_unit: Literal["fraction", "percent"] | None = None,
    factor_column: str | None = None,
    rate_column: str | None = None,
    scenario: Input | None = None,
    model: Literal["log-volatility", "heston", "paper", "black-scholes"] | None = None,
    benchmark: str | None = None,
    cost_bp: Number | None = None,
    borrow_bp: Number | None = None,
    warm_up: Number | None = None,
    window: Whole | None = None,
    refit_every: Whole | Literal["week", "month", "quarter", "year"] | None = None,
    rebalance_every: Whole | Literal["week", "month", "quarter", "year", "weights"] | None = None,
    tolerance: Number | None = None,
    trade_to: Literal["edge", "target"] | None = None,
    schedules: str | None = None,
    holding: Formula | Mapping[str, Formula] | None = None,
    weights: Table | None = None,
    strategy: Strategy | None = None,
    progress: Progress | None = None,
) -> dict[str, Any]:
    """Test strategies on a file of prices, walking forward with the past alone.

    Args:
        file: Prices or returns: a path, bytes, an array, or a frame of pandas or polars.
        assets: Several assets: all, or columns or tickers with commas between them.
        column: The series, or a ticker.
        ticker: The ticker of a long table, where column names the series.
        sheet: The workbook's sheet.
        table: Which of several tables, one above another: its number from 1, or words of its title.
        date_column: The column of dates, where there are several.
        dates: The order of day, month and year.
        per_year: Rows a year, for a table without dates.
        decimal: The decimal mark.
        kind: What the series holds.
        unit: How returns are written.
        excess: Says that the returns are already in excess of cash.
        from_: The first date to keep, or its year.
        to: The last date to keep, or its year.
        undo_splits: Takes suspected splits and changes of unit out of the returns.
        split: Splits to take out, each with its ratio: 2020-08-31=5, or 1:10 for a reverse split.
            Put semicolons between them, and NAME@ before the date to say which asset.
        factor: The factor's column or ticker: in its own file if it has one, and otherwise beside
            the prices.
        rate: Likewise for the rate of interest.
        rate_unit: How interest is written.
        factor_sheet: The sheet of the factor's own workbook.
        rate_sheet: The sheet of the rate's own workbook.
        weights_sheet: The sheet of the weights' workbook.
        weights_unit: How a backtest's weights are written.
        factor_column: The series or sheet in the factor's own file.
        rate_column: The series or sheet in the rate's own file.
        scenario: Gives the investor, the seed, and r if the data have no rate. Without it η = 3,
            the bounds are 0 and 1, r = 0.02, and only repaired explores, at m = 0.01.
        model: The market that the strategy fitted fits; by default log-volatility.
        benchmark: The strategy that leads are measured from. By default constant, or equal for
            several assets.
        cost_bp: What a trade costs, in basis points of its size: 10 is 0.1%; by default 0.
        borrow_bp: A yearly fee on borrowed cash and on short positions, in basis points; by default
            0.
        warm_up: Years before the first holding. By default the window; without one 10, or half the
            history if that is less.
        window: Estimates use only the last so many returns. By default they use all of the past.
        refit_every: How often estimates are made afresh: a number of rows, or at the last close of
            each week, month, quarter or year. By default on each anniversary of the test's start.
        rebalance_every: How often a strategy may trade: a number of rows; week, month, quarter or
            year; or weights, for the dates of your own. In between, holdings drift with the prices.
            By default 1.
        tolerance: Trade only if a holding is more than this fraction of wealth from its target; by
            default 0.
        trade_to: How far to trade then: to the nearest point within the tolerance, or all the way;
            by default edge.
        schedules: A strategy for which to compare the rules for rebalancing, by calendar and by
            tolerance.
        holding: A formula in t and y, such as 0.6, to be tested as the strategy yours. For several
            assets it is like stocks=0.6; bonds=0.4.
        weights: A table to be tested as yours: a date, then holding or a column for each asset. A
            row first earns the step after its date.
        strategy: Given the returns so far at each refit, and returns the holdings of `yours`.
        progress: True for a bar, or a function that is given a dict with the `share` done.

    Returns:
        `dates`, `years`, `strategies` and `notes`.
    """
    result: dict[str, Any] = run("backtest", locals())
    return result
