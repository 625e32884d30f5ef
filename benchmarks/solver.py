"""NIPA's tuned solver beside one call of OSQP or quadprog for each program.

Run from the project's root: python -m benchmarks.solver
"""

import resource
import sys
import time
from dataclasses import replace
from timeit import repeat

import numpy as np
from qpsolvers import solve_qp
from scipy.sparse import csc_matrix

from benchmarks.measure import NETHERLANDS, REBUILT, Report
from nipacast import Counts, Nipa, read_counts
from nipacast.models.nipa.reference import program
from nipacast.models.nipa.system import System

PROGRAMS = 12 * 50 * 100 * 3
SAMPLE = 1500


def fit_seconds(counts: Counts) -> float:
    return float(np.median(repeat(lambda: Nipa().fit(counts), number=1, repeat=31)))


def peer_seconds(counts: Counts, solver: str) -> float:
    """For a whole fit, from a random sample. Only the calls of the solver are timed."""
    fit, rng, seconds = Nipa().fit(counts), np.random.default_rng(0), 0.0
    systems = [System.of(region, fit.infected, fit.ever_infected) for region in range(12)]
    for _ in range(SAMPLE):
        system, rate = systems[rng.integers(12)], rng.choice(np.linspace(0.01, 1, 50), 1)
        rows = np.delete(system.rows(rate[0]), system.folds()[rng.integers(3)], axis=0)
        penalty = rng.choice(system.penalty_grid(rate, 100)[0])
        quadratic, linear = program(rows.T @ rows, system.region, penalty)
        matrix = csc_matrix(quadratic) if solver == "osqp" else quadratic
        start = time.perf_counter()
        solve_qp(matrix, linear, lb=np.zeros(12), ub=np.ones(12), solver=solver)
        seconds += time.perf_counter() - start
    return seconds / SAMPLE * PROGRAMS


def last_days(counts: Counts, days: int) -> Counts:
    return replace(counts, dates=counts.dates[-days:], values=counts.values[-days:])


def main() -> int:
    report, provinces = Report(), read_counts(NETHERLANDS / "province_cases.csv")
    ours = fit_seconds(provinces)
    report("One fit of 12 provinces × 1,125 days (ms)", 1000 * ours)
    report("  times as fast as OSQP", peer_seconds(provinces, "osqp") / ours, least=3000)
    report("  times as fast as quadprog", peer_seconds(provinces, "quadprog") / ours, least=250)
    quarter = fit_seconds(last_days(provinces, 281))
    report("  time over that for a quarter of the days", ours / quarter, most=4)

    towns = read_counts(REBUILT, NETHERLANDS / "municipalities_2023.csv", level="municipality")
    for end in ("2021-12-31", "2023-03-31"):
        start = time.perf_counter()
        Nipa().fit(last_days(towns.as_of(end), 120))
        report(f"342 municipalities × 120 days to {end} (s)", time.perf_counter() - start, most=60)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6
    report("  peak memory, reading included (MB)", peak, most=1000)
    return report.missed


if __name__ == "__main__":
    sys.exit(main())
