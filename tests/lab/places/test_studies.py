import numpy as np
import pandas as pd
import pytest

from nipacast.lab.places.model import INFECTIOUS, SUSCEPTIBLE, TOTAL_INFECTED
from nipacast.lab.places.stepped import simulate_in_steps
from nipacast.lab.places.studies import kernels, recovery
from nipacast.lab.runner import Runner
from nipacast.lab.seeds import Seed


def test_the_kernel_checks_fail_if_the_kernels_are_swapped():
    front = pd.DataFrame({"front_r2": [0.95] * 5, "satellites": 0})
    jumps = pd.DataFrame({"front_r2": [0.5] * 5, "satellites": 20})
    assert all(row.measured <= row.tolerance for row in kernels._checks(front, jumps))
    assert all(row.measured > row.tolerance for row in kernels._checks(jumps, front))


def test_the_true_network_predicts_the_simulated_infections():
    model = recovery.outbreak_model(recovery.COUNTRIES["4_unlike"], Seed(0))
    history = simulate_in_steps(model, np.random.default_rng(0))
    shares = history[:-1, INFECTIOUS] / model.start[:TOTAL_INFECTED].sum(axis=0)
    expected = history[:-1, SUSCEPTIBLE] * -np.expm1(-shares @ recovery.true_network(model).T)
    infections = history[-1, TOTAL_INFECTED] - history[0, TOTAL_INFECTED]
    assert infections == pytest.approx(expected.sum(axis=0), rel=0.015)


def test_auc_is_one_for_the_right_order_and_a_half_for_no_links():
    links = np.arange(8.0)
    assert [recovery.auc(found, links) for found in (links**2, -links, 0 * links)] == [1, 0, 0.5]


def test_noise_hides_the_network_from_nipa(monkeypatch):
    monkeypatch.setattr(recovery, "COUNTRIES", {"4_unlike": recovery.COUNTRIES["4_unlike"]})
    study = recovery.reproduce(Runner(), Seed(0), quick=True)
    measured = study.results.set_index("quantity")["measured"]
    clean, noisy = (measured[f"correlation.4_unlike.infectious.noise_{n}"] for n in ("none", 0.3))
    assert clean > 0.5 > noisy
    assert study.misses.empty
    assert len(study.headline) == 6
    assert list(study.figures()) == ["recovery"]
