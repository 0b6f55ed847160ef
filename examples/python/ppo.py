"""Stable-Baselines3's PPO on the benchmark, beside its baselines. Each budget is a run of its own.

Needs `pip install stable-baselines3`. 19,000 years are 988,000 steps.
"""

import argparse
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import torch
from gymnasium.spaces import Box
from numpy.typing import NDArray
from stable_baselines3 import PPO
from stable_baselines3.common.vec_env import VecEnv, VecNormalize

import entrofolio

Array = NDArray[Any]

# Each update sees a whole episode of every market, so that no return is cut short.
MOST_MARKETS = 100
# A small budget is spread over this many updates, if it has as many episodes.
LEAST_UPDATES = 20
MINIBATCHES = 4


class Markets(VecEnv):  # type: ignore[misc]
    """The task's vector environment as PPO expects it: actions within ±1, and resets at once."""

    def __init__(self, task: entrofolio.Task, count: int) -> None:
        self.env = task.vector_env(count)
        self.centre, self.reach = (task.upper + task.lower) / 2, (task.upper - task.lower) / 2
        super().__init__(count, self.env.single_observation_space, Box(-1, 1, task.lower.shape))

    def holdings(self, actions: Array) -> Array:
        return np.asarray(self.centre + self.reach * actions)

    def reset(self) -> Array:
        return self.env.reset()[0]

    def step_async(self, actions: Array) -> None:
        self.actions = actions

    def step_wait(self) -> tuple[Array, Array, Array, list[dict[str, Any]]]:
        seen, rewards, ended, _, _ = self.env.step(self.holdings(self.actions))
        return self.reset() if ended[0] else seen, rewards, ended, [{} for _ in ended]

    def get_attr(self, name: str, indices: object = None) -> list[object]:
        return [getattr(self.env, name)] * self.env.num_envs

    def env_is_wrapped(self, wrapper: object, indices: object = None) -> list[bool]:
        return [False] * self.env.num_envs

    def close(self) -> None:
        self.env.close()

    set_attr = env_method = None


def ppo(task: entrofolio.Task, gae_lambda: float) -> Any:
    torch.set_num_threads(1)
    most = min(max(task.episodes // LEAST_UPDATES, 1), MOST_MARKETS)
    count = max(count for count in range(1, most + 1) if task.episodes % count == 0)
    markets = Markets(task, count)
    env = VecNormalize(markets, gamma=1)
    sizes = {"n_steps": task.steps, "batch_size": task.steps * count // MINIBATCHES}
    model = PPO(
        "MlpPolicy", env, gamma=1, gae_lambda=gae_lambda, seed=task.seed, device="cpu", **sizes
    )
    model.learn(task.episodes * task.steps)

    def mean_action(*state: Array) -> Array:
        seen = env.normalize_obs(np.column_stack(state))
        return markets.holdings(model.predict(seen, deterministic=True)[0])

    if task.cost_bp is None:
        return lambda t, y: mean_action(t, y)
    return lambda t, y, held: mean_action(t, y, held)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--version", type=int, default=1, help="of the benchmark")
    parser.add_argument("--years", type=int, nargs="+", default=[10, 100, 1000, 19_000])
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--markets", nargs="+", help="by default all")
    parser.add_argument("--gae-lambda", type=float, default=0.95)
    parser.add_argument("--plot", type=Path, help="an SVG file to write")
    given = vars(parser.parse_args())
    plot, learner = given.pop("plot"), partial(ppo, gae_lambda=given.pop("gae_lambda"))
    result = entrofolio.benchmark(learner, vectorized=True, progress=print, **given)
    print(result)
    if plot:
        plot.write_text(result.figure().svg, encoding="utf-8")


if __name__ == "__main__":
    main()
