"""Version 2, and the options of an experiment."""

import copy
import json
import math
import pickle
import subprocess
import sys
import zlib
from xml.etree import ElementTree

import numpy as np
import pytest
from gymnasium.error import ResetNeeded

import entrofolio
from entrofolio import BenchmarkResult, InputError, _native, benchmark

QUICK = {"version": 2, "markets": "constant", "years": 10, "seeds": 3, "baselines": []}


def holding(value):
    return lambda task: lambda t, y: value


def merton(task):
    excess = task.returns[..., 0] - task.cash
    best = excess.mean() / (task.eta * excess.var(ddof=1))
    return lambda t, y: best


def run(learner=None, **settings):
    return benchmark(learner, vectorized=True, **QUICK | settings)


def task_of(**settings):
    tasks = []
    run(lambda task: tasks.append(task) or (lambda t, y: task.lower), seeds=1, **settings)
    return tasks[0]


def made_up(**relatives):
    """A result with these relative regrets for each learner, by market and then seed."""
    markets = [
        {"name": name, "tests": None, "scenario": None, "equal_bp": None, "limit_bp": None}
        for name in "ab"
    ]
    runs = [
        {"learner": learner, "market": market, "years": 10, "seed": seed}
        | {"regret_bp": 100.0 * value, "relative": value, "error": None}
        for learner, rows in relatives.items()
        for market, row in zip("ab", rows, strict=True)
        for seed, value in enumerate(row)
    ]
    return BenchmarkResult(2, markets, runs)


def test_a_run_is_on_the_market_that_its_seed_draws():
    result = run(holding(0.2), seeds=[0, 1000, 2**32 - 1])
    for one in result.runs:
        scenario = entrofolio.benchmark_market("constant", one["seed"])
        market, eta = scenario["market"], scenario["investor"]["eta"]
        curvature = eta * market["sigma"] ** 2
        best = (market["mu"] - market["r"]) / curvature
        assert one["regret_bp"] == pytest.approx(5e3 * curvature * (best - 0.2) ** 2, abs=0.01)
        assert one["relative"] == pytest.approx((best - 0.2) ** 2 / (best - 0.5) ** 2, abs=1e-4)
    assert len({one["equal_bp"] for one in result.runs}) == 3
    names = [family["name"] for family in entrofolio.benchmark_families()]
    assert names[:8] == [market["name"] for market in _native.benchmark_markets(1, None, [])]


def test_version_2s_markets_and_paths_never_change():
    def checksum(family):
        draws = [entrofolio.benchmark_market(family, seed) for seed in range(1, 21)]
        drawn = [
            [draw["market"], draw.get("trading"), draw["training"]["steps"]]
            + [draw["investor"][name] for name in ("eta", "m", "lower", "upper", "horizon")]
            for draw in draws
        ]
        return zlib.crc32(json.dumps(drawn, sort_keys=True).encode()) % 10**6

    # Published results depend on these. If one must change, so must the version.
    found = [checksum(family["name"]) for family in entrofolio.benchmark_families()]
    assert found[:6] == [166957, 602483, 54243, 669246, 104640, 79976]
    assert found[6:] == [457689, 940032, 134760, 503473, 573370, 156966]
    task = task_of(markets="timing")
    assert [task.y[-1, -1], task.returns[-1, -1, 0]] == pytest.approx(
        [0.016251, -0.001174], abs=1e-6
    )


def test_baselines_see_the_same_paths_and_are_computed_once(monkeypatch):
    first = run(merton, baselines=None, years=100)
    by_learner = first.frame().pivot(index="seed", columns="learner", values="regret_bp")
    assert set(by_learner) == {"yours", "general", "plug-in", "myopic"}
    assert list(by_learner["yours"]) == pytest.approx(list(by_learner["plug-in"]), abs=0.01)
    monkeypatch.delattr(_native, "baselines")
    assert run(merton, baselines=None, years=100).runs == first.runs


def test_your_own_markets_may_have_any_horizon_and_temperature():
    warm = {"market": {"model": "black-scholes"}, "investor": {"m": 0.05, "horizon": 3, "eta": 4}}
    tasks = []

    def exploring(task):
        tasks.append(task)
        return lambda t, y: (0.4, 0.2)

    result = run(exploring, markets={"warm": warm, "twin": warm}, seeds=1, baselines="plug-in")
    task, twin = tasks
    assert (task.years, task.episodes, task.m, task.cost_bp, task.held) == (10, 3, 0.05, None, 0)
    assert not np.array_equal(task.returns, twin.returns)
    expected = [
        entrofolio.score(warm, lambda t, y, it=it: it)["regret_bp"] for it in ((0.4, 0.2), 0.5)
    ]
    assert [result.runs[0]["regret_bp"], result.runs[0]["equal_bp"]] == pytest.approx(
        expected, abs=0.01
    )


