import numpy as np
import pandas as pd
import pytest

from entrofolio import InputError, backtest

MONTHS = pd.date_range("2000-01-31", periods=121, freq="ME")
STEPS = np.random.default_rng(1).normal(0.005, [0.03, 0.04, 0.06], (len(MONTHS), 3))
PRICES = pd.DataFrame(100 * np.exp(STEPS.cumsum(axis=0)), MONTHS, ["bond", "stock", "gold"])
RETURNS = PRICES.pct_change().iloc[1:]


def yours(test):
    return next(one["holdings"] for one in test["strategies"] if one["name"] == "yours")


def test_a_strategy_sees_the_window_before_each_step_and_answers_by_name():
    seen = []

    def inverse_variance(past):
        seen.append(past)
        return (1 / past.var() / (1 / past.var()).sum())[::-1]

    test = backtest(
        PRICES, assets=list(PRICES), window=60, refit_every=1, strategy=inverse_variance
    )
    # The last call is for the target, with the window that ends at the last close.
    assert seen.pop().index[-1] == RETURNS.index[-1]
    assert len(seen) == len(test["dates"]) == 60
    for past, date, held in zip(seen, test["dates"], yours(test), strict=True):
        expected = RETURNS[RETURNS.index < date].tail(60)
        assert list(past.index) == list(expected.index) and list(past) == list(expected)
        assert past.to_numpy() == pytest.approx(expected.to_numpy())
        assert held == pytest.approx((1 / expected.var() / (1 / expected.var()).sum()).tolist())


@pytest.mark.parametrize(
    ("data", "kind", "dimensions"),
    [
        (PRICES.stock, pd.Series, 1),
        (PRICES[["stock"]], pd.DataFrame, 2),
        (PRICES.stock.rename_axis("date").to_csv().encode(), np.ndarray, 1),
    ],
)
def test_the_past_has_the_form_of_the_data(data, kind, dimensions):
    def constant(past):
        assert isinstance(past, kind) and past.ndim == dimensions
        return np.float32(0.25)

    assert set(yours(backtest(data, strategy=constant))) == {0.25}


def test_weights_may_be_a_table():
    weights = pd.DataFrame({"gold": 0.5, "stock": 0.25, "bond": 0.125}, MONTHS[:1])
    assert yours(backtest(PRICES, assets="all", weights=weights))[0] == [0.125, 0.25, 0.5]


@pytest.mark.parametrize(
    ("strategy", "error", "words"),
    [
        (lambda past: 1 / 0, ZeroDivisionError, "division"),
        (lambda past: [0.5, 0.5], InputError, "strategy: the function returned 2 numbers"),
        (lambda past: [np.nan, 0, 0], InputError, "strategy: "),
        ("equal", InputError, "Use a function"),
    ],
)
def test_a_strategy_that_fails_says_why(strategy, error, words):
    with pytest.raises(error, match=words):
        backtest(PRICES, assets="all", strategy=strategy)
