"""NIPA as its definition reads, with quadprog as the solver."""

import numpy as np
from qpsolvers import solve_qp


def rows(infected, region, curing_rate):
    recovered = np.r_[0, np.cumsum(curing_rate * infected[:-1, region])]
    susceptible = 1 - infected[:, region] - recovered
    change = infected[1:, region] - (1 - curing_rate) * infected[:-1, region]
    return susceptible[:-1, None] * infected[:-1], change


def solve(f, v, region, penalty):
    n = f.shape[1]
    p, q = 2 * f.T @ f, penalty * (np.arange(n) != region) - 2 * f.T @ v
    return solve_qp(p / p.max(), q / p.max(), lb=np.zeros(n), ub=np.ones(n), solver="quadprog")


def cv_error(f, v, region, penalty):
    errors = []
    for fold in np.array_split(np.arange(len(v)), 3):
        rates = solve(np.delete(f, fold, axis=0), np.delete(v, fold), region, penalty)
        errors.append(np.sum((v[fold] - f[fold] @ rates) ** 2))
    return np.mean(errors)


def fit(infected, region, curing_rates, penalties):
    """The best (cv_error, δ, β)."""
    trials = []
    for curing_rate in np.linspace(0.01, 1, curing_rates):
        f, v = rows(infected, region, curing_rate)
        for penalty in 2 * np.abs(f.T @ v).max() * np.logspace(0, -4, penalties):
            trials.append((cv_error(f, v, region, penalty), curing_rate, -penalty))
    error, curing_rate, penalty = min(trials)
    return error, curing_rate, solve(*rows(infected, region, curing_rate), region, -penalty)
