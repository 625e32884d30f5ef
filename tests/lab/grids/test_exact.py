from dataclasses import replace

import numpy as np
import pytest
from gillespy2 import NumPySSASolver

from nipacast.lab.grids import Cells, Grid, GridScenario, Patch
from nipacast.lab.grids.master import solve_master
from nipacast.lab.grids.study import exactness
from nipacast.lab.places.exact import simulate_exactly
from nipacast.lab.places.model import DEAD, INFECTIOUS
from nipacast.lab.seeds import Seed
from tests.lab.grids.peer import as_histories, as_reactions


def test_the_master_equation_knows_the_fate_of_a_lone_case():
    cells = Cells(susceptible=0, infectious=1, recovery=0.3, death=0.1)
    outcomes, chances = solve_master(
        GridScenario(duration=2, grid=Grid(rows=1, columns=1), cells=cells)._model()
    )
    assert chances @ outcomes[:, INFECTIOUS, 0] == pytest.approx(np.exp([0, -0.4, -0.8]))
    assert chances[-1] @ outcomes[:, DEAD, 0] == pytest.approx((1 - np.exp(-0.8)) / 4)


def test_the_simulator_follows_the_master_equation():
    for row in exactness.comparisons(Seed(0), runs=15_000):
        assert abs(row.measured) <= row.tolerance, row.quantity


def test_that_check_catches_a_simulator_whose_travel_is_off(monkeypatch):
    def hasty(model, rng):
        return simulate_exactly(replace(model, travel=model.travel * 2), rng)

    monkeypatch.setattr(exactness, "simulate_exactly", hasty)
    assert any(abs(row.measured) > row.tolerance for row in exactness.comparisons(Seed(0), 3000))


def test_the_simulator_agrees_with_gillespy2():
    cells = Cells(
        susceptible=6,
        infectious=0,
        infection=0.2,
        recovery=0.3,
        move_susceptible=0.05,
        move_infectious=0.2,
    )
    corner = Patch(rows=[1, 1], columns=[1, 1], infectious=3)
    model = GridScenario(
        duration=6, step=3, grid=Grid(rows=2, columns=2), cells=cells, patches=[corner]
    )._model()
    results = as_reactions(model).run(solver=NumPySSASolver, number_of_trajectories=300, seed=1)
    theirs, rng = as_histories(results, model), np.random.default_rng(0)
    ours = np.array([simulate_exactly(model, rng)[:, :3] for _ in range(3000)])
    error = ours.std(axis=0) * np.sqrt(1 / len(ours) + 1 / len(theirs))
    assert (abs(ours.mean(axis=0) - theirs.mean(axis=0)) <= 3.7 * error).all()
    assert ours.std(axis=0) == pytest.approx(theirs.std(axis=0), rel=0.25)
