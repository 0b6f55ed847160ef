"""A policy or a value that has been solved once, and is called with numbers or arrays."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import shown
from ._errors import refusal
from ._types import Array

# Ctrl-C is heard between so many points.
POINTS_AT_ONCE = 1 << 16


class StateFunction:
    """A function of the time t and the factor y, which is by default the factor's start.

    Numbers give a number, and arrays are broadcast against each other. A policy of several assets
    gives one more axis, the last, in the order of `assets`. A pickle holds what it was solved
    from, and is solved again when it is loaded.

    Attributes:
        assets: The names of a policy's several assets, or None.
        domain: The least and the greatest y that were solved for. Beyond them it warns.
    """

    def __init__(self, native: _native.StateFunction, remake: Callable[[], Any]) -> None:
        self._native, self._remake = native, remake
        self.assets, self.domain = native.assets(), native.domain()
        self._start, self._held = native.start()

    def __call__(self, t: ArrayLike, y: ArrayLike | None = None) -> Any:
        return self._at(t, y, None, warns=True)

    def _at(self, t: ArrayLike, y: ArrayLike | None, held: ArrayLike | None, warns: bool) -> Any:
        y, held = self._start if y is None else y, (self._held or 0.0) if held is None else held
        points = stacked(t=t, y=y, held=held)
        flat, size = points.ravel(), 3 * POINTS_AT_ONCE
        parts = [self._native.at(flat[at : at + size]) for at in range(0, flat.size or 1, size)]
        beyond = next((warning for _, warning in parts if warning), None)
        if beyond and warns:
            warnings.warn(beyond, stacklevel=3)
        shape = points.shape[:-1] + ((len(self.assets),) if self.assets else ())
        values = np.concatenate([values for values, _ in parts]).reshape(shape)
        return values if shape else float(values)

    def __reduce__(self) -> tuple[Any, ...]:
        return self._remake, ()

    def __deepcopy__(self, memo: object) -> "StateFunction":
        return self


class TradingFunction(StateFunction):
    """With trading costs, it also takes the holding before the trade: by default `trading.held`."""

    def __call__(
        self, t: ArrayLike, y: ArrayLike | None = None, held: ArrayLike | None = None
    ) -> Any:
        return self._at(t, y, held, warns=True)


def stacked(**axes: ArrayLike) -> Array:
    """The arrays, broadcast and side by side along a new last axis."""
    arrays = {}
    for name, values in axes.items():
        try:
            arrays[name] = np.asarray(values, float)
        except (TypeError, ValueError):
            raise refusal(name, f"{shown(values)} is not allowed. Use numbers.") from None
    try:
        points = np.empty((*np.broadcast(*arrays.values()).shape, len(arrays)))
    except ValueError:
        shapes = " and ".join(f"{name} {one.shape}" for name, one in arrays.items() if one.ndim)
        remedy = "For every pair, give t[:, None] and y."
        raise refusal("y", f"the shapes of {shapes} do not match. {remedy}") from None
    for axis, values in enumerate(arrays.values()):
        points[..., axis] = values
    return points


def for_the_solver(function: StateFunction) -> Callable[..., Any]:
    """The same function by name, and without its warning: the solver asks where no path goes."""

    def quietly(t: Array, y: Array, held: Array | None = None) -> Any:
        values = function._at(t, y, held, warns=False)
        return dict(zip(function.assets, values.T, strict=True)) if function.assets else values

    return quietly if isinstance(function, TradingFunction) else lambda t, y: quietly(t, y)
