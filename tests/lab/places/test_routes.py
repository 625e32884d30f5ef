import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import chisquare

from nipacast.lab.places.routes import Routes

WEIGHTS = st.lists(st.sampled_from([0, 0.1, 1 / 3, 1]) | st.floats(1e-30, 1e6), min_size=1).filter(
    any
)


def routes_of(matrix):
    matrix = np.array(matrix, float)
    return Routes.of(len(matrix), np.arange(len(matrix))[None], lambda origins: matrix[origins])


@given(WEIGHTS)
def test_an_alias_table_holds_exactly_its_weights(weights):
    routes = routes_of([weights] * len(weights))
    chances = routes.expected_arrivals(np.eye(len(weights))[0])
    np.testing.assert_allclose(chances, np.divide(weights, sum(weights)), rtol=1e-5, atol=1e-7)
    assert not chances[np.equal(weights, 0)].any()


def test_draws_follow_each_origins_own_weights():
    rng = np.random.default_rng(0)
    weights = rng.random((40, 40)) ** 3 + 0.01
    travellers = np.zeros(40, np.int64)
    travellers[[3, 17]] = 50_000
    drawn = routes_of(weights).draw(travellers, rng).reshape(2, -1)
    for origin, destinations in zip([3, 17], drawn, strict=True):
        expected = 50_000 * weights[origin] / weights[origin].sum()
        assert chisquare(np.bincount(destinations, minlength=40), expected).pvalue > 0.01


@pytest.mark.parametrize("each", [4, 10**12])
def test_a_few_travellers_and_a_vast_crowd_have_the_same_means_and_variances(each):
    chances, rng = (
        np.array([[0, 0.9, 0.1], [0.5, 0, 0.5], [0.2, 0.3, 0.5]]),
        np.random.default_rng(0),
    )
    routes, travellers, risk = routes_of(chances), np.full(3, each), np.array([0.1, 0.6, 0])
    arrivals = np.array([routes.arrivals(travellers, rng) for _ in range(2000)])
    assert (arrivals.sum(axis=1) == 3 * each).all()
    assert arrivals.mean(axis=0) == pytest.approx(travellers @ chances, rel=0.04)
    assert arrivals.var(axis=0) == pytest.approx(travellers @ (chances - chances**2), rel=0.12)
    struck, chance = (
        np.array([routes.struck(travellers, risk, rng) for _ in range(4000)]),
        chances @ risk,
    )
    assert struck.mean(axis=0) == pytest.approx(each * chance, rel=0.1)
    assert struck.var(axis=0) == pytest.approx(each * (chance - chance**2), rel=0.12)


def test_each_place_may_have_targets_of_its_own():
    targets, weights = np.array([[1, 2], [2, 0], [0, 0]]), np.array([[1.0, 3], [1, 0], [1, 1]])
    routes = Routes.of(3, targets, lambda origins: weights[origins])
    assert routes.expected_arrivals(np.array([4.0, 10, 100])) == pytest.approx([100, 1, 13])
    assert routes.expected_at_destination(np.array([1.0, 4, 8])) == pytest.approx([7, 8, 1])
