"""A holding that is linear in y, t and their product, fitted to the episodes that it has seen.

A small investor does not move the price, so an episode shows what every holding would have earned.
The learner climbs the mean utility of final wealth over its episodes.
"""

import sys
from collections.abc import Callable
from contextlib import closing

import numpy as np
from numpy.typing import NDArray

from command import score
from environment import RUIN, MarketEnv

Array = NDArray[np.float64]

ROUNDS = 40
STEP_SIZE = 0.5


def watch(env: MarketEnv, episodes: int, seed: int) -> Array:
    """t, y and the returns of the stock and of cash, each as [episode, step]."""
    idle, rows = np.zeros(1, np.float32), []
    for episode in range(episodes):
        seen, _ = env.reset(seed=None if episode else seed)
        ended = False
        while not ended:
            t, y = seen.tolist()
            seen, _, ended, _, info = env.step(idle)
            rows.append((t, y, info["stock"], info["cash"]))
    return np.array(rows).T.reshape(4, episodes, -1)


def learn(env: MarketEnv, episodes: int, seed: int) -> Callable[[float, float], float]:
    times, states, stock, cash = watch(env, episodes, seed)
    centre, width, excess = states.mean(), states.std() or 1.0, stock - cash

    def features(t: Array | float, y: Array | float) -> Array:
        z = (y - centre) / width
        return np.stack([np.ones_like(z), z, t, z * t], axis=-1)

    seen = features(times, states)
    exposure = (seen * excess[..., None]).reshape(-1, seen.shape[-1])
    # Merton's curvature scales the gradient, so one step size suits every market.
    scale = np.linalg.pinv(env.risk_aversion * exposure.T @ exposure / episodes)
    weights = np.array([np.clip(0, env.lower, env.upper), 0, 0, 0], float)
    for _ in range(ROUNDS):
        wanted = seen @ weights
        holdings = wanted.clip(env.lower, env.upper)
        growth = np.maximum(1 + cash + holdings * excess, RUIN)
        importance = growth.prod(axis=1) ** (1 - env.risk_aversion)
        slopes = (holdings == wanted) * excess / growth
        gradient = np.einsum("e,es,esf->f", importance / importance.sum(), slopes, seen)
        weights += STEP_SIZE * scale @ gradient
    return lambda t, y: float(features(t, y) @ weights)


if __name__ == "__main__":
    with closing(MarketEnv(sys.argv[1] if len(sys.argv) > 1 else "mean-reverting")) as market:
        print(score(learn(market, episodes=1000, seed=1), market.scenario))
