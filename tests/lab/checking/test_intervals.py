import numpy as np
import pytest
from scipy.stats import binom

from nipacast.lab.checking.intervals import around_share, sequential


def worst_miss_rate(alpha, delta, batch):
    """The exact chance that the interval at the stop misses p, at the worst p."""
    share = np.ones(1)  # Of the paths to each count of successes, those that are still going.
    stops = []
    while share.any():
        runs, successes = len(share), np.arange(len(share) + 1)
        share = (np.append(share, 0) * (runs - successes) + np.append(0, share) * successes) / runs
        if runs % batch == 0:
            lower, upper = around_share(successes, runs, alpha)
            narrow = upper - lower < delta
            rows = np.column_stack([share, successes, np.full(runs + 1, runs), lower, upper])
            stops.append(rows[narrow & (share > 0)])
            share[narrow] = 0
    share, successes, runs, lower, upper = np.concatenate(stops).T
    # The chance of a miss peaks just outside an interval's end.
    p = np.concatenate([lower - 1e-9, upper + 1e-9, [1e-6, 1 - 1e-6]])
    p = p[(p > 0) & (p < 1), None]
    chance = share * binom.pmf(successes, runs, p)
    np.testing.assert_allclose(chance.sum(axis=1), 1)
    return (chance * ((p < lower) | (p > upper))).sum(axis=1).max()


@pytest.mark.parametrize(
    ("alpha", "delta", "batch"),
    [(0.05, 0.1, 10), (0.05, 0.3, 1), (0.5, 0.1, 3), (0.005, 0.2, 10), (0.001, 0.3, 1)],
)
def test_a_probability_is_covered_at_every_p_under_the_stopping_rule(alpha, delta, batch):
    assert alpha / 3 < worst_miss_rate(alpha, delta, batch) <= alpha


@pytest.mark.parametrize(
    ("draw", "mean", "delta", "bounds"),
    [
        (lambda rng: rng.random(600) < 0.003, 0.003, 0.1, None),
        (lambda rng: rng.random(600) < 0.96, 0.96, 0.1, None),
        (lambda rng: rng.normal(1e9, 1, 600), 1e9, 0.5, None),
        (lambda rng: rng.exponential(1, 600), 1, 0.5, None),
        (lambda rng: 10 + 990 * (rng.random(2000) < 0.01), 19.9, 20, (0, 1000)),
        (lambda rng: rng.choice([-1, 0, 1], 600, p=[0.002, 0.968, 0.03]), 0.028, 0.1, (-1, 1)),
    ],
    ids=["near 0", "near 1", "normal", "skewed", "rare outbreak", "paired difference"],
)
def test_sampled_intervals_stop_when_narrow_and_cover_the_mean(draw, mean, delta, bounds):
    rng = np.random.default_rng(0)
    found = [sequential(draw(rng).astype(float), 0.05, delta, 20, bounds) for _ in range(400)]
    assert all(each.narrow and each.upper - each.lower < delta for each in found)
    assert np.mean([each.lower <= mean <= each.upper for each in found]) >= 0.95


def test_equal_values_never_give_an_interval_of_no_width():
    for value in (0.0, 1.0, 7.0):
        interval = sequential(np.full(100, value), 0.05, 1e-9, 10)
        assert interval.lower <= value <= interval.upper
        assert not interval.narrow


def test_values_after_the_stop_change_nothing():
    values = np.random.default_rng(1).normal(size=900)
    interval = sequential(values, 0.05, 0.5, 10)
    assert interval == sequential(values[: interval.runs], 0.05, 0.5, 10)
    assert not sequential(values[: interval.runs - 10], 0.05, 0.5, 10).narrow
