import pickle
from xml.etree import ElementTree

import numpy as np
import pytest
from gymnasium.vector import AsyncVectorEnv, SyncVectorEnv

from entrofolio import InputError, benchmark
from entrofolio._statistics import bootstrap_interval, interquartile_mean

ONE_RUN = {"markets": "hedging", "years": 10, "seeds": 1}


def regrets(result, learner):
    return [run["regret_bp"] for run in result.runs if run["learner"] == learner]


def test_the_markets_and_their_paths_are_those_of_version_1():
    last_returns = []

    def equal_weights(task):
        last_returns.append(task.returns[-1, -1, -1])
        return lambda t, y: np.full(len(task.lower), 1 / (len(task.lower) + 1))

    result = benchmark(equal_weights, years=10, seeds=1, vectorized=True)
    assert result.version == 1
    # Published results depend on these. If one must change, so must the version.
    equal = [112.667, 150, 562.674, 104.275, 615.422, 325.191, 336.968, 209.098]
    last = [-0.007837, -0.012698, 0.042274, -0.000916, -0.012324, -0.042723, -0.020771, 0.028183]
    assert [market["equal_bp"] for market in result.markets] == pytest.approx(equal, abs=0.01)
    assert last_returns == pytest.approx(last, abs=1e-6)
    assert regrets(result, "yours") == pytest.approx(
        [m["equal_bp"] for m in result.markets], abs=0.01
    )
    first = [result.summary[0][name] for name in ("learner", "years", "iqm", "low", "high")]
    assert first == ["yours", 10, pytest.approx(1, abs=1e-4), None, None]


def test_the_plug_in_sees_the_learners_own_paths():
    def merton(task):
        excess = task.returns[..., 0] - task.cash
        return lambda t, y, held=excess.mean() / (task.eta * excess.var(ddof=1)): held  # noqa: B008

    heard = []
    result = benchmark(
        merton, markets=["constant", "timing"], years=[10, 100], seeds=3, progress=heard.append
    )
    assert regrets(result, "yours") == pytest.approx(regrets(result, "plug-in"), abs=0.01)
    assert len(set(regrets(result, "yours"))) == len(heard) == 12 and heard[-1]["share"] == 1
    assert all(row["low"] < row["iqm"] < row["high"] for row in result.summary)
    assert result.markets[0]["limit_bp"] == pytest.approx({10: 1e4 / 60, 100: 1e4 / 600})
    words = "".join(ElementTree.fromstring(result.figure().svg).itertext())
    for name in ("yours", "general", "plug-in", "statistical limit"):
        assert name in words and name in str(result) and name in result._repr_html_()


def test_the_environment_plays_the_paths_once_and_no_more():
    def greedy(task):
        assert (task.years, task.episodes, task.steps) == (10, 2, 260)
        env = task.env()
        for episode in range(task.episodes):
            env.reset(seed=7)
            steps = [env.step([1]) for _ in range(task.steps)]
            assert [step[0][1] for step in steps] == task.y[episode, 1:].tolist()
            assert steps[-1][4]["wealth"] == pytest.approx(np.prod(1 + task.returns[episode]))
        env.reset(seed=8)
        env.step([1])

    with pytest.raises(InputError, match="overrun the budget of 10 years.*n_steps=260") as raised:
        benchmark(greedy, **ONE_RUN)
    assert raised.value.__notes__ == ["On the market hedging, with 10 years and seed 1."]


def one_task():
    tasks = []
    settings = {"markets": "constant", "years": 10, "seeds": 1, "baselines": []}
    benchmark(lambda task: tasks.append(task) or (lambda t, y: 0.5), **settings)
    return tasks[0]


def test_each_further_environment_starts_on_another_path_and_can_play_them_all():
    task = one_task()
    with pytest.warns(UserWarning, match="replay its one budget of 10 years"):
        envs = SyncVectorEnv([task.env] * task.episodes)
    firsts = []
    for _ in range(task.episodes):
        envs.reset()
        steps = [envs.step(np.ones((task.episodes, 1))) for _ in range(task.steps)]
        firsts.append(steps[0][4]["returns"][:, 0].tolist())
    for line in (*firsts, *zip(*firsts, strict=True)):
        assert sorted(line) == sorted(task.returns[:, 0, 0])
    envs.reset()
    with pytest.raises(InputError, match="overrun"):
        envs.step(np.ones((task.episodes, 1)))


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning", "ignore:.*one budget")
def test_environments_in_other_processes_start_on_other_paths_too():
    envs = AsyncVectorEnv([one_task().env] * 3, context="fork")
    envs.reset()
    rewards = envs.step(np.ones((3, 1)))[1]
    envs.close()
    assert len(set(rewards)) == 3


def test_a_task_holds_nothing_of_the_scenario():
    def curious(task):
        everything = pickle.dumps([task, task.vector_env(2)])
        assert b"risk_aversion" in everything
        assert not any(word in everything for word in (b"excess", b"rho", b"hedging", b"custom"))
        return lambda t, y: 0.5

    assert len(regrets(benchmark(curious, **ONE_RUN), "yours")) == 1


def test_the_interquartile_mean_ignores_the_outer_quarters():
    assert interquartile_mean(np.array([1e9, 2, 3, -1e9, 4, 7, 0, 99, 5])) == pytest.approx(4.2)


def test_the_bootstrap_resamples_within_markets_and_has_the_normal_width():
    assert bootstrap_interval(np.repeat([[1.0], [2], [4], [8]], 5, axis=1)) == (3, 3)
    # The 25% trimmed mean of n standard normals has the variance 1.195/n. The bootstrap's estimate
    # of its root is off by about 1/sqrt(n) of itself.
    low, high = bootstrap_interval(np.random.default_rng(1).normal(size=(4, 400)))
    assert high - low == pytest.approx(2 * 1.96 * (1.195 / 1600) ** 0.5, rel=4 / 40)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"years": 15}, "years: 15 is not allowed. Use a multiple of 10"),
        ({"years": []}, "years: this is empty"),
        ({"seeds": 0}, "seeds: 0 is not allowed"),
        ({"markets": "timming"}, 'Did you mean "timing"'),
        ({"learner": "general"}, "learner: .* Use a function"),
        ({"learner": lambda task: 0.5}, "learner: it returned 0.5"),
        ({"learner": lambda task: task.vector_env(3)}, "num_envs: the budget has 2 episodes"),
    ],
)
def test_a_mistake_is_named(settings, words):
    with pytest.raises(InputError, match=words):
        benchmark(**ONE_RUN | settings)
