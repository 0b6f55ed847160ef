"""The interquartile mean and the stratified bootstrap (Agarwal et al., NeurIPS 2021)."""

from collections.abc import Callable, Iterable

import numpy as np

from ._types import Array

RESAMPLES = 10_000
# Resampling this many at a time bounds the memory.
BATCH = 500


def interquartile_mean(values: Array) -> Array:
    """The mean along the last axis, without its lowest and highest quarters."""
    count = values.shape[-1]
    return np.asarray(np.sort(values)[..., count // 4 : count - count // 4].mean(axis=-1))


def mean(values: Array) -> Array:
    return np.asarray(values.mean(axis=-1))


def bootstrap_interval(
    by_market: Iterable[Array], statistic: Callable[[Array], Array] = interquartile_mean
) -> tuple[float, float] | tuple[None, None]:
    """A 95% percentile interval, from resampling each market's seeds by themselves.

    There is none unless every market has several seeds.
    """
    strata, generator = list(by_market), np.random.default_rng(0)
    values, sizes = np.concatenate(strata), np.array([len(stratum) for stratum in strata])
    if sizes.min() < 2:
        return None, None
    # Each place in a resample is filled from the market that it belongs to.
    starts, counts = np.repeat(sizes.cumsum() - sizes, sizes), np.repeat(sizes, sizes)
    estimates = [
        statistic(values[starts + generator.integers(counts, size=(BATCH, len(values)))])
        for _ in range(RESAMPLES // BATCH)
    ]
    # Failed runs are infinite, and cannot be interpolated.
    if np.isfinite(estimates).all():
        low, high = np.percentile(estimates, [2.5, 97.5])
    else:
        low, high = np.percentile(estimates, [2.5, 97.5], method="nearest")
    return float(low), float(high)
