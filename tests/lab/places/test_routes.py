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


def test_each_place_may_have_targets_of_its_own():
    targets, weights = np.array([[1, 2], [2, 0], [0, 0]]), np.array([[1.0, 3], [1, 0], [1, 1]])
    routes = Routes.of(3, targets, lambda origins: weights[origins])
    assert routes.expected_arrivals(np.array([4.0, 10, 100])) == pytest.approx([100, 1, 13])
    assert routes.expected_at_destination(np.array([1.0, 4, 8])) == pytest.approx([7, 8, 1])
