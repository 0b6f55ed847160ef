"""`policy`, `value`, the score of a run, `frames` and the progress bar."""

import json
import pickle
import subprocess
import sys
import types

import numpy as np
import pandas as pd
import pytest

import entrofolio
from entrofolio import InputError

MU, SIGMA, RATE, ETA, HORIZON = 0.08, 0.2, 0.02, 3, 2
MERTON = (MU - RATE) / (ETA * SIGMA**2)


def black_scholes(mu=MU, horizon=HORIZON, **more):
    return {
        "market": {"model": "black-scholes", "mu": mu, "sigma": SIGMA, "r": RATE},
        "investor": {"eta": ETA, "m": 0, "horizon": horizon},
        "training": {"episodes": 20, "steps": 24},
    } | more


def growth(holding, mu=MU):
    """Of w, in a year, under a constant holding."""
    return RATE + holding * (mu - RATE) - ETA * (holding * SIGMA) ** 2 / 2


def test_the_optimum_is_mertons():
    t = np.linspace(0, HORIZON, 7)
    assert entrofolio.policy(black_scholes())(t, 0.3) == pytest.approx(np.full(7, MERTON))
    w = entrofolio.value(black_scholes())
    assert w(t) == pytest.approx(growth(MERTON) * (HORIZON - t), abs=1e-9)
    assert isinstance(w(0, 0), float) and w(t[:, None], np.zeros(3)).shape == (7, 3)


@pytest.mark.parametrize(
    "given",
    [
        {"policy": lambda t, y: 0.8},
        {"holding": "0.8"},
        {"policy": b"t,y,holding\n0,0,0.8\n2,0,0.8"},
    ],
)
def test_a_policys_value_has_its_closed_form(given):
    assert entrofolio.value(black_scholes(), **given)(0.5) == pytest.approx(1.5 * growth(0.8))


@pytest.mark.parametrize(("preset", "y"), [("heston", 0.07), ("rotation", -1.2)])
def test_a_later_state_agrees_with_the_problem_that_starts_there(preset, y):
    later = entrofolio.load(preset)["scenario"]
    later["market"]["start"] = y
    later["investor"]["horizon"] -= 0.4
    assert entrofolio.value(preset)(0.4, y) == pytest.approx(entrofolio.solve(later)["w"], abs=1e-6)
    policy = pickle.loads(pickle.dumps(entrofolio.policy(preset)))
    mean = entrofolio.sample(later, at=[(0, y)])[0]["mean"]
    assert policy([0.4, 0], [y, y / 2])[0] == pytest.approx(mean, abs=1e-5)


def test_a_time_outside_the_horizon_is_refused_and_a_far_state_warned_of():
    for function in (entrofolio.policy("heston"), entrofolio.value("heston")):
        for point, field in [((-0.1, 0.04), "t"), (([0, 99], 0.04), "t"), ((0, np.nan), "y")]:
            with pytest.raises(InputError) as refusal:
                function(*point)
            assert refusal.value.field == field
        for y in (-1, 1e3):
            with pytest.warns(UserWarning, match="beyond the solver's domain"):
                assert np.isfinite(function(0, y))


def test_a_run_is_judged_on_another_market(tmp_path):
    run, other = entrofolio.train(black_scholes()), black_scholes(mu=0.05, horizon=1)
    held = entrofolio.policy(run)(0)
    assert held == entrofolio.sample(run, at=[(0, 0)])[0]["mean"]
    regret = 1e4 * (growth(0.25, mu=0.05) - growth(held, mu=0.05))
    (file := tmp_path / "run.json").write_text(json.dumps(run))
    for policy in (run, file, entrofolio.policy(run)):
        assert entrofolio.score(other, policy)["regret_bp"] == pytest.approx(regret, abs=1e-3)
    assert entrofolio.value(other, run)(0) == pytest.approx(growth(held, mu=0.05))
    with pytest.warns(UserWarning, match="horizon is 2"):
        entrofolio.score(black_scholes(horizon=3), run)
    with pytest.raises(InputError, match="this market has"):
        entrofolio.score("rotation", run)


