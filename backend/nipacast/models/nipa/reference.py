"""The published solver: one call of OSQP, through qpsolvers, for each quadratic program."""

import warnings

import numpy as np
from qpsolvers import solve_qp
from scipy.sparse import csc_matrix

from nipacast.arrays import Floats
from nipacast.errors import NipacastError
from nipacast.models.nipa.system import FOLDS, System

# Tried in turn: OSQP may not reach the first on a program that is nearly singular.
_ACCURACIES = (1e-9, 1e-6, 1e-4)

# They warn of a result that we retry. A `catch_warnings` block would not be safe in threads.
warnings.filterwarnings("ignore", module="osqp|qpsolvers")


class Osqp:
    def __init__(self, system: System) -> None:
        self._system = system

    def cv_errors(self, curing_rates: Floats, penalties: Floats) -> Floats:
        errors = np.zeros_like(penalties)
        for row, curing_rate in enumerate(curing_rates):
            rows = self._system.rows(curing_rate)
            for fold in self._system.folds():
                training = np.delete(rows, fold, axis=0)
                gram = training.T @ training
                for column, penalty in enumerate(penalties[row]):
                    rates = _solve(gram, self._system.region, penalty)
                    errors[row, column] += _squared_error(rows[fold], rates)
        return errors / FOLDS

    def rates(self, curing_rate: float, penalty: float) -> Floats:
        rows = self._system.rows(curing_rate)
        return _solve(rows.T @ rows, self._system.region, penalty)


def shortfall(system: System, curing_rate: float, penalty: float, rates: Floats) -> float:
    """By how much OSQP beats `rates`, as a share of the objective at β = 0.

    It compares objectives, because twin regions let many β share the optimum.
    """
    rows = system.rows(curing_rate)

    def objective(rates: Floats) -> float:
        return _squared_error(rows, rates) + penalty * float(np.delete(rates, system.region).sum())

    if not np.all((rates >= 0) & (rates <= 1)):
        return np.inf
    excess = objective(rates) - objective(Osqp(system).rates(curing_rate, penalty))
    return excess / (objective(np.zeros_like(rates)) or 1)


def program(gram: Floats, own: int, penalty: float) -> tuple[Floats, Floats]:
    """P and q of the standard form, from the Gram matrix of [F | V].

    Both are divided by P's largest entry. Unscaled they lie far below a solver's tolerances,
    and it would stop at once, far from the optimum.
    """
    quadratic = 2 * gram[:-1, :-1]
    linear = penalty * (np.arange(len(quadratic)) != own) - 2 * gram[-1, :-1]
    scale = quadratic.max() or 1
    return quadratic / scale, linear / scale


def _solve(gram: Floats, own: int, penalty: float) -> Floats:
    quadratic, linear = program(gram, own, penalty)
    bounds = {"lb": np.zeros_like(linear), "ub": np.ones_like(linear)}
    for accuracy in _ACCURACIES:
        rates = solve_qp(
            csc_matrix(quadratic),
            linear,
            **bounds,
            solver="osqp",
            eps_abs=accuracy,
            eps_rel=accuracy,
            max_iter=20_000,
            polishing=False,  # It would print to standard output.
        )
        if rates is not None:
            return np.asarray(rates).clip(0, 1)
    raise NipacastError("OSQP did not converge on one of NIPA's programs.")


def _squared_error(rows: Floats, rates: Floats) -> float:
    return float(np.sum((rows[:, -1] - rows[:, :-1] @ rates) ** 2))
