"""q-learning in continuous time (Jia and Zhou, JMLR 24, 2023), in the benchmark's reward track.

This is their offline, episodic algorithm with test functions. It has no actor. It rests on:

  (a) their martingale characterisation: J(t, X, y) minus the integral of q(t, X, y, a) dt is a
      martingale, so its increment d is orthogonal to every test function;
  (b) their consistency condition: exp(q / temperature) integrates to 1 over the actions;
  (c) their policy improvement: that density is the policy.

Our choices. J = U(X exp(w)), and q and the temperature are in units of (1 - eta) J + 1, so wealth
drops out. w is linear in features, and q is a parabola in each holding. The test functions are the
gradients of J and q, times the inverse of the conditions' slope so far, which takes the place of a
learning rate. The policy that is returned maximises q, and does not explore.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

import entrofolio
from entrofolio.gym import MarketVectorEnv

Array = NDArray[np.float64]

UPDATES = 20
# The first policy is about equal weights, with this share of the bounds' range as its deviation.
# With a guess at the volatility, that sets the temperature.
SPREAD = 0.2
GUESSED_VOLATILITY = 0.2
# The starting parameters count as this many years of data; the parabola's curvature as more.
HEAD_START = 20.0
CURVATURE_HEAD_START = 100.0
# The density is kept at this many holdings between each asset's bounds.
LEVELS = 15


class Learner:
    def __init__(self, task: entrofolio.Task) -> None:
        self.task, self.random = task, np.random.default_rng(task.seed)
        self.equal = np.clip(1 / (len(task.lower) + 1), task.lower, task.upper)
        # Actions are measured from equal weights, in the first policy's deviations.
        self.unit = SPREAD * np.maximum(task.upper - task.lower, 1e-9)
        self.levels = ((np.linspace(task.lower, task.upper, LEVELS) - self.equal) / self.unit).T
        self.temperature = task.eta * GUESSED_VOLATILITY**2 * np.mean(self.unit**2)
        self.centre, self.scale = 0.0, 1.0
        count = 3 if task.cost_bp is None else 4
        # For each asset: the weights of the parabola's slope, and then its curvature.
        self.psi = np.tile([*np.zeros(count), 1.0], (len(task.lower), 1))
        years = np.diag([*np.full(count, HEAD_START), CURVATURE_HEAD_START])
        self.q_slope = np.tile(self.temperature * years, (len(task.lower), 1, 1))
        self.theta = np.zeros(2 * count)
        self.value_slope = HEAD_START / task.horizon * np.eye(2 * count)

    def features(self, seen: Array) -> Array:
        """Of observations (t, y), or (t, y, held)."""
        z = 2 * np.tanh((seen[..., 1:2] - self.centre) / (2 * self.scale))
        curve = z**2 - 0.7 * (self.scale < np.inf)
        held = (seen[..., 2:] - self.equal[0]) / self.unit[0]
        return np.concatenate([np.ones_like(z), z, curve, held], axis=-1)

    def density(self, features: Array) -> tuple[Array, Array]:
        """(b) and (c): the chance of each level of each asset, and q there over the temperature."""
        slope = (features @ self.psi[:, :-1].T)[..., None]
        parabola = slope * self.levels - self.psi[:, -1:] * self.levels**2 / 2
        parabola -= parabola.max(axis=-1, keepdims=True)
        weights = np.exp(parabola)
        total = weights.sum(axis=-1, keepdims=True)
        return weights / total, parabola - np.log(total)

    def play(self, env: MarketVectorEnv) -> tuple[Array, NDArray[np.intp], Array]:
        """One episode of each market: what was seen, the levels drawn, and wealth, by step."""
        observation, info = env.reset()
        seen, drawn, wealth = [observation.astype(float)], [], [info["wealth"]]
        for _ in range(self.task.steps):
            below = self.density(self.features(seen[-1]))[0].cumsum(axis=-1)[..., :-1]
            drawn.append((below < self.random.random((*below.shape[:-1], 1))).sum(axis=-1))
            actions = self.levels[np.arange(len(self.levels)), drawn[-1]]
            observation, _, _, _, info = env.step(self.equal + self.unit * actions)
            seen.append(observation.astype(float))
            wealth.append(info["wealth"])
        return np.array(seen), np.array(drawn), np.array(wealth)

    def update(self, seen: Array, drawn: NDArray[np.intp], wealth: Array) -> None:
        task, features = self.task, self.features(seen)
        step, left = task.horizon / task.steps, 1 - task.t[:, None, None] / task.horizon
        value_tests = np.concatenate([left * features, np.sqrt(left) * features], axis=-1)
        chances, logs = self.density(features[:-1])
        q = self.temperature * np.take_along_axis(logs, drawn[..., None], -1).sum(axis=(-2, -1))

        # (a): the increment d, over (1 - eta) J + 1.
        gain = np.diff(np.log(wealth) + value_tests @ self.theta, axis=0)
        power = 1 - task.eta
        d = (np.expm1(power * gain) / power if power else gain) - q * step

        now, change = value_tests[:-1], np.diff(value_tests, axis=0)
        self.value_slope -= np.einsum("sef,seg->fg", now, change)
        self.theta += np.linalg.solve(self.value_slope, np.einsum("sef,se->f", now, d))

        for asset, levels in enumerate(self.levels):
            action, chance = levels[drawn[..., asset]], chances[..., asset, :]
            by_slope = (action - chance @ levels)[..., None] * features[:-1]
            by_curvature = (chance @ levels**2 - action**2)[..., None] / 2
            tests = np.concatenate([by_slope, by_curvature], axis=-1).reshape(d.size, -1)
            self.q_slope[asset] += self.temperature * step * tests.T @ tests
            self.psi[asset] += np.linalg.solve(self.q_slope[asset], d.ravel() @ tests)
        # A parabola that is too flat has no useful top, and one too sharp falls between the levels.
        self.psi[:, -1] = self.psi[:, -1].clip(0.5, (SPREAD * LEVELS) ** 2)

    def best_holdings(self, *state: Array) -> Array:
        features = self.features(np.stack(np.broadcast_arrays(*state), axis=-1))
        top = features @ self.psi[:, :-1].T / self.psi[:, -1]
        return np.asarray(np.clip(self.equal + self.unit * top, self.task.lower, self.task.upper))


def q_learning(task: entrofolio.Task) -> Callable[..., Array]:
    batch = max(task.episodes // UPDATES, 1)
    learner, env = Learner(task), task.vector_env(batch)
    for update in range(task.episodes // batch):
        seen, drawn, wealth = learner.play(env)
        if update == 0:
            # The first policy ignores the factor, so its paths can set the features' units.
            learner.centre = seen[0, 0, 1]
            learner.scale = np.sqrt(np.mean((seen[..., 1] - learner.centre) ** 2)) or np.inf
        learner.update(seen, drawn, wealth)
    if task.cost_bp is None:
        return lambda t, y: learner.best_holdings(t, y)
    return lambda t, y, held: learner.best_holdings(t, y, held)


if __name__ == "__main__":
    print(entrofolio.benchmark(q_learning, version=2, feedback="reward", seeds=3, vectorized=True))
