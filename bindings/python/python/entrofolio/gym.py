"""Any market as a Gymnasium environment. Importing this registers `entrofolio/Market-v0`."""

import copy
import secrets
import warnings
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

try:
    import gymnasium
except ModuleNotFoundError as error:
    error.add_note("Install it with: pip install gymnasium")
    raise
from gymnasium.spaces import Box
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space

from ._arguments import shown, whole
from ._calls import complete
from ._errors import InputError, refusal
from ._holdings import Holdings
from ._markets import SEEDS, Markets, Recorded, Simulated
from ._types import Array, Input

__all__ = ["MarketEnv", "MarketVectorEnv"]

_Vector: TypeAlias = NDArray[np.float32]
_Flags: TypeAlias = NDArray[np.bool_]

_METADATA = {"render_modes": ["ansi"], "render_fps": 4}
_NOT_UNDER_WAY = "No episode is under way. Call reset first."


class MarketEnv(gymnasium.Env[_Vector, _Vector]):
    """An episode is one path. The observation is (t, y), and the action the holding of each asset.

    On a scenario with `trading` the observation is (t, y, held), and trades pay its cost.

    The reward is the step's gain in utility, so an episode's rewards add up to
    U(final wealth) - U(1): train with a discount of 1. `info` has `wealth`, whether the investor is
    `ruined`, the holdings now `held`, and the step's simple `returns` of the assets and `cash`.

    Args:
        scenario: A dict, a path or a preset's name; by default table-1.
        cost_bp: On a scenario without `trading`: what a trade costs, in bp of its size.
            `score` does not know of this cost.
        render_mode: "ansi" makes `render` return a line of text.
    """

    metadata = dict(_METADATA)

    def __init__(
        self,
        scenario: Input | None = None,
        *,
        cost_bp: float | None = None,
        render_mode: str | None = None,
    ) -> None:
        self._markets = _open(scenario, 1, cost_bp)
        self.observation_space, self.action_space = _spaces(self._markets)
        self.render_mode = _known_mode(render_mode)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[_Vector, dict[str, Any]]:
        """With a seed, starts on the first path of `simulate`; without, takes the next path."""
        seed = _seed(seed, self)
        super().reset(seed=seed)
        markets = self._markets
        observation = markets.reset(seed)
        info = {"wealth": 1.0, "ruined": False, "held": markets.native.held()}
        if markets.ledger:
            markets.hide_returns(info)
        return observation, info

    def step(self, action: ArrayLike) -> tuple[_Vector, float, bool, bool, dict[str, Any]]:
        """Holds the feasible portfolio nearest to `action` for one step. Labels win over order."""
        markets, holdings = self._markets, _numbers(action, self._markets).ravel()
        try:
            if not markets.ledger:
                return markets.native.step_one(holdings)
            markets.take_paths()
            transition = markets.native.step_one(holdings)
            markets.hide_returns(transition[4])
            return transition
        except InputError as error:
            if error.field is None:
                raise gymnasium.error.ResetNeeded(_NOT_UNDER_WAY) from None
            raise

    def render(self) -> Any:
        """The time, the factor and wealth."""
        return _lines(self._markets)[0] if self.render_mode else None

    def __copy__(self) -> Self:
        return copy.deepcopy(self)


class MarketVectorEnv(VectorEnv[_Vector, _Vector, NDArray[Any]]):
    """`num_envs` markets of `MarketEnv`, stepped together in Rust.

    They take its episodes in turn: with one seed, market i begins with the single form's episode i.
    All end at the horizon, and the step after that resets them.
    """

    metadata = {**_METADATA, "autoreset_mode": AutoresetMode.NEXT_STEP}

    def __init__(
        self,
        num_envs: int = 1,
        scenario: Input | None = None,
        *,
        cost_bp: float | None = None,
        render_mode: str | None = None,
    ) -> None:
        self._markets = _open(scenario, num_envs, cost_bp)
        self.num_envs, self.render_mode = self._markets.count, _known_mode(render_mode)
        self.single_observation_space, self.single_action_space = _spaces(self._markets)
        self.observation_space = batch_space(self.single_observation_space, self.num_envs)
        self.action_space = batch_space(self.single_action_space, self.num_envs)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[_Vector, dict[str, Any]]:
        """With a seed, starts on the first paths of `simulate`; without, takes the next ones."""
        if options and not np.all(options.get("reset_mask", True)):
            raise refusal("reset_mask", "the markets begin and end together. Reset them all.")
        seed = _seed(seed, self)
        super().reset(seed=seed)
        return self._markets.reset(seed).reshape(self.num_envs, -1), self._info()

    def step(self, actions: ArrayLike) -> tuple[_Vector, Array, _Flags, _Flags, dict[str, Any]]:
        """`actions` has a row for each market."""
        native, count = self._markets.native, self.num_envs
        if not native.has_begun():
            raise gymnasium.error.ResetNeeded(_NOT_UNDER_WAY)
        if native.has_ended():
            observations, info = self.reset()
            return observations, np.zeros(count), np.zeros(count, bool), np.zeros(count, bool), info
        holdings = _numbers(actions, self._markets)
        if holdings.shape[:1] != (count,):
            remedy = f"Give a row for each market: the shape {self.action_space.shape}."
            raise refusal("action", f"this has the shape {holdings.shape}. {remedy}")
        self._markets.take_paths()
        rewards = native.step(holdings.ravel())
        cash, returns = native.returns()
        info = self._info(cash=cash, returns=returns.reshape(count, -1))
        ended = np.full(count, native.has_ended())
        return native.observations().reshape(count, -1), rewards, ended, np.zeros(count, bool), info

    def render(self) -> Any:
        """Each market's time, factor and wealth."""
        return _lines(self._markets) if self.render_mode else None

    def _info(self, **more: Array) -> dict[str, Any]:
        native = self._markets.native
        held = native.held().reshape(self.num_envs, -1)
        info = {"wealth": native.wealth(), "ruined": native.ruined(), "held": held, **more}
        if self._markets.ledger:
            self._markets.hide_returns(info)
        # Gymnasium's wrappers ask which markets have each entry.
        return info | {f"_{name}": np.ones(self.num_envs, bool) for name in info}

    def __copy__(self) -> Self:
        return copy.deepcopy(self)


