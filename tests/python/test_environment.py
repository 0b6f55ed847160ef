import copy
import math
import multiprocessing
import pickle
import warnings

import gymnasium
import numpy as np
import pytest
from gymnasium.error import ResetNeeded
from gymnasium.utils.env_checker import check_env
from gymnasium.wrappers.vector import DictInfoToList, RecordEpisodeStatistics

import entrofolio
from entrofolio import InputError
from entrofolio.gym import MarketEnv, MarketVectorEnv

NAME = "entrofolio/Market-v0"


def preset(name, steps, **investor):
    scenario = entrofolio.load(name)["scenario"]
    scenario["training"]["steps"] = steps
    scenario["investor"] |= investor
    return scenario


def finish(env, action):
    """The observations and rewards of the rest of the episode."""
    rows, ended = [], False
    while not np.all(ended):
        seen, reward, ended, truncated, _ = env.step(action)
        assert not np.any(truncated)
        rows.append(np.concatenate([seen, np.expand_dims(reward, -1)], axis=-1))
    return np.array(rows)


@pytest.mark.parametrize(
    "name",
    ["table-1", "heston", "black-scholes", "vasicek", "three-halves", "rotation", "ten-stocks"],
)
def test_gymnasium_finds_fault_only_with_the_actions_scale(name):
    env = gymnasium.make(NAME, scenario=name, render_mode="ansi").unwrapped
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always")
        check_env(env)
    assert all("symmetric and normalized" in str(warning.message) for warning in heard)


def test_observations_fill_their_bounds_without_touching_them():
    env = MarketVectorEnv(2000, "mean-reverting")
    env.reset(seed=1)
    seen, space = finish(env, np.zeros(2000))[..., :2], env.single_observation_space
    assert (space.low[0], space.high[0], seen[-1, 0, 0]) == (0, 3, 3)
    assert space.low[1] < seen[..., 1].min() and seen[..., 1].max() < space.high[1]
    assert np.ptp(seen[..., 1]) > (space.high[1] - space.low[1]) / 3


@pytest.mark.parametrize(("eta", "utility"), [(1, math.log), (3, lambda x: (1 - x**-2) / 2)])
def test_rewards_add_up_to_the_investors_own_utility(eta, utility):
    scenario, held = preset("rotation", 12, eta=eta, ambiguity=2), np.array([0.5, 0.1, 0.2])
    (path,) = entrofolio.simulate(scenario, seed=4)
    prices = np.array([*path["prices"], path["cash"]])
    wealth = np.prod([*held, 1 - held.sum()] @ (prices[:, 1:] / prices[:, :-1]))
    env = MarketEnv(scenario)
    env.reset(seed=4)
    assert finish(env, held)[:, 2].sum() == pytest.approx(utility(wealth), abs=1e-12)


@pytest.mark.parametrize(("name", "action"), [("heston", [0.6]), ("rotation", [0.9, 0.5, -1])])
def test_the_single_and_vector_forms_agree(name, action):
    settings = {"scenario": preset(name, 9), "cost_bp": 10}
    single, vector = gymnasium.make(NAME, **settings), gymnasium.make_vec(NAME, 40, **settings)
    assert isinstance(vector, MarketVectorEnv)
    first, _ = vector.reset(seed=3)
    episodes = [finish(vector, [action] * 40)]
    seen, rewards, ended, _, _ = vector.step([action] * 40)
    assert (seen == first).all() and not rewards.any() and not ended.any()
    episodes.append(finish(vector, [action] * 40))
    for index, expected in enumerate(np.concatenate(episodes, axis=1).swapaxes(0, 1)):
        assert (single.reset(seed=None if index else 3)[0] == first[0]).all()
        assert (finish(single, np.array(action)) == expected).all()


def test_mean_utility_agrees_with_the_equation():
    def policy(t, y):
        return 0.2 + y

    env, total = MarketVectorEnv(20_000, preset("mean-reverting", 750)), 0
    seen, _ = env.reset(seed=1)
    for _ in range(750):
        seen, rewards, *_ = env.step(policy(*seen.T))
        total += rewards
    exact = math.expm1(-3 * entrofolio.score("mean-reverting", policy)["w"]) / -3
    assert abs(total.mean() - exact) < 4 * total.std() / math.sqrt(len(total))


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda env: pickle.loads(pickle.dumps(env))])
@pytest.mark.parametrize("count", [None, 3])
def test_a_copy_made_in_mid_episode_goes_on_alike(duplicate, count):
    settings = {"scenario": preset("rotation", 9), "cost_bp": 50}
    env = gymnasium.make_vec(NAME, count, **settings) if count else gymnasium.make(NAME, **settings)
    env = duplicate(env)
    env.reset()
    action = env.action_space.sample()
    env.step(action)
    twin = duplicate(env)
    for _ in range(2):
        assert (finish(env, action) == finish(twin, action)).all()
        env.reset(), twin.reset()


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("is_seeded", [False, True])
def test_forked_copies_have_episodes_of_their_own(is_seeded):
    env, forking = MarketEnv(preset("heston", 5)), multiprocessing.get_context("fork")
    totals = forking.Queue()

    def play():
        env.reset()
        return finish(env, [1])[:, 2].sum()

    if is_seeded:
        env.reset(seed=1)
    children = [forking.Process(target=lambda: totals.put(play())) for _ in range(2)]
    for child in children:
        child.start()
        child.join()
    assert len({play(), totals.get(timeout=60), totals.get(timeout=60)}) == 3


