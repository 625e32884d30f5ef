from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from nipacast.lab.places import Disease, Measure, PlaceScenario, Scatter, Travel
from nipacast.lab.places.exact import simulate_exactly
from nipacast.lab.places.fluid import solve_fluid
from nipacast.lab.places.model import DEAD, INFECTIOUS, TOTAL_INFECTED, starting_state
from nipacast.lab.places.stepped import simulate_in_steps
from nipacast.lab.runner import Runner


def model_of(count=4, population=100_000, days=30, infected=5000, **settings):
    places = Scatter(count=count, population=population)
    scenario = PlaceScenario(
        generated=places, days=days, disease=Disease(infected=infected), **settings
    )
    return scenario._model(scenario._map(Runner()), Runner())


def in_finer_steps(model, parts):
    return replace(model, step=1 / parts, contact=model.contact.repeat(parts, axis=0))


@pytest.mark.parametrize(
    ("simulate", "returns"),
    [(simulate_in_steps, True), (simulate_in_steps, False), (simulate_exactly, False)],
)
def test_large_places_follow_the_fluid_equations(simulate, returns):
    measures = [Measure(day=8, contact=0.3), Measure(day=14, contact=1.2)]
    model = model_of(travel=Travel(share=0.2, returns=returns, gravity=2), measures=measures)
    history = simulate(in_finer_steps(model, 25), np.random.default_rng(0))[::25]
    assert history[-1, TOTAL_INFECTED].min() > 5000
    np.testing.assert_allclose(history, solve_fluid(model), rtol=0.04, atol=1500)
    assert history.min() >= 0
    people = history[:, :TOTAL_INFECTED].sum(axis=1)
    assert (people.sum(axis=1) == people[0].sum()).all()
    assert (people == people[0]).all() == returns


def test_one_place_ends_at_the_classic_final_size_and_fatality():
    last = solve_fluid(model_of(count=1, days=400, infected=1))[-1, :, 0]
    final_size = brentq(lambda size: 1 - size - np.exp(-0.5 / 0.2 * size), 0.1, 1)
    assert last[TOTAL_INFECTED] / 100_000 == pytest.approx(final_size, rel=1e-4)
    assert last[DEAD] / last[TOTAL_INFECTED] == pytest.approx(0.05 / 0.2)


def test_day_trips_infect_as_many_as_if_every_traveller_drew_a_destination():
    model, rng = model_of(3, 60, 1, travel=Travel(share=0.4)), np.random.default_rng(1)
    susceptible, ill = np.array([30, 80, 50]), np.array([25, 0, 2])
    model = replace(model, start=starting_state(susceptible, ill), infection=model.infection * 4)
    routes = np.array([model.routes.expected_arrivals(one) for one in np.eye(3)])
    whereabouts = 0.6 * np.eye(3) + 0.4 * routes / routes.sum(axis=1, keepdims=True)

    def plain():
        risk = 1 - np.exp(-model.infection * rng.multinomial(ill, whereabouts).sum(axis=0))
        return rng.binomial(rng.multinomial(susceptible, whereabouts), risk).sum(axis=1)

    theirs = np.array([plain() for _ in range(2000)])
    ours = np.array([simulate_in_steps(model, rng)[1, TOTAL_INFECTED] - ill for _ in range(2000)])
    assert (abs(ours.mean(axis=0) - theirs.mean(axis=0)) < 4 * theirs.std(axis=0) / 1000**0.5).all()
    assert ours.std(axis=0) == pytest.approx(theirs.std(axis=0), rel=0.1)


def test_more_people_than_32_bits_hold_are_counted_right():
    model = model_of(population=10**9, days=1, travel=Travel(share=0))
    model = replace(model, start=starting_state(np.full(4, 3 * 10**9), np.ones(4, int)))
    history = simulate_in_steps(model, np.random.default_rng(0))
    assert history[-1, :TOTAL_INFECTED].sum() == 12 * 10**9 + 4
    assert history[0, INFECTIOUS].tolist() == [1] * 4