def test_a_market_on_which_equal_weights_are_optimal_is_warned_of():
    with pytest.warns(UserWarning, match="nearly optimal"):
        (one,) = run(holding(0.4), markets={"even": "black-scholes"}, seeds=1).runs
    assert one["relative"] == one["regret_bp"] > 1


def test_a_run_that_fails_counts_as_the_worst(tmp_path):
    def fragile(task):
        return [lambda t, y: math.nan, None, lambda t, y: 0.5][task.seed - 1]

    with pytest.warns(UserWarning, match="2 of the runs failed"):
        result = run({"fragile": fragile, "idle": holding(0.5)})
    assert [one["error"] is None for one in result.runs[:3]] == [False, False, True]
    row = result.summary[0]
    assert (row["iqm"], row["high"], row["failed"]) == (math.inf, math.inf, 2)
    assert result.compare("fragile", "idle")[0]["better"] == pytest.approx(1 / 6)
    assert "2 of the runs failed" in str(result) and result.figure().svg
    result.save(tmp_path / "result.json")
    json.loads((tmp_path / "result.json").read_text(), parse_constant=pytest.fail)
    assert BenchmarkResult.load(tmp_path / "result.json").runs == result.runs


def test_the_summary_and_the_comparison_by_hand():
    result = made_up(x=[[0.1, 0.2, 9], [0.5, 0.7, 1.5]], y=[[0.1, 0.3, 10], [0.4, 0.8, 2]])
    row = result.summary[0]
    assert [row["iqm"], row["gap"], row["harmed"]] == pytest.approx([2.9 / 4, 3.5 / 6, 2 / 6])
    assert row["worst"] == "b"
    assert (
        result.compare("x", "y")[0]["better"] == 0.75 == 1 - result.compare("y", "x")[0]["better"]
    )
    with pytest.raises(InputError, match="Use one of x, y"):
        result.compare("x", "z")


def test_a_comparison_has_the_binomial_interval():
    wins = np.arange(400).reshape(2, 200) % 4 > 0
    (row,) = made_up(x=1.0 - wins, y=np.full((2, 200), 0.5)).compare("x", "y")
    reach = 1.96 * math.sqrt(0.75 * 0.25 / 400)
    assert [row["low"], row["high"]] == pytest.approx([0.75 - reach, 0.75 + reach], abs=2 / 400)


@pytest.mark.parametrize(("version", "name"), [(1, "result.json"), (2, "result.json.gz")])
def test_a_loaded_result_does_all_that_a_fresh_one_does(version, name, tmp_path):
    learners = {f"{'a long name ' * 5}<{index}>": holding(index / 4) for index in range(4)}
    fresh = run(learners, version=version, years=[10, 20, 1000], seeds=2, baselines="plug-in")
    fresh.save(tmp_path / name)
    loaded = BenchmarkResult.load(tmp_path / name)
    assert (loaded.markets, loaded.summary, str(loaded)) == (
        fresh.markets,
        fresh.summary,
        str(fresh),
    )
    assert (loaded + fresh).runs == fresh.runs
    assert max(map(len, str(loaded).splitlines())) <= 80
    words = "".join(ElementTree.fromstring(loaded.figure().svg).itertext())
    assert "95% intervals" in words and "Profile after 1,000 years" in words


def test_only_like_results_are_joined():
    one, other = run(merton, seeds=[1, 2]), run(merton, seeds=[2, 3])
    assert (other + one).summary == run(merton).summary
    assert "3 of the 4 runs" in str(one + run({"idle": holding(0.5)}, seeds=1))
    for unlike, words in [
        (run(merton, version=1), "version 1"),
        (run(holding(0.5), feedback="reward"), "reward"),
        (run(holding(0.5)), 'two learners are called "yours"'),
        (run(merton, markets={"constant": "table-1"}), 'two markets are called "constant"'),
    ]:
        with pytest.raises(InputError, match=words):
            one + unlike


def test_ctrl_c_keeps_the_finished_runs_and_resume_goes_on(tmp_path):
    file, called = tmp_path / "runs.jsonl", []

    def interrupted(task):
        called.append(task.seed)
        if len(called) == 3:
            raise KeyboardInterrupt
        return merton(task)

    with pytest.warns(UserWarning, match="Interrupted: this result has 2 of 3 runs"):
        partial = run(interrupted, resume=file)
    assert partial.runs == BenchmarkResult.load(file).runs == run(merton, seeds=2).runs
    # The machine failed while the second line was being written.
    file.write_bytes(file.read_bytes()[:-40])
    assert run(interrupted, resume=file).runs == BenchmarkResult.load(file).runs == run(merton).runs
    assert called == [1, 2, 3, 2, 3]
    called.clear()
    with pytest.raises(KeyboardInterrupt) as raised:
        run(interrupted, version=1)
    assert len(raised.value.result.runs) == 2


