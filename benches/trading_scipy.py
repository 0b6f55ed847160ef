"""The optimum with trading costs, by a plain SciPy solver: the baseline for ours.

Between dates f = exp((1 - eta) w) solves a linear equation in the factor y and the holding h. It is
stepped by Crank-Nicolson on central differences, with one sparse LU factorisation.
`python trading_scipy.py coarsest|converged` prints the time, and fails unless w is within 1e-6.
"""

import json
import sys
import time

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import splu

Array = NDArray[np.float64]

# The case that benches/measures.js gives our solver: dy = -2y dt + 2 dU, independent of the stock.
RATE, SIGMA, ETA, COST, HORIZON, DATES = 0.02, 0.18, 3.0, 0.002, 2.0, 104
# The reference is from another method, and good to 3e-8.
REFERENCE_W, TOLERANCE = 0.07216552, 1e-6
# Nodes in y and in h, and steps a date. As both spacings halve, the first grid to meet the
# tolerance does so because its errors in y and h cancel. The next still meets it when any one of
# its three numbers is doubled.
GRIDS = {"coarsest": (141, 41, 2), "converged": (281, 81, 2)}


def differences(nodes: Array) -> tuple[sparse.csr_array, sparse.csr_array]:
    """The first and second derivatives, with each end mirrored."""
    count, spacing = len(nodes), nodes[1] - nodes[0]
    above, below = sparse.eye_array(count, k=1).tolil(), sparse.eye_array(count, k=-1).tolil()
    above[-1, -2] = below[0, 1] = 1
    first = (above - below) / (2 * spacing)
    second = (above + below - 2 * sparse.eye_array(count)) / spacing**2
    return first.tocsr(), second.tocsr()


def generator(y_nodes: Array, h_nodes: Array) -> sparse.csr_array:
    """A in df/dtau = A f, where f is flattened with h running fastest."""
    y, h = (grid.ravel() for grid in np.meshgrid(y_nodes, h_nodes, indexing="ij"))
    d_y, d_yy = (sparse.kron(d, sparse.eye_array(len(h_nodes))) for d in differences(y_nodes))
    d_h, d_hh = (sparse.kron(sparse.eye_array(len(y_nodes)), d) for d in differences(h_nodes))
    excess, drift, diffusion = 0.05 + 0.04 * y, -2 * y, 2.0
    times = sparse.diags_array
    return sparse.csr_array(
        times((1 - ETA) * (RATE + h * excess - ETA * SIGMA**2 * h**2 / 2))
        + times(drift) @ d_y
        + diffusion**2 / 2 * d_yy
        + times(h * (1 - h) * (excess - ETA * SIGMA**2 * h)) @ d_h
        + times((SIGMA * h * (1 - h)) ** 2 / 2) @ d_hh
    )


def before_trading(w: Array, h: Array) -> Array:
    """w before the best trade, which goes to the nearest edge of the no-trade region."""
    low, high = ((w + sign * COST * h).argmax(axis=1, keepdims=True) for sign in (-1, 1))
    chosen = np.clip(np.arange(len(h)), low, high)
    return np.take_along_axis(w, chosen, axis=1) + np.log1p(-COST * abs(h[chosen] - h))


def solve(y_count: int, h_count: int, steps_a_date: int) -> float:
    """w at the start, where y = 0 and nothing is held."""
    y, h = np.linspace(-7, 7, y_count), np.linspace(0, 1, h_count)
    half_step = HORIZON / DATES / steps_a_date / 2 * generator(y, h)
    identity = sparse.eye_array(y_count * h_count)
    implicit = splu((identity - half_step).tocsc(), permc_spec="MMD_AT_PLUS_A")
    explicit = (identity + half_step).tocsr()
    w = np.zeros((y_count, h_count))
    for _ in range(DATES):
        f = np.exp((1 - ETA) * w).ravel()
        for _ in range(steps_a_date):
            f = implicit.solve(explicit @ f)
        w = before_trading(np.log(f).reshape(w.shape) / (1 - ETA), h)
    return float(np.interp(0, y, w[:, 0]))


if __name__ == "__main__":
    start = time.perf_counter()
    w = solve(*GRIDS[sys.argv[1]])
    seconds = time.perf_counter() - start
    if abs(w - REFERENCE_W) > TOLERANCE:
        raise SystemExit(f"the baseline's w = {w} misses the reference, so its time means nothing")
    print(json.dumps({"seconds": seconds, "w": w}))
