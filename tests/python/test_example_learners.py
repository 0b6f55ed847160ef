from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import numpy_learner
import publish
from actor_critic import actor_critic
from entrofolio import benchmark
from q_learning import q_learning


@pytest.mark.parametrize(
    ("learner", "feedback"),
    [(q_learning, "reward"), (actor_critic, "reward"), (numpy_learner.pathwise, "returns")],
)
def test_regret_falls_with_the_budget(learner, feedback):
    settings = {"markets": "timing", "years": [10, 2000], "seeds": 3, "baselines": []}
    few, many = benchmark(
        learner, version=2, feedback=feedback, vectorized=True, **settings
    ).summary
    assert many["high"] < few["iqm"] / 2 and many["high"] < 0.25


def test_the_gradient_through_the_costs_is_the_difference_quotient():
    random, nudge = np.random.default_rng(1), 1e-7
    excess, targets = random.normal(0, 0.1, (50, 12, 1)), random.random((50, 12, 1))
    task = SimpleNamespace(
        cost_bp=200, held=0.3, cash=np.full((50, 12), 0.01), lower=[0.2], upper=[0.8]
    )
    logs, slopes, by_leeway = numpy_learner.with_costs(task, excess, targets, 0.15)
    direction = random.normal(size=targets.shape)
    moved = numpy_learner.with_costs(task, excess, targets + nudge * direction, 0.15 + nudge)[0]
    expected = (slopes * direction).sum(axis=(1, 2)) + by_leeway
    assert (moved - logs) / nudge == pytest.approx(expected, abs=1e-5)


def test_the_gradient_through_the_constraints_is_the_difference_quotient():
    random, nudge = np.random.default_rng(1), 1e-7
    wanted, direction, slopes = random.normal(0.3, 0.4, (3, 50, 4))
    task = SimpleNamespace(lower=np.full(4, -0.1), upper=np.full(4, 0.7), budget=1)
    holdings, back = numpy_learner.constrained(task, wanted)
    moved = numpy_learner.constrained(task, wanted + nudge * direction)[0]
    assert holdings.sum(axis=1).max() == pytest.approx(1)
    quotient = ((moved - holdings) * slopes).sum(axis=1) / nudge
    assert quotient == pytest.approx((back(slopes) * direction).sum(axis=1), abs=1e-5)


@pytest.mark.parametrize("track", ["returns", "reward"])
def test_the_manuals_table_is_that_of_the_saved_results(track):
    manual = (Path(__file__).parents[2] / "docs/benchmark.md").read_text("utf-8")
    assert publish.table(track) in manual
