"""The actor-critic of Nguyen and Nkuize (arXiv 2604.22188), in the benchmark's reward track.

This is their Algorithm 1, with features in place of its forms. The critic V = U(X exp(w))
follows the orthogonality conditions (6.7), with its own gradient as the test function. The actor is
a normal that is truncated at the bounds, as in (3.4), and follows the policy gradient of Theorem 7.
The learning rate falls as the power -0.51.

Where it departs from the print: the action that was drawn drives wealth, as it must in an
environment; both sums are divided by (1 - eta) V + 1 at each step, so that wealth drops out; the
learning rate counts years, not episodes; and the policy that is returned is the normal's location,
averaged over the updates, which does not explore.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

import entrofolio

Array = NDArray[np.float64]

UPDATES = 20
# The normal's deviation, as a share of the bounds. The paper's is sqrt(m / eta) / volatility,
# so with a guess at the volatility this sets the temperature m.
SPREAD = 0.2
GUESSED_VOLATILITY = 0.2
# A year of data moves the actor this share of the way to what it suggests, times years^-0.51.
LEARNING_RATE = 0.1
# The truncated normal is kept at this many holdings between each asset's bounds.
LEVELS = 15


def features(seen: Array, centre: float, scale: float) -> Array:
    """Of observations (t, y), or (t, y, held). A factor that never moves has the scale 0."""
    z = 2 * np.tanh((seen[..., 1:2] - centre) / (2 * scale or 1))
    columns = [np.ones_like(z), z, z**2 - 0.7 * (scale > 0), 2 * seen[..., 2:] - 1]
    return np.concatenate(columns, axis=-1)


def actor_critic(task: entrofolio.Task) -> Callable[..., Array]:
    batch, step = max(task.episodes // UPDATES, 1), task.horizon / task.steps
    env, random = task.vector_env(batch), np.random.default_rng(task.seed)
    assets, power = len(task.lower), 1 - task.eta
    levels = np.linspace(task.lower, task.upper, LEVELS).T
    deviation = SPREAD * np.maximum(task.upper - task.lower, 1e-9)[:, None]
    curvature = task.eta * GUESSED_VOLATILITY**2
    temperature = curvature * np.mean(deviation**2)
    time_left = 1 - task.t[:, None, None] / task.horizon

    count = 3 if task.cost_bp is None else 4
    psi, theta = np.zeros(2 * count), np.zeros((count, assets))
    theta[0] = np.clip(1 / (assets + 1), task.lower, task.upper)
    average, centre, scale = theta.copy(), 0.0, 0.0

    def log_chances(seen: Array) -> Array:
        location = features(seen, centre, scale) @ theta
        logs = -(((levels - location[..., None]) / deviation) ** 2) / 2
        logs -= logs.max(axis=-1, keepdims=True)
        return np.asarray(logs - np.log(np.exp(logs).sum(axis=-1, keepdims=True)))

    for update in range(1, task.episodes // batch + 1):
        # Play one episode of each market. Arrays are by step, market and then asset.
        seen = np.zeros((task.steps + 1, *env.observation_space.sample().shape))
        wealth, held = np.ones((task.steps + 1, batch)), np.zeros((task.steps, batch, assets))
        logs = np.zeros((*held.shape, LEVELS))
        seen[0] = env.reset()[0]
        for k in range(task.steps):
            logs[k] = log_chances(seen[k])
            passed = np.exp(logs[k]).cumsum(axis=-1)[..., :-1] < random.random((batch, assets, 1))
            held[k] = levels[np.arange(assets), passed.sum(axis=-1)]
            seen[k + 1], _, _, _, info = env.step(held[k])
            wealth[k + 1] = info["wealth"]
        if update == 1:
            # The first actor ignores the factor, so its paths can set the features' units.
            centre = seen[0, 0, 1]
            scale = np.sqrt(np.mean((seen[..., 1] - centre) ** 2))

        # The change in the critic, and the policy's entropy and score, with their gradients.
        state = features(seen, centre, scale)
        critic = np.concatenate([time_left * state, np.sqrt(time_left) * state], axis=-1)
        gain = np.diff(np.log(wealth) + critic @ psi, axis=0)
        change = np.expm1(power * gain) / power if power else gain
        chances = np.exp(logs)
        mean = (chances * levels).sum(axis=-1, keepdims=True)
        entropy = -(chances * logs).sum(axis=(-2, -1))
        entropy_slope = -(chances * logs * (levels - mean) / deviation**2).sum(axis=-1)
        score = (held - mean[..., 0]) / deviation[:, 0] ** 2

        # The algorithm's two accumulators, H_psi and H_theta, for each year of data.
        years = batch * task.horizon
        for_psi = np.einsum("sef,se->f", critic[:-1], change + temperature * step * entropy) / years
        pull = score * change[..., None] + temperature * step * entropy_slope
        for_theta = np.einsum("sef,sea->fa", state[:-1], pull) / years

        # The cap keeps a large batch from overshooting. The critic's errors relax faster.
        rate = min(LEARNING_RATE * years * (update * years) ** -0.51, 0.7)
        psi += min(rate, 0.2) * for_psi
        theta += rate * for_theta / curvature
        average += (theta - average) * 2 / (update + 1)

    def location(*state: Array) -> Array:
        seen = np.stack(np.broadcast_arrays(*state), axis=-1)
        return np.clip(features(seen, centre, scale) @ average, task.lower, task.upper)

    if task.cost_bp is None:
        return lambda t, y: location(t, y)
    return lambda t, y, held: location(t, y, held)


if __name__ == "__main__":
    print(
        entrofolio.benchmark(actor_critic, version=2, feedback="reward", seeds=3, vectorized=True)
    )
