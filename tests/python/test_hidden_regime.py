"""The manual's market for a hidden regime, against a simulation of the regime itself."""

import json
import re
from pathlib import Path

import numpy as np

import entrofolio

PAGE = (Path(__file__).parents[2] / "docs/command-line.md").read_text("utf-8")
SCENARIO = json.loads(re.search(r"cat > regime.json <<'END'\n(.*?)\nEND", PAGE, re.S)[1])
PATHS, STEPS = 200_000, 100


def simulated_w(eta, start, bull, bear, vol, up, down):
    """The log certainty equivalent of a year of holding the belief, and its standard error."""
    random, dt = np.random.default_rng(1), 1 / STEPS
    mixed = (1 - np.exp(-(up + down) * dt)) / (up + down)
    turns_up, turns_down = up * mixed, down * mixed
    is_bull, belief = random.random(PATHS) < start, np.full(PATHS, start)
    wealth = np.ones(PATHS)
    for _ in range(STEPS):
        gain = np.where(is_bull, bull, bear) * dt + vol * dt**0.5 * random.standard_normal(PATHS)
        wealth *= 1 + belief * np.expm1(gain - vol**2 * dt / 2)
        odds = np.exp((bull - bear) * (gain - (bull + bear) * dt / 2) / vol**2)
        belief = belief * odds / (belief * odds + 1 - belief)
        belief = belief * (1 - turns_down) + (1 - belief) * turns_up
        is_bull ^= random.random(PATHS) < np.where(is_bull, turns_down, turns_up)
    power = wealth ** (1 - eta)
    error = power.std() / power.mean() / abs(1 - eta) / PATHS**0.5
    return np.log(power.mean()) / (1 - eta), error


def test_the_filters_market_values_a_policy_as_the_regime_does():
    market, eta = SCENARIO["market"] | {"r": 0}, SCENARIO["investor"]["eta"]
    expected, error = simulated_w(eta, market["start"], **market["constants"])

    def miss(**change):
        found = entrofolio.score(SCENARIO | {"market": market | change}, holding="y")
        return abs(found["w"] - expected) / error

    assert miss() < 4
    # The simulation is large enough to tell a wrong recipe.
    assert miss(rho=0) > 4
    assert miss(diffusion="(bull - bear) * y*(1 - y)") > 4
    assert miss(drift="down*(1 - y) - up*y") > 4
