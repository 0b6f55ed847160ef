"""Calling a job of the extension."""

import functools
import inspect
import warnings
from collections.abc import Callable, Mapping
from typing import Any, ParamSpec, TypeVar

from . import _native
from ._arguments import TABLES, argument, shown
from ._errors import InputError, refusal
from ._progress import listening
from ._strategy import Refit
from ._tables import Written, is_table, written

Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")


def checked(function: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
    """Refuses unknown and missing options as the command does, and passes on a result's warning."""
    job, parameters = function.__name__, inspect.signature(function).parameters
    declared = _native.options(job)
    own = [name for name in parameters if name.rstrip("_") not in declared]

    @functools.wraps(function)
    def call(*operands: Parameters.args, **options: Parameters.kwargs) -> Result:
        if "from" in options and "from_" in parameters:
            options["from_"] = options.pop("from")
        for name in options:
            if name not in parameters:
                _native.check_option(job, name, own)
        for name, parameter in list(parameters.items())[len(operands) :]:
            if parameter.default is parameter.empty and name not in options:
                raise refusal(name.rstrip("_"), "this option is missing. Add it.")
        result = function(*operands, **options)
        rows: list[Any] = result if isinstance(result, list) else [result]
        for warning in dict.fromkeys(row["warning"] for row in rows if row.get("warning")):
            warnings.warn(warning, stacklevel=2)
        return result

    return call


def check_function(name: str, value: object) -> None:
    if value is not None and not callable(value):
        raise refusal(name, f"{shown(value)} is not allowed. Use a function.")


def tables_of(options: Mapping[str, Any]) -> dict[str, Written]:
    lacks_dates = options.get("per_year") is not None
    return {
        name: written(name, value, lacks_dates)
        for name, value in options.items()
        if name in TABLES and is_table(value)
    }


def passed(
    options: Mapping[str, Any], tables: Mapping[str, Written] | None = None
) -> list[tuple[str, Any, str]]:
    """The options as the extension takes them. One that is None is left out."""
    tables = tables_of(options) if tables is None else tables
    return [
        (name, argument(name, tables.get(name, value)), shown(value))
        for name, value in options.items()
        if value is not None
    ]


def run(job: str, options: Mapping[str, Any]) -> Any:
    given = {name.rstrip("_"): value for name, value in options.items()}
    progress, strategy = given.pop("progress", None), given.pop("strategy", None)
    check_function("strategy", strategy)
    tables = tables_of(given)
    data, assets = tables.get("file"), given.get("assets")
    refit = None if strategy is None else Refit(strategy, data, assets)
    with listening(progress, job) as listener:
        try:
            result = _native.run(job, passed(given, tables), listener, refit)
        except InputError:
            if refit is None or refit.error is None:
                raise
            raise refit.error from refit.error.__cause__
    if refit and refit.warning:
        result["notes"].append(refit.warning)
        result["warning"] = refit.warning
    return result


def complete(input: object) -> dict[str, Any]:
    """The scenario of any input, with every default filled in."""
    scenario: dict[str, Any] = run("scenario", {"input": input})
    return scenario


def asset_names(scenario: Mapping[str, Any]) -> list[str] | None:
    """None for a market of one stock."""
    assets = scenario["market"].get("assets")
    return None if assets is None else [asset["name"] for asset in assets]
