"""Made-up tables of several assets and of weights. The right values come from NumPy and pandas."""

import json
from pathlib import Path

import pandas as pd
import pytest

import entrofolio

FOLDER = Path(__file__).parents[1] / "fixtures/portfolio-files"
CASES = json.loads((FOLDER / "cases.json").read_text())


@pytest.fixture(autouse=True)
def in_the_folder(monkeypatch):
    monkeypatch.chdir(FOLDER)


def frame(name):
    return pd.read_csv(name, index_col=0, parse_dates=True)


def growths(reading):
    return {asset["name"]: asset["growth"] for asset in reading["assets"]}


def yours(test):
    return next(one for one in test["strategies"] if one["name"] == "yours")


@pytest.mark.parametrize("case", CASES, ids=[case["command"] for case in CASES])
def test_a_table_gives_its_right_values(case):
    job, file, *flags = case["command"].split()
    options = zip(flags[::2], flags[1::2], strict=True)
    result = getattr(entrofolio, job)(file, **{k[2:].replace("-", "_"): v for k, v in options})
    if job == "prices":
        assert growths(result) == pytest.approx(case["right"], abs=1e-6)
        return
    assert yours(result)["growth"] == pytest.approx(case["right"]["growth"], abs=1e-6)
    if first := case["right"].get("first_holding"):
        held = dict(zip(result["assets"], yours(result)["holdings"][0], strict=True))
        assert held == pytest.approx(first)


def test_a_frame_in_universal_time_is_dated_as_its_file_is():
    by_frame, by_path = (
        entrofolio.fit(given, assets="all", model="black-scholes")
        for given in (frame("utc_two_markets.csv"), "utc_two_markets.csv")
    )
    assert by_frame["scenario"] == by_path["scenario"]
    options = {"assets": "all", "scenario": "no_interest.json", "window": 60}
    test = entrofolio.backtest("utc_prices.csv", weights=frame("utc_weights.csv"), **options)
    assert yours(test)["growth"] == pytest.approx(1.141172, abs=1e-6)


def test_whole_numbers_as_labels_are_no_row():
    table = pd.read_csv("bare_numbers.csv", header=None)
    reading = entrofolio.prices(table, assets="all", per_year=252)
    right = {"0": 0.904533, "1": 0.817507, "2": 0.762695}
    assert reading["rows"] == 59 and growths(reading) == pytest.approx(right, abs=1e-6)
