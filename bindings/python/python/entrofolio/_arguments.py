"""Python's and NumPy's values as the extension takes them: JSON, bytes or a path."""

import datetime
import json
import math
import numbers
import os
import reprlib
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ._errors import InputError, refusal
from ._tables import Written, is_pandas, is_polars

# No scenario is nested so deeply, unless it holds itself.
DEEPEST = 20
MISSING_BOUNDS = {"lower": -math.inf, "upper": math.inf, "budget": math.inf}
SCENARIOS = ("input", "scenario", "run")
BY_NAME = ("holding", "spread")
TABLES = ("file", "factor", "rate", "policy", "weights")


def shown(value: object) -> str:
    """What an error calls a value."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, str):
        return json.dumps(value[:100], ensure_ascii=False)
    if value is None or isinstance(value, int | float | list | tuple):
        return reprlib.repr(value)
    return f"this {type(value).__name__}"


def whole(name: str, value: object, least: int, most: int) -> int:
    if isinstance(value, int | np.integer) and not isinstance(value, bool):
        if least <= int(value) <= most:
            return int(value)
    remedy = f"Use a whole number from {least} to {most:,}."
    raise refusal(name, f"{shown(value)} is not allowed. {remedy}")


def argument(name: str, value: Any) -> str | bytes | os.PathLike[str] | None:
    """None for a value that no option takes, which the job then refuses in its own words."""
    if isinstance(value, bytes | bytearray | memoryview):
        return bytes(value)
    if isinstance(value, os.PathLike):
        return value
    if isinstance(value, Written):
        return value.text.encode()
    if name in BY_NAME and is_pandas(value):
        value = dict(value.items())
    if name == "assets" and isinstance(value, Iterable) and not isinstance(value, str):
        value = [str(label) for label in value]
    try:
        data = plain(value, [])
    except InputError:
        # Why a value is no plain data matters most in a scenario, which has many fields.
        if name in SCENARIOS and isinstance(value, Mapping):
            raise
        return None
    return json.dumps(data)


def plain(value: Any, path: list[str], depth: int = 0) -> object:
    if isinstance(value, np.datetime64):
        return str(value.astype("datetime64[D]"))
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, int) and abs(value) < 2**1000:
        return value
    if isinstance(value, numbers.Real) and not isinstance(value, int):
        if math.isfinite(value):
            return float(value)
        if path and MISSING_BOUNDS.get(path[-1]) == value:
            return None
    if depth < DEEPEST:
        if isinstance(value, Mapping):
            return {
                str(key): plain(one, [*path, str(key)], depth + 1) for key, one in value.items()
            }
        if isinstance(value, list | tuple | range):
            return [plain(one, path, depth + 1) for one in value]
        if is_pandas(value) or (is_polars(value) and hasattr(value, "columns")):
            # Taking the values by position would lose their labels without a word.
            remedy = "Give its values in the order that you mean, as with .to_numpy()."
            raise refusal(".".join(path), f"{shown(value)} is not allowed. {remedy}")
        if hasattr(value, "tolist"):
            return plain(value.tolist(), path, depth + 1)
    remedy = "Use finite numbers, text, lists and dicts."
    raise refusal(".".join(path), f"{shown(value)} is not allowed. {remedy}")
