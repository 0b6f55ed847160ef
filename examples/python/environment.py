"""Any of Entrofolio's markets as a Gymnasium environment."""

import math
from collections.abc import Generator
from typing import Any

import gymnasium as gym
import numpy as np
from numpy.typing import NDArray

from command import Input, call, paths

Vector = NDArray[np.float32]

SEEDS = 2**53
# Learners want a bounded action, so this stands in for a bound that the investor lacks.
MOST_LEVERAGE = 10.0
# Leverage can lose everything within one step. The episode then ends with this much wealth.
RUIN = 1e-3


class MarketEnv(gym.Env[Vector, Vector]):
    """An episode is one path. The observation is (t, y); the action is the fraction in the stock.

    The reward is the step's gain in utility, so an episode's undiscounted return is
    U(final wealth) - U(1): train with a discount of 1. The best holding does not depend on wealth,
    which is therefore only in `info`, beside the step's returns of the stock and of cash.
    """

    def __init__(self, scenario: Input = "table-1") -> None:
        self.scenario: dict[str, Any] = call("scenario", scenario)
        investor = self.scenario["investor"]
        lower, upper = investor["lower"], investor["upper"]
        self.risk_aversion: float = investor["eta"]
        self.lower: float = min(upper or 0, 0) - MOST_LEVERAGE if lower is None else lower
        self.upper: float = max(lower or 0, 0) + MOST_LEVERAGE if upper is None else upper
        self.action_space = gym.spaces.Box(self.lower, self.upper, (1,))
        far = np.finfo(np.float32).max
        low, high = np.array([[0, -far], [investor["horizon"], far]], np.float32)
        self.observation_space = gym.spaces.Box(low, high)
        self._paths: Generator[NDArray[np.float64], None, None] | None = None
        # The rest of the episode, last row first.
        self._ahead: list[list[float]] = []
        self._wealth = 1.0

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Vector, dict[str, Any]]:
        """With a seed, starts on the paths of `simulate --seed`; without, takes the next path."""
        super().reset(seed=seed)
        if seed is not None or self._paths is None:
            self.close()
            chosen = int(self.np_random.integers(SEEDS)) if seed is None else seed % SEEDS
            self._paths = paths(self.scenario, chosen)
        self._ahead, self._wealth = next(self._paths)[::-1].tolist(), 1.0
        return np.array(self._ahead[-1][:2], np.float32), {"wealth": self._wealth}

    def step(self, action: Vector) -> tuple[Vector, float, bool, bool, dict[str, Any]]:
        if len(self._ahead) < 2:
            raise gym.error.ResetNeeded("No episode is under way. Call reset first.")
        holding = float(np.asarray(action).item())
        if math.isnan(holding):
            raise ValueError("The action is NaN. Give the fraction of wealth to hold in the stock.")
        holding = min(max(holding, self.lower), self.upper)
        *_, old_price, old_account = self._ahead.pop()
        t, y, price, account = self._ahead[-1]
        stock, cash = price / old_price - 1, account / old_account - 1
        before = self._wealth
        self._wealth = before * (1 + cash + holding * (stock - cash))
        if self._wealth <= 0:
            self._wealth, self._ahead = RUIN * min(before, 1), []
        reward = self.utility(self._wealth) - self.utility(before)
        info = {"wealth": self._wealth, "stock": stock, "cash": cash}
        # The horizon is part of the problem, so reaching it terminates and does not truncate.
        return np.array([t, y], np.float32), reward, len(self._ahead) < 2, False, info

    def utility(self, wealth: float) -> float:
        """U(wealth) - U(1)."""
        power = 1 - self.risk_aversion
        return math.expm1(power * math.log(wealth)) / power if power else math.log(wealth)

    def close(self) -> None:
        if self._paths is not None:
            self._paths.close()
        self._paths, self._ahead = None, []
