"""Stable-Baselines3's PPO beside our learners, on the same years of data and the same measure.

Needs `pip install stable-baselines3`. It takes a few minutes.
"""

import argparse
import statistics
from contextlib import closing
from typing import Any

import numpy as np
from gymnasium.wrappers import RescaleAction
from stable_baselines3 import PPO
from stable_baselines3.common.vec_env import DummyVecEnv, VecNormalize

import numpy_learner
from command import Policy, call, score
from environment import MarketEnv

Scenario = dict[str, Any]

ENVIRONMENTS = 8
# Whole episodes for each update, so that no return is cut short. `general` takes as many at a time.
BATCH = 64


def by_ppo(scenario: Scenario, updates: int, seed: int) -> Policy:
    markets = [MarketEnv(scenario) for _ in range(ENVIRONMENTS)]
    # PPO's first actions are standard normal, so it expects them to range from -1 to 1.
    rescaled = [RescaleAction(market, np.float32(-1), np.float32(1)) for market in markets]
    env = VecNormalize(DummyVecEnv([lambda one=one: one for one in rescaled]), gamma=1)
    steps = scenario["training"]["steps"] * BATCH // ENVIRONMENTS
    try:
        # The environments take consecutive seeds, which no two runs may share.
        settings: dict[str, Any] = {"n_steps": steps, "seed": seed * ENVIRONMENTS, "device": "cpu"}
        model = PPO("MlpPolicy", env, gamma=1, gae_lambda=1, **settings)
        model.learn(updates * steps * ENVIRONMENTS)
    finally:
        env.close()

    def holding(t: float, y: float) -> float:
        action, _ = model.predict(env.normalize_obs(np.array([t, y])), deterministic=True)
        return float(rescaled[0].action(action).item())

    return holding


def by_general(scenario: Scenario, updates: int, seed: int) -> Policy:
    settings = {"learner": "general", "episodes": updates, "batch": BATCH, "seed": seed}
    run = call("train", {**scenario, "training": scenario["training"] | settings})
    grid = call("grid", scenario)
    points = [(t, y) for t in grid["t"] for y in grid["y"]]
    rows = call("sample", run, "--count=0", *(f"--at={t},{y}" for t, y in points))
    means = {point: float(row["mean"]) for point, row in zip(points, rows, strict=True)}
    return lambda t, y: means[t, y]


def by_numpy(scenario: Scenario, updates: int, seed: int) -> Policy:
    with closing(MarketEnv(scenario)) as market:
        return numpy_learner.learn(market, updates * BATCH, seed)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("input", nargs="?", default="mean-reverting", help="a preset or a file")
    parser.add_argument("--steps", type=int, default=36, help="steps a path")
    parser.add_argument("--updates", type=int, default=24, help=f"each sees {BATCH} new paths")
    parser.add_argument("--seeds", type=int, default=5)
    given = parser.parse_args()
    scenario = call("scenario", given.input)
    scenario["training"]["steps"] = given.steps
    years = given.updates * BATCH * scenario["investor"]["horizon"]
    print(f"Regret in bp after {years:,g} years of data, for seeds 1 to {given.seeds}")
    for name, train in {"general": by_general, "NumPy": by_numpy, "PPO": by_ppo}.items():
        print(f"{name:8}", end="", flush=True)
        regrets = []
        for seed in range(1, given.seeds + 1):
            regrets.append(score(train(scenario, given.updates, seed), scenario)["regret_bp"])
            print(f"{regrets[-1]:8.1f}", end="", flush=True)
        print(f"   median {statistics.median(regrets):.1f}")


if __name__ == "__main__":
    main()
