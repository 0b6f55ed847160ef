"""The pathwise gradient, in the benchmark's returns track.

A small investor does not move the price, so an episode shows what every holding would have earned.
The learner climbs the mean utility of final wealth by differentiating through its episodes:

  wealth' = wealth (1 - cost |holding - held|) (1 + cash + holding excess)
  held'   = holding (1 + cash + excess) / (1 + cash + holding excess)

Its target is linear in a few features of t and y, within the constraints. With a cost, it trades
only to the edge of a no-trade region round the target, whose width it learns too.
"""

import sys
from collections.abc import Callable
from contextlib import closing
from types import SimpleNamespace
from typing import cast

import numpy as np
from numpy.typing import NDArray

import entrofolio
from command import score
from environment import RUIN, MarketEnv

Array = NDArray[np.float64]

ROUNDS = 25
STEP_SIZE = 0.7
# A penalty pulls the target towards equal weights, as this many years of data would.
PRIOR_YEARS = 10.0
# Half the width of the no-trade region with which it starts.
FIRST_LEEWAY = 0.1


def constrained(task: entrofolio.Task, wanted: Array) -> tuple[Array, Callable[[Array], Array]]:
    """Holdings clipped to the bounds and scaled into the budget, and the chain rule back."""
    clipped = wanted.clip(task.lower, task.upper)
    is_free = clipped == wanted
    if task.budget is None:
        return clipped, lambda slopes: is_free * slopes
    above, room = clipped - task.lower, max(task.budget - task.lower.sum(), 1e-12)
    kept = room / np.maximum(above.sum(axis=-1, keepdims=True), room)

    def back(slopes: Array) -> Array:
        price = (kept < 1) * kept * (slopes * above).sum(axis=-1, keepdims=True) / room
        return np.asarray(is_free * kept * (slopes - price))

    return task.lower + kept * above, back


def without_costs(task: entrofolio.Task, excess: Array, targets: Array) -> tuple[Array, Array]:
    """Each episode's log wealth, and its slope in each holding."""
    growth = np.maximum(1 + task.cash + np.einsum("esa,esa->es", targets, excess), RUIN)
    return np.log(growth).sum(axis=1), excess / growth[..., None]


def with_costs(
    task: entrofolio.Task, excess: Array, targets: Array, leeway: float
) -> tuple[Array, Array, Array]:
    """Each episode's log wealth, and its slopes in each target and in the leeway, for one stock."""
    cost, excess, targets = (task.cost_bp or 0) / 1e4, excess[..., 0].T, targets[..., 0].T
    cash, (lower,), (upper,) = 1 + task.cash.T, task.lower, task.upper
    held = np.full((len(excess) + 1, excess.shape[1]), task.held)
    wanted, holdings = np.zeros_like(excess), np.zeros_like(excess)
    for k, target in enumerate(targets):
        wanted[k] = held[k].clip(target - leeway, target + leeway)
        holdings[k] = wanted[k].clip(lower, upper)
        held[k + 1] = holdings[k] * (cash[k] + excess[k]) / (cash[k] + holdings[k] * excess[k])
    growth, trades = cash + holdings * excess, holdings - held[:-1]
    kept = 1 - cost * abs(trades)

    # Backwards, `later` is the slope of the remaining steps' log wealth in what is held.
    paid, drift = cost * np.sign(trades) / kept, cash * (cash + excess) / growth**2
    is_free, side = holdings == wanted, np.sign(held[:-1] - wanted)
    slopes, later = np.zeros_like(excess), np.zeros(excess.shape[1])
    for k in reversed(range(len(excess))):
        by_holding = is_free[k] * (excess[k] / growth[k] - paid[k] + later * drift[k])
        slopes[k] = abs(side[k]) * by_holding
        later = paid[k] + (side[k] == 0) * by_holding
    return np.log(growth * kept).sum(axis=0), slopes.T[..., None], (side * slopes).sum(axis=0)


def pathwise(task: entrofolio.Task) -> Callable[..., Array]:
    states, excess = task.y[:, :-1], task.returns - task.cash[..., None]
    centre, width = states.mean(), states.std() if np.ptp(states) else np.inf
    episodes, _, assets = excess.shape

    def features(t: Array, y: Array) -> Array:
        z, late = np.broadcast_arrays(
            3 * np.tanh((y - centre) / (3 * width)), t / task.horizon - 0.5
        )
        return np.stack([np.ones_like(z), z, np.exp(-(z**2)) - 0.58, late, z * late], axis=-1)

    # Merton's curvature scales the gradient, so one step size suits every market.
    seen, returns = features(task.t[:-1], states), excess.reshape(-1, assets)
    rows = seen.reshape(len(returns), -1)
    curvature = task.eta * returns.T @ returns / episodes
    prior = PRIOR_YEARS / (episodes * task.horizon)
    by_feature = np.linalg.inv(rows.T @ rows / len(rows) + prior * np.eye(rows.shape[1]))
    step = STEP_SIZE / np.linalg.eigvalsh(curvature)[-1]

    start = np.zeros((rows.shape[1], assets))
    start[0] = np.clip(1 / (assets + 1), task.lower, task.upper)
    weights, leeway = start.copy(), FIRST_LEEWAY
    for _ in range(ROUNDS):
        targets, back = constrained(task, seen @ weights)
        if task.cost_bp is None:
            logs, slopes = without_costs(task, excess, targets)
        else:
            logs, slopes, by_leeway = with_costs(task, excess, targets, leeway)
        # Marginal utility weighs the episodes.
        exponents = (1 - task.eta) * logs
        importance = np.exp(exponents - exponents.max())
        importance /= importance.sum()
        gradient = rows.T @ (importance[:, None, None] * back(slopes)).reshape(-1, assets)
        weights += step * by_feature @ (gradient - prior * (weights - start) @ curvature)
        if task.cost_bp is not None:
            pull = importance @ by_leeway - prior * (leeway - FIRST_LEEWAY) * curvature.item()
            leeway = max(leeway + step * pull / (1 + prior), 0)

    def target(t: Array, y: Array) -> Array:
        return constrained(task, features(t, y) @ weights)[0]

    def traded(t: Array, y: Array, held: Array) -> Array:
        aim = target(t, y)[..., 0]
        return np.asarray(np.clip(held, aim - leeway, aim + leeway))

    return target if task.cost_bp is None else traded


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
    """The same learner outside the benchmark, on episodes that it watches in an environment."""
    times, states, stock, cash = watch(env, episodes, seed)
    horizon = env.scenario["investor"]["horizon"]
    paths = {"y": np.pad(states, [(0, 0), (0, 1)]), "returns": stock[..., None], "cash": cash}
    limits = {"lower": np.array([env.lower]), "upper": np.array([env.upper]), "budget": None}
    investor = {"eta": env.risk_aversion, "horizon": horizon, "cost_bp": None}
    task = SimpleNamespace(t=np.append(times[0], horizon), **paths, **limits, **investor)
    policy = pathwise(cast(entrofolio.Task, task))
    return lambda t, y: float(policy(t, y).item())


if __name__ == "__main__":
    with closing(MarketEnv(sys.argv[1] if len(sys.argv) > 1 else "mean-reverting")) as market:
        print(score(learn(market, episodes=1000, seed=1), market.scenario))