@pytest.mark.parametrize("make", [MarketEnv, MarketVectorEnv])
def test_an_unknown_render_mode_is_only_warned_of(make):
    with pytest.warns(UserWarning, match='render_mode: "rgb_array" is unknown'):
        env = make(render_mode="rgb_array")
    env.reset()
    assert env.render() is None


@pytest.mark.parametrize("count", [None, 2])
def test_np_random_seed_replays_unseeded_episodes(count):
    scenario = preset("heston", 5)
    env = MarketVectorEnv(count, scenario) if count else MarketEnv(scenario)
    action = np.ones(env.action_space.shape)

    def two_episodes(**seed):
        env.reset(**seed)
        first = finish(env, action)
        env.reset()
        return np.array([first, finish(env, action)])

    assert (two_episodes() == two_episodes(seed=env.np_random_seed)).all()


def test_info_has_the_holdings_as_prices_left_them():
    env, action = MarketEnv(preset("rotation", 4)), np.array([0.5, 0.1, 0.2])
    assert env.reset(seed=1)[1]["held"].tolist() == [0, 0, 0]
    info = env.step(action)[4]
    assert info["held"] == pytest.approx(action * (1 + info["returns"]) / info["wealth"])


TRADING = {
    "market": {"model": "heston"},
    "investor": {"eta": 3, "lower": 0.2, "upper": 1},
    "trading": {"cost_bp": 100, "held": 0.9},
    "training": {"steps": 3},
}


@pytest.mark.parametrize("count", [None, 2])
def test_with_trading_it_observes_held_and_charges_the_scenarios_cost(count):
    env = MarketVectorEnv(count, TRADING) if count else MarketEnv(TRADING)
    seen, info = env.reset(seed=1)
    assert np.all(info["held"] == 0.9)
    for action, holding in [(0.5, 0.5), (-1, 0.2), (3, 1)]:
        kept = info["wealth"] * (1 - 0.01 * abs(holding - info["held"][..., 0]))
        seen, _, _, _, info = env.step(np.full(env.action_space.shape, action))
        stock = holding * (1 + info["returns"][..., 0])
        growth = stock + (1 - holding) * (1 + info["cash"])
        assert info["wealth"] == pytest.approx(kept * growth, rel=1e-12)
        assert seen[..., 2] == pytest.approx(stock / growth) and seen in env.observation_space


def test_with_trading_the_bounds_are_narrowed_and_no_other_cost_is_taken():
    with pytest.warns(UserWarning, match="narrowed to 0 and 1"):
        env = MarketEnv(TRADING | {"investor": {"lower": None, "upper": 2}})
    assert env.action_space == gymnasium.spaces.Box(0, 1, (1,))
    with pytest.raises(InputError, match="cost_bp: this scenario has a cost of its own"):
        MarketEnv(TRADING, cost_bp=5)


def test_ruin_is_a_finite_loss_that_lasts_to_the_horizon():
    env = MarketEnv(preset("black-scholes", 12, eta=2, upper=1000), render_mode="ansi")
    env.reset(seed=1)
    rewards = finish(env, [1000])[:, 2]
    assert len(rewards) == 12 and rewards.sum() == pytest.approx(-999) and rewards[-1] == 0
    assert env.render() == "t = 1.0000  y = 0  wealth = 0.0010"


def test_gymnasiums_vector_wrappers_work():
    env = DictInfoToList(RecordEpisodeStatistics(MarketVectorEnv(2, preset("heston", 1, eta=1))))
    env.reset(seed=1)
    for info in env.step(np.ones((2, 1)))[4]:
        assert info["episode"]["r"] == pytest.approx(math.log1p(info["returns"][0]))


def test_mistakes_are_named():
    env, vector = MarketEnv(preset("heston", 1)), MarketVectorEnv(2, "rotation")
    for unready in (env, vector):
        with pytest.raises(ResetNeeded):
            unready.step([0.5])
        unready.reset()
    for mistake, field in [
        (lambda: env.step([math.nan]), "action"),
        (lambda: env.step([0.1, 0.2]), "action"),
        (lambda: env.step({"stock": 1}), "action"),
        (lambda: vector.step(np.zeros((3, 2))), "action"),
        (lambda: env.reset(seed=-1), "seed"),
        (lambda: MarketEnv(cost_bp=-1), "cost_bp"),
        (lambda: MarketVectorEnv(0), "num_envs"),
        (lambda: MarketVectorEnv(10**7), "num_envs"),
    ]:
        with pytest.raises(InputError) as raised:
            mistake()
        assert raised.value.field == field
    env.step([0.5])
    with pytest.raises(ResetNeeded):
        env.step([0.5])
