"""Algorithm 1 as printed, in Numba and in NumPy: the speed baseline.

`python algorithm1.py numba|numpy EPISODES` prints the time of the training, without compilation.
"""

import json
import math
import sys
import time
from collections.abc import Callable

import numba
import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy.special import ndtr, ndtri

Array = NDArray[np.float64]
Gradients = tuple[Array, Array]
Episode = Callable[[Generator, Array, Array, float, int], Gradients]

# Table 1 of the paper, and the parameters of its Table 2 to start from.
K1, K2, DS, SS, R, C, Y0, RHO, ETA = 0.015, 0.23, 0.3, 0.3, 0.02, 2.0, 0.5, 0.5, 0.5
STEPS, DT = 252, 1 / 252
PSI = np.array([1.9950, 0.0169, 0.0137, 0.9587, -8.0055, 4.0010])
THETA = np.array([2.09, 0.3986, 0.0068, 0.8806, 0.1568, 0.0945])
KAPPA = (math.exp(-C * DT) - 1) / -C
SIG = K1 * KAPPA
A = C * (Y0 + DS)


@numba.njit(cache=True)
def curves(p: Array) -> tuple[Array, Array, Array, Array]:
    """L, its gradient in p[0..4], the logarithm in M and its gradient, on the time grid."""
    tau = 1 - np.arange(STEPS + 1) * DT
    e = np.exp(p[0] * tau)
    den = p[3] * e - p[2]
    L = p[1] * (e - 1) / den
    dL = np.zeros((STEPS + 1, 6))
    dL[:, 0] = tau * e * (p[1] - L * p[3]) / den
    dL[:, 1] = (e - 1) / den
    dL[:, 2] = L / den
    dL[:, 3] = -L * e / den
    log = np.log(den / (p[3] - p[2]))
    dM = np.zeros((STEPS + 1, 6))
    dM[:, 0] = p[5] * p[3] * tau * e / den
    dM[:, 2] = p[5] * (1 / (p[3] - p[2]) - 1 / den)
    dM[:, 3] = p[5] * (e / den - 1 / (p[3] - p[2]))
    dM[:, 4] = tau
    dM[:, 5] = log
    return L, dL, p[4] * tau + p[5] * log, dM


@numba.njit(cache=True, fastmath=True)
def episode_numba(rng: Generator, psi: Array, theta: Array, m: float, batch: int) -> Gradients:
    """The critic's and the actor's update directions from one batch of paths."""
    L, dL, M, dM = curves(psi)
    M = M + 0.5 * m * (1 - ETA) * math.log(m) * (1 - np.arange(STEPS + 1) * DT)
    La, dLa, _, _ = curves(theta)
    by_l, by_m, by_gain = np.zeros(STEPS + 1), np.zeros(STEPS + 1), np.zeros(STEPS + 1)
    for _ in range(batch):
        y, logx = Y0, 0.0
        g = math.exp(L[0] * y + M[0])
        for k in range(STEPS):
            vol = math.sqrt(y * y + SS * SS)
            shape = math.sqrt(y + DS) / (vol * ETA)
            loc, sd = shape * (theta[4] + theta[5] * La[k]), math.sqrt(m / ETA) / vol
            a, b = -loc / sd, (1 - loc) / sd
            pa, pb = (
                math.exp(-a * a / 2) * 0.3989422804014327,
                math.exp(-b * b / 2) * 0.3989422804014327,
            )
            z = 0.5 * (math.erf(b * 0.7071067811865476) - math.erf(a * 0.7071067811865476))
            h1, h2, h3 = (pa - pb) / z, (a * pa - b * pb) / z, (a * a * pa - b * b * pb) / z
            mean, var = loc + sd * h1, sd * sd * (1 + h2 - h1 * h1)
            ent = math.log(4.132731354122493 * sd * z) + h2 / 2
            d_ent = (h1 + h3 - h1 * h2) / (2 * sd)
            near = min(max(0.0, a), b)
            while True:
                u = a + (b - a) * rng.random()
                if rng.random() <= math.exp((near * near - u * u) / 2):
                    break
            alpha = (y + DS) * KAPPA - A / C * (KAPPA - DT)
            q = rng.standard_normal() ** 2
            up = (q * SIG + math.sqrt(q * q * SIG * SIG + 4 * q * alpha)) / 2
            down = -q * alpha / up
            zz = down if rng.random() * (2 * alpha + SIG * down) <= alpha else up
            y1 = y + A * DT - C * (alpha + SIG * zz) + K1 * zz
            dw = (
                RHO * zz * math.sqrt(DT / alpha)
                + math.sqrt((1 - RHO * RHO) * DT) * rng.standard_normal()
            )
            mid = (y + y1) / 2
            vm = math.sqrt(mid * mid + SS * SS)
            excess = K2 * math.sqrt(mid + DS) * vm
            logx += (R + excess * mean - 0.5 * vm * vm * (mean * mean + var)) * DT
            logx += vm * (mean * dw + math.sqrt(var * DT) * rng.standard_normal())
            g1 = math.exp((1 - ETA) * logx + L[k + 1] * y1 + M[k + 1])
            dv = (g1 - g) / (1 - ETA)
            td = g / (1 - ETA) * (dv + DT * m * g * ent)
            by_l[k] += y * td
            by_m[k] += td
            by_gain[k] += shape * ((u - h1) / sd * dv + m * DT * g * d_ent)
            y, g = y1, g1
    h_theta = theta[5] * (by_gain @ dLa)
    h_theta[4], h_theta[5] = by_gain.sum(), by_gain @ La
    return (by_l @ dL + by_m @ dM) / batch, h_theta / batch


