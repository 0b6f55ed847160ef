"""One history reads the same from any frame, and labels win over position."""

from collections import namedtuple

import gymnasium
import numpy as np
import pandas as pd
import polars as pl
import pytest

import entrofolio
import entrofolio.gym

MONTHS = pd.date_range("2000-01-31", periods=73, freq="ME", name="Date")
NAMES = ["T", "LOW", "gold"]


def history(seed):
    steps = np.random.default_rng(seed).normal(0.005, 0.04, (len(MONTHS), 3))
    return pd.DataFrame(100 * np.exp(steps.cumsum(axis=0)), MONTHS, NAMES)


PRICES = history(1)


def long(wide):
    return wide.rename_axis(columns="Ticker").stack().rename("Close")


def polars(table):
    columns = {str(name): column.tolist() for name, column in table.reset_index().items()}
    return pl.DataFrame(columns)


def filtered(table):
    return table.reset_index().set_axis(range(1200, 1200 + 3 * len(table), 3))


FORMS = {
    "wide": lambda wide: wide,
    "returns": lambda wide: wide.pct_change(),
    "long": long,
    "long columns": lambda wide: long(wide).reset_index(),
    "turned": lambda wide: wide.T,
    "stacked": lambda wide: pd.concat({"Close": wide, "High": 1.01 * wide}, axis=1),
    "periods": lambda wide: wide.to_period("M"),
    "filtered": filtered,
    "numbered like years": lambda wide: wide.reset_index().set_axis(range(1900, 1973)),
    "polars": polars,
    "polars long": lambda wide: polars(long(wide)).lazy(),
}


@pytest.mark.parametrize("form", FORMS)
def test_one_history_reads_the_same_from_any_frame(form):
    for wide in map(history, range(5)):
        reading = entrofolio.prices(FORMS[form](wide), assets="all")
        growth = {asset["name"]: asset["growth"] for asset in reading["assets"]}
        assert growth == pytest.approx((wide.iloc[-1] / wide.iloc[0]).to_dict(), rel=1e-12)
        assert reading["last"] == "2006-01-31"


def test_rows_without_dates_need_their_frequency():
    growth = (PRICES.iloc[-1] / PRICES.iloc[0]).tolist()
    for table in (PRICES.to_numpy(), filtered(PRICES)[NAMES], polars(PRICES).drop("Date")):
        assets = entrofolio.prices(table, assets="all", per_year=12)["assets"]
        assert [asset["growth"] for asset in assets] == pytest.approx(growth)
        with pytest.raises(entrofolio.InputError, match="Give per_year= one of"):
            entrofolio.prices(table, assets="all")
    assert entrofolio.prices(PRICES["T"].to_numpy(), per_year=12)["growth"] == pytest.approx(
        growth[0]
    )
    assert entrofolio.prices(PRICES["T"].set_axis(range(1950, 2023)))["last"] == "2022-12-31"


def test_a_remedy_is_a_keyword():
    with pytest.raises(entrofolio.InputError, match='with assets="all"'):
        entrofolio.fit(PRICES)
    assert "--" not in " ".join(entrofolio.prices(PRICES, column="gold")["notes"])


def first_past(data, **options):
    seen = []
    entrofolio.backtest(
        data, assets="all", window=48, strategy=lambda past: seen.append(past) or {}, **options
    )
    return seen[0]


@pytest.mark.parametrize(
    ("index", "options"),
    [
        (MONTHS.tz_localize("Asia/Tokyo").tz_convert("Europe/Paris"), {}),
        (MONTHS.to_period("M"), {}),
        (pd.Index(100 * MONTHS.year + MONTHS.month), {}),
        (pd.Index(range(1200, 1419, 3)), {"per_year": 12}),
    ],
)
def test_the_past_keeps_the_frames_own_labels(index, options):
    prices = PRICES.set_axis(index).set_axis(pd.Index([30, 10, 20], name="permno"), axis=1)
    expected = prices.pct_change().iloc[1:49]
    for data in [prices] if options else [prices, prices[::-1], long(prices)]:
        past = first_past(data, **options)
        pd.testing.assert_frame_equal(past, expected, check_freq=False, check_names=False)


def test_the_past_of_a_polars_frame_is_one_and_may_be_answered_by_one():
    past = first_past(polars(PRICES))
    assert past.columns == ["Date", *NAMES] and past["Date"].to_list() == list(MONTHS[1:49])
    test = entrofolio.backtest(
        polars(PRICES),
        assets="all",
        window=48,
        strategy=lambda past: past.tail(1).select("Date", gold=0.5, T=0.25),
    )
    assert test["strategies"][-1]["holdings"][0] == [0.25, 0, 0.5]


def test_a_bare_list_beside_another_order_of_assets_is_warned_of():
    with pytest.warns(UserWarning, match=r"table's order \(T, gold\)"):
        entrofolio.backtest(
            PRICES, assets=["gold", "T"], window=48, strategy=lambda past: [0.9, 0.1]
        )


BY_NAME = {"gold": 0.1, "growth": 0.7}
IN_ORDER = [0.7, 0, 0.1]
LABELLED = [
    BY_NAME,
    pd.Series(BY_NAME),
    pd.DataFrame([BY_NAME]),
    pd.Series(BY_NAME).to_frame("weight"),
    pl.DataFrame([BY_NAME]),
    namedtuple("Mix", BY_NAME)(**BY_NAME),
]


@pytest.mark.parametrize("labelled", LABELLED, ids=lambda one: type(one).__name__)
def test_labels_win_over_position(labelled):
    def wealth(action):
        env = gymnasium.make("entrofolio/Market-v0", scenario="rotation")
        env.reset(seed=2)
        return env.step(action)[4]["wealth"]

    assert wealth(labelled) == wealth(IN_ORDER)
    assets = [{"name": name, "excess": 0.04, "volatility": 0.2} for name in ("growth", "b", "gold")]
    assets[0]["excess"] = 0.08
    market = {"market": {"model": "multi-asset", "assets": assets}}
    found = entrofolio.score(market, lambda t, y: labelled, vectorized=True)
    assert found == entrofolio.score(market, lambda t, y: IN_ORDER, vectorized=True)


def test_a_vector_environment_takes_a_frame_by_its_columns():
    envs = gymnasium.make_vec("entrofolio/Market-v0", 3, scenario="rotation")
    table, wealths = pd.DataFrame({"gold": [0.1, 0.2, 0.3], "growth": [0.7, 0.6, 0.5]}), []
    for action in (table, [[0.7, 0, 0.1], [0.6, 0, 0.2], [0.5, 0, 0.3]]):
        envs.reset(seed=2)
        wealths.append(envs.step(action)[4]["wealth"].tolist())
    assert wealths[0] == wealths[1]
    with pytest.raises(entrofolio.InputError, match='unknown asset "silver"'):
        envs.step(table.rename(columns={"gold": "silver"}))
