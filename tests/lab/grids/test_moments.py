import numpy as np
import pytest

from nipacast.lab.grids import Cells, Grid, GridScenario, Patch
from nipacast.lab.grids.master import solve_master
from nipacast.lab.grids.moments import _CLOSURES, solve_moments, terms
from nipacast.lab.grids.study import approximations
from nipacast.lab.places.fluid import solve_fluid
from nipacast.lab.runner import Runner
from nipacast.lab.seeds import Seed


def test_the_expansion_gives_the_equations_of_the_manual():
    assert terms((1, 1), "infection") == {(2, 1): 1, (1, 2): -1, (1, 1): -1}
    assert terms((2, 0), "infection") == {(2, 1): -2, (1, 1): 1}
    assert terms((0, 2), "infection") == {(1, 2): 2, (1, 1): 1}
    assert terms((0, 2), "infectious lost") == {(0, 2): -2, (0, 1): 1}
    assert terms((1, 2), "infectious lost") == {(1, 2): -2, (1, 1): 1}
    assert terms((1, 1), "susceptible arrives") == {(0, 1): 1}


def test_the_log_normal_closure_is_exact_for_a_log_normal():
    mean, covariance = np.array([1.0, 0.5]), np.array([[0.2, -0.1], [-0.1, 0.3]])
    powers = [(a, b) for a in range(3) for b in range(3)]
    moments = {p: np.exp(p @ mean + p @ covariance @ p / 2) for p in powers}
    closed = _CLOSURES["log-normal"][1](moments)
    assert closed == pytest.approx({p: moments[p] for p in [(2, 1), (1, 2)]})


@pytest.mark.parametrize("closure", _CLOSURES)
def test_each_closure_is_closer_to_the_master_equation_than_the_fluid(closure):
    cells = Cells(susceptible=25, infectious=8, infection=0.012, recovery=0.2)
    model = GridScenario(duration=8, grid=Grid(rows=1, columns=1), cells=cells)._model()
    outcomes, chances = solve_master(model)
    truth = chances @ outcomes[..., 0]
    error = abs(solve_moments(model, closure)[:, :4, 0] - truth).max()
    assert error < 0.65 * abs(solve_fluid(model)[:, :4, 0] - truth).max()


def test_pooling_changes_nothing_where_all_cells_are_alike():
    cells = Cells(move_susceptible=0.01, move_infectious=0.02)
    model = GridScenario(
        duration=30, grid=Grid(rows=2, columns=3, connectivity="full"), cells=cells
    )._model()
    by_cell, pooled = (solve_moments(model, "linear-fourth", pooled) for pooled in (False, True))
    np.testing.assert_allclose(pooled, by_cell, atol=1e-3)


@pytest.mark.parametrize("closure", _CLOSURES)
def test_cells_that_start_empty_are_reached_and_nobody_is_lost(closure):
    cells = Cells(susceptible=0, infectious=0, move_susceptible=0.1, move_infectious=0.1)
    patch = Patch(columns=[1, 1], susceptible=40, infectious=5)
    model = GridScenario(
        duration=10, grid=Grid(rows=1, columns=4), cells=cells, patches=[patch]
    )._model()
    history = solve_moments(model, closure)
    assert history[:, :4].sum(axis=(1, 2)) == pytest.approx(45)
    assert history[-1, 1, -1] > 0.01


def test_the_study_finds_that_moments_beat_the_fluid(monkeypatch):
    only = {"12x12_von_neumann": approximations.SCENARIOS["12x12_von_neumann"]}
    monkeypatch.setattr(approximations, "SCENARIOS", only)
    curves, errors = approximations.compare(Runner().sharing(threads=True), Seed(0), quick=True)
    error = errors.set_index("method")["error"]
    assert error["fluid"] == error.max() > 10
    assert error["linear-third"] > error["linear-fourth"] + 1
    # Alone in a cell, the first case recovers before it infects anyone 1 time in 6.4.
    assert curves.query("method == 'exact'")["susceptible"].iloc[-1] > 49 / 6.4
    assert len(approximations._draw(curves, "12x12").axes) == 3