def test_a_run_that_explores_has_its_own_regret_on_its_own_market():
    run = entrofolio.train({"training": {"episodes": 30}})
    assert entrofolio.score(run, run)["regret_bp"] == pytest.approx(run["regret_bp"], abs=0.05)


def test_a_runs_assets_go_by_name():
    assets = [{"name": name, "excess": 0.02 * len(name), "volatility": 0.2} for name in ("a", "bb")]
    market = {"model": "multi-asset", "assets": assets}
    run = entrofolio.train(black_scholes(market=market))
    turned = black_scholes(market=market | {"assets": assets[::-1]})
    assert entrofolio.score(turned, run)["regret_bp"] == pytest.approx(run["regret_bp"], abs=1e-3)


def test_with_trading_costs_they_take_the_holding():
    scenario = black_scholes(trading={"cost_bp": 50})
    low, high = entrofolio.sample(scenario, at=[(0, 0)])[0]["no_trade"]
    policy, w = entrofolio.policy(scenario), entrofolio.value(scenario)
    assert policy(0, 0, [0, MERTON, 1]) == pytest.approx([low, MERTON, high], abs=1e-3)
    assert w(0, 0) == pytest.approx(entrofolio.solve(scenario)["w"], abs=2e-6)
    # Below the region she buys up to its edge, so a holding saves just what buying it would cost.
    saved = np.log((1 - 0.005 * (low - 0.1)) / (1 - 0.005 * low))
    assert w(0, 0, held=0.1) - w(0, 0) == pytest.approx(saved, abs=2e-6)
    assert entrofolio.score(scenario, policy)["regret_bp"] < 0.05
    in_cash = entrofolio.value(scenario, lambda t, y, held: held, vectorized=True)
    assert in_cash(1, 0, 0) == pytest.approx(RATE, abs=2e-6)
    run = entrofolio.train(scenario)
    assert entrofolio.score(scenario, run)["regret_bp"] == pytest.approx(run["regret_bp"], abs=0.05)


@pytest.mark.parametrize("assets", [None, "all"])
def test_frames_hold_a_backtests_numbers(assets):
    months = pd.date_range("2000-01-31", periods=97, freq="ME")
    steps = np.random.default_rng(1).normal(0.005, 0.04, (len(months), 2))
    prices = pd.DataFrame(100 * np.exp(steps.cumsum(axis=0)), months, ["a", "b"])
    holding = {"b": 0.5} if assets else 0.5
    test = entrofolio.backtest(prices if assets else prices.b, assets=assets, holding=holding)
    tables = entrofolio.frames(test)
    assert tables["wealth"].iloc[-1].tolist() == pytest.approx(tables["summary"].growth.tolist())
    assert tables["holdings"]["yours"].iloc[0].tolist() == ([0, 0.5] if assets else [0.5])
    assert tables["targets"].loc["yours"].iloc[-1] == 0.5
    gains = tables["returns"]["yours"]
    assert gains.to_numpy() == pytest.approx(0.5 * prices.b.pct_change()[gains.index], abs=0.001)


def test_pandas_is_needed_only_by_frames():
    code = "import sys, entrofolio; entrofolio.policy()(0)\n"
    code += "print({'pandas', 'polars'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_progress_is_a_bar_in_a_terminal_or_a_notebook(capsys, monkeypatch):
    entrofolio.solve(progress=False)
    assert capsys.readouterr().err == ""
    entrofolio.score(black_scholes(), lambda t, y: 0.5, progress=True)
    assert "100%" in capsys.readouterr().err
    shown = []
    handle = types.SimpleNamespace(update=lambda data, raw: shown.append(data["text/html"]))
    notebook = types.SimpleNamespace(
        get_ipython=lambda: types.SimpleNamespace(kernel=None), display=lambda *_, **__: handle
    )
    for name in ("IPython", "IPython.display"):
        monkeypatch.setitem(sys.modules, name, notebook)
    entrofolio.train(black_scholes(), progress=True)
    assert '<progress value="1.0">' in shown[-1] and capsys.readouterr().err == ""
