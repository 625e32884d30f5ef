import numpy as np
import pytest
from hypothesis import given
from hypothesis import settings as hypothesis_settings
from hypothesis import strategies as st

from nipacast.lab.contacts import Mobility, measure
from nipacast.lab.seeds import Seed
from tests.lab.contacts.plain import as_sets, network, plain_mobility


@hypothesis_settings(max_examples=25)
@given(
    st.builds(
        Mobility,
        nodes=st.integers(2, 60),
        steps=st.just(25),
        speed=st.sampled_from([0.0, 0.3, 1.0, 30.0]),
        distance=st.sampled_from([0.2, 1.5, 5.0, 99.0]),
        turn=st.integers(0, 180),
        bounce=st.integers(0, 180),
    )
)
def test_the_links_are_those_of_a_plain_twin_with_a_tree(mobility):
    assert as_sets(mobility.generate(4)) == as_sets(plain_mobility(mobility, Seed(4).rng()))


def test_nodes_exactly_the_distance_apart_are_not_in_contact():
    still = {"nodes": 4, "steps": 2, "width": 3.0, "speed": 0.0}
    assert Mobility(**still, distance=1.0).generate().links.tolist() == [0, 0, 0]
    assert Mobility(**still, distance=1.001).generate().links.tolist() == [4, 4, 4]


def test_the_defaults_give_the_published_numbers_of_links():
    measures = measure(Mobility().generate(1))
    assert measures.links[0] == 0
    assert measures.links.mean() == pytest.approx(1229.07, abs=10)
    assert measures.added.mean() == pytest.approx(684.66, abs=6)
    assert measures.removed.mean() == pytest.approx(683.42, abs=6)


def test_the_measures_of_a_small_network_are_those_counted_by_hand():
    a, b, c = (0, 1), (0, 2), (1, 2)
    measures = measure(network(3, {a}, {a, b}, {a, c}, {b, c}))
    assert measures.links.tolist() == [1, 2, 2, 2]
    assert measures.added.tolist() == [1, 1, 1]
    assert measures.removed.tolist() == [0, 1, 1]
    assert measures.unique.tolist() == [1, 2, 3, 3]
    np.testing.assert_allclose(measures.retention(4), [1, 3 / 5, 1 / 3, 0, np.nan])


def test_retention_is_what_intersecting_sets_gives():
    contacts = Mobility(nodes=30, steps=60, speed=0.3).generate()
    frames = as_sets(contacts)
    for k, chance in enumerate(measure(contacts).retention(8)):
        times = range(len(frames) - k)
        kept = sum(len(set.intersection(*frames[t : t + k + 1])) for t in times)
        assert chance == pytest.approx(kept / sum(len(frames[t]) for t in times))