def episode_numpy(rng: Generator, psi: Array, theta: Array, m: float, batch: int) -> Gradients:
    """The same episode, vectorised over time and batch wherever the recursion allows."""
    L, dL, M, dM = curves.py_func(psi)
    M = M + 0.5 * m * (1 - ETA) * math.log(m) * (1 - np.arange(STEPS + 1) * DT)
    La, dLa, _, _ = curves.py_func(theta)
    path, drive = np.full((STEPS + 1, batch), Y0), np.empty((STEPS, batch))
    for k in range(STEPS):
        alpha = (path[k] + DS) * KAPPA - A / C * (KAPPA - DT)
        u = rng.wald(alpha, (alpha / SIG) ** 2)
        zz = (u - alpha) / SIG
        path[k + 1], drive[k] = path[k] + A * DT - C * u + K1 * zz, zz * np.sqrt(DT / alpha)
    y, mid = path[:-1], (path[:-1] + path[1:]) / 2
    vol, vm = np.sqrt(y * y + SS * SS), np.sqrt(mid * mid + SS * SS)
    shape = np.sqrt(y + DS) / (vol * ETA)
    loc, sd = shape * (theta[4] + theta[5] * La[:-1, None]), math.sqrt(m / ETA) / vol
    a, b = -loc / sd, (1 - loc) / sd
    pa, pb = np.exp(-a * a / 2) * 0.3989422804014327, np.exp(-b * b / 2) * 0.3989422804014327
    low = ndtr(a)
    z = ndtr(b) - low
    h1, h2, h3 = (pa - pb) / z, (a * pa - b * pb) / z, (a * a * pa - b * b * pb) / z
    mean, var = loc + sd * h1, sd * sd * (1 + h2 - h1 * h1)
    ent, d_ent = np.log(4.132731354122493 * sd * z) + h2 / 2, (h1 + h3 - h1 * h2) / (2 * sd)
    u = ndtri(low + z * rng.random(y.shape))
    dw = RHO * drive + math.sqrt((1 - RHO * RHO) * DT) * rng.standard_normal(y.shape)
    step = (R + K2 * np.sqrt(mid + DS) * vm * mean - 0.5 * vm * vm * (mean * mean + var)) * DT
    step += vm * (mean * dw + np.sqrt(var * DT) * rng.standard_normal(y.shape))
    logx = np.vstack([np.zeros(batch), step.cumsum(0)])
    g = np.exp((1 - ETA) * logx + L[:, None] * path + M[:, None])
    dv = np.diff(g, axis=0) / (1 - ETA)
    td = g[:-1] / (1 - ETA) * (dv + DT * m * g[:-1] * ent)
    gain = (shape * ((u - h1) / sd * dv + m * DT * g[:-1] * d_ent)).sum(1)
    h_theta = theta[5] * (gain @ dLa[:-1])
    h_theta[4], h_theta[5] = gain.sum(), gain @ La[:-1]
    return ((y * td).sum(1) @ dL[:-1] + td.sum(1) @ dM[:-1]) / batch, h_theta / batch


def train(episode: Episode, seed: int, episodes: int) -> None:
    """Train at temperature 1 on batches of 32, with the critic's step scaled to keep it stable."""
    rng, psi, theta = np.random.default_rng(seed), PSI.copy(), THETA.copy()
    for j in range(1, episodes + 1):
        h_psi, h_theta = episode(rng, psi, theta, 1.0, 32)
        psi += 0.01 * j**-0.51 * h_psi
        theta += j**-0.51 * h_theta
        if not np.isfinite(psi).all() or not np.isfinite(theta).all() or abs(psi).max() > 1e3:
            raise SystemExit(f"the baseline diverged in episode {j}, so its time means nothing")


def seconds(episode: Episode, episodes: int) -> float:
    train(episode, 0, 2)
    start = time.perf_counter()
    train(episode, 1, episodes)
    return time.perf_counter() - start


if __name__ == "__main__":
    chosen = {"numba": episode_numba, "numpy": episode_numpy}[sys.argv[1]]
    print(json.dumps({"seconds": seconds(chosen, int(sys.argv[2]))}))
