"""The baselines' regrets, each computed once in a process."""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

from . import _native

# A scenario as JSON, and the seed of its paths.
Paths: TypeAlias = tuple[str, int]
# A baseline's name, and its budget of years.
Trial: TypeAlias = tuple[str, int]

# Regrets are divided by no less than this, in bp: on a user's market equal weights may be optimal.
LEAST_EQUAL_BP = 1.0

_equal_weights: dict[str, float] = {}
_regrets: dict[tuple[Paths, Trial], float | str] = {}


def equal_weights_regret(scenario: str) -> float:
    if scenario not in _equal_weights:
        _equal_weights[scenario] = _native.baselines([(scenario, 0, [])])[0]["equal"]
    return _equal_weights[scenario]


def baseline_regrets(
    wanted: Mapping[Paths, Sequence[Trial]],
) -> dict[tuple[Paths, Trial], float | str]:
    """Each trial's regret in bp, or why there is none. Those that are new run on all cores."""
    requests = [
        (*paths, new)
        for paths, trials in wanted.items()
        if (new := [trial for trial in trials if (paths, trial) not in _regrets])
    ]
    answers = _native.baselines(requests) if requests else []
    for (scenario, seed, trials), found in zip(requests, answers, strict=True):
        _equal_weights[scenario] = found["equal"]
        for trial, regret in zip(trials, found["regrets"], strict=True):
            _regrets[(scenario, seed), trial] = regret["Ok"] if "Ok" in regret else regret["Err"]
    return {
        (paths, trial): _regrets[paths, trial]
        for paths, trials in wanted.items()
        for trial in trials
    }
