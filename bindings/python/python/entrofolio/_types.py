"""The types that the functions take."""

import datetime
import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray


class Pandas(Protocol):
    """A Series or a DataFrame."""

    @property
    def index(self) -> Any: ...

    @property
    def to_csv(self) -> Any: ...


class Polars(Protocol):
    """A Series, a DataFrame or a LazyFrame."""

    @property
    def null_count(self) -> Any: ...


Array: TypeAlias = NDArray[np.float64]
Whole: TypeAlias = int | np.integer[Any]
Number: TypeAlias = float | np.floating[Any] | np.integer[Any]
Formula: TypeAlias = str | Number
Date: TypeAlias = str | Whole | datetime.date | np.datetime64
Points: TypeAlias = Sequence[Sequence[Number] | NDArray[Any]] | NDArray[Any]
Input: TypeAlias = Mapping[str, Any] | str | bytes | os.PathLike[str]
Table: TypeAlias = str | bytes | os.PathLike[str] | Pandas | Polars | NDArray[Any]
Policy: TypeAlias = Callable[..., object]
Strategy: TypeAlias = Callable[[Any], object]
Listener: TypeAlias = Callable[[dict[str, Any]], object]
Progress: TypeAlias = Listener | bool