def _open(scenario: object, count: int, cost_bp: float | None) -> Markets:
    if isinstance(scenario, Recorded):
        return Markets(scenario, count)
    markets = Markets(Simulated(complete(scenario), cost_bp), count)
    if warning := markets.native.rules()["warning"]:
        warnings.warn(warning, stacklevel=3)
    return markets


def _known_mode(render_mode: str | None) -> str | None:
    # Stable-Baselines3 asks every environment for "rgb_array", so this must not raise.
    if render_mode in (None, "ansi"):
        return render_mode
    message = f'render_mode: {shown(render_mode)} is unknown, so nothing is rendered. Use "ansi".'
    warnings.warn(message, stacklevel=3)
    return None


def _spaces(markets: Markets) -> tuple[Any, Any]:
    rules = markets.native.rules()
    ranges = [[0, rules["horizon"]], rules["factor_range"]]
    if markets.native.observes_held():
        ranges.append([0, 1])
    low, high = np.array(ranges, np.float32).T
    return Box(low, high), Box(*np.array([rules["lower"], rules["upper"]], np.float32))


def _seed(seed: object, env: MarketEnv | MarketVectorEnv) -> int | None:
    """None goes on to the next paths. A stream begins with a seed, which `np_random_seed` keeps."""
    if seed is not None:
        return whole("seed", seed, 0, 2**128)
    # Forked copies would otherwise all go on with their parent's paths.
    if env._markets.is_forked():
        return secrets.randbelow(SEEDS)
    if env._markets.native.has_begun():
        return None
    # Gymnasium gives -1 for a generator that the user has set.
    known = env.np_random_seed
    return known if known is not None and known >= 0 else int(env.np_random.integers(SEEDS))


def _in_order(action: Any, holdings: Holdings) -> Any:
    """Labelled holdings in the assets' order: one market's, a frame of all, or a list of them."""
    if holdings.labelled(action) is not None:
        return np.transpose(holdings.in_order(action))
    if isinstance(action, list | tuple) and action and holdings.labelled(action[0]) is not None:
        return [np.ravel(holdings.in_order(row)) for row in action]
    return action


def _numbers(action: ArrayLike, markets: Markets) -> Array:
    is_plain = isinstance(action, np.ndarray) and action.dtype.names is None
    if not is_plain and (names := markets.asset_names()):
        action = _in_order(action, Holdings("action", names))
    try:
        return np.asarray(action, float)
    except (TypeError, ValueError):
        remedy = "Give the fraction of wealth to hold in each asset, in their order."
        raise refusal("action", f"{shown(action)} is not allowed. {remedy}") from None


def _lines(markets: Markets) -> tuple[str, ...]:
    if not markets.native.has_begun():
        raise gymnasium.error.ResetNeeded(_NOT_UNDER_WAY)
    seen = markets.native.observations().reshape(markets.count, -1)
    rows = zip(seen[:, :2], markets.native.wealth(), strict=True)
    return tuple(f"t = {t:.4f}  y = {y:.4g}  wealth = {wealth:.4f}" for (t, y), wealth in rows)


gymnasium.register(
    "entrofolio/Market-v0",
    entry_point="entrofolio.gym:MarketEnv",
    vector_entry_point="entrofolio.gym:MarketVectorEnv",
)