def test_resume_leaves_alone_a_file_that_is_not_this_experiments(tmp_path):
    run(merton, version=1, resume=tmp_path / "other")
    for index, text in enumerate(["my notes", '{"version": 1}', "[1]\n", "\xff"]):
        (tmp_path / str(index)).write_text(text, "latin-1")
    for file in list(tmp_path.iterdir()):
        before = file.read_bytes()
        with pytest.raises(InputError, match="resume: "):
            run(merton, resume=file)
        assert file.read_bytes() == before


def test_workers_run_a_notebooks_closure_and_change_no_result(tmp_path):
    # Like a notebook, this script has no guard round its main code.
    (tmp_path / "notebook.py").write_text(f"""
import os, entrofolio
def shrunk(share):
    def learner(task):
        open(f"{{os.getpid()}}.pid", "w").close()
        return lambda t, y: share * task.returns.mean() / task.returns.var()
    return learner
runs = [entrofolio.benchmark(shrunk(0.2), workers=n, **{QUICK}).runs for n in (1, 2)]
assert runs[0] == runs[1]
""")
    subprocess.run([sys.executable, "notebook.py"], cwd=tmp_path, check=True)
    assert len(list(tmp_path.glob("*.pid"))) > 1


def play(env, steps):
    """The wealth after an episode all in the stock, and every info on the way."""
    infos = [
        env.reset(seed=1)[1],
        *(env.step(np.ones(env.action_space.shape))[4] for _ in range(steps)),
    ]
    return np.ravel(infos[-1]["wealth"]).tolist(), infos


def test_the_reward_track_hides_the_returns_and_plays_each_path_once():
    open_task, task = task_of(), task_of(feedback="reward")
    for name in ("y", "returns", "cash"):
        with pytest.raises(AttributeError, match="reward"):
            getattr(task, name)
    single, wealths = task.env(), []
    for env in (
        single,
        task.vector_env(4),
        copy.deepcopy(single),
        copy.copy(task).vector_env(3),
        single,
    ):
        env.reset()
        wealth, infos = play(env, task.steps)
        wealths += wealth
        assert {name.lstrip("_") for info in infos for name in info} == {"wealth", "ruined"}
    assert wealths == pytest.approx(np.prod(1 + open_task.returns[..., 0], axis=1))
    with pytest.raises(InputError, match="overrun"):
        play(task.env(), 1)


def test_with_trading_a_task_has_the_cost_and_the_reward_track_shows_held():
    task = task_of(markets="rebalancing", feedback="reward")
    scenario = entrofolio.benchmark_market("rebalancing", 1)
    assert {"cost_bp": task.cost_bp, "held": task.held} == scenario["trading"]
    assert set(play(task.env(), 1)[1][-1]) == {"wealth", "ruined", "held"}
    (equal,) = run(holding(0.5), markets="rebalancing", seeds=1).runs
    assert equal["relative"] == pytest.approx(1, abs=0.003)


def test_a_tasks_environment_takes_holdings_by_name():
    by_name, in_order = (task_of(markets="rotation").env() for _ in range(2))
    by_name.reset(), in_order.reset()
    assert by_name.step({"a3": 0.6, "a1": 0.1})[1] == in_order.step([0.1, 0, 0.6])[1]


def test_no_copy_replays_a_path_of_the_reward_track():
    env = task_of(feedback="reward").env()
    play(env, 1)
    with pytest.raises(ResetNeeded):
        copy.deepcopy(env).step([1])
    with pytest.raises(InputError, match="played once"):
        play(pickle.loads(pickle.dumps(env)), 1)


def test_baselines_in_the_reward_track_are_asked_for_and_marked():
    assert {one["learner"] for one in run(holding(0), feedback="reward", baselines=None).runs} == {
        "yours"
    }
    result = run(holding(0), feedback="reward", baselines="myopic")
    assert [row["saw_returns"] for row in result.summary] == [False, True]
    assert "myopic*" in str(result) and "* Saw the returns" in str(result)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"version": 3}, "version: 3 is not allowed"),
        ({"feedback": "rewards"}, 'feedback: .* Use "returns" or "reward"'),
        ({"baselines": ["ppo"]}, "baselines: .* general, plug-in, myopic"),
        ({"learner": {"general": merton}, "baselines": None}, "is the name of a baseline"),
        ({"learner": {1: merton}}, "learner: 1 is not allowed as a name"),
        ({"learner": None}, "nothing to run"),
        ({"seeds": [1, -1]}, "seeds: -1 is not allowed"),
        ({"workers": 0}, "workers: 0 is not allowed"),
        ({"markets": "curve", "version": 1}, "It is in version 2"),
        ({"markets": [{"market": {}}]}, "is not a name"),
        ({"markets": {"mine": "mean-reverting"}, "years": 2}, "years: 2 buys no episode"),
        ({"resume": "no/such/folder/runs"}, "resume: .* cannot be used"),
    ],
)
def test_a_mistake_is_named(settings, words):
    with pytest.raises(InputError, match=words):
        run(**{"learner": merton} | settings)
