"""The agents' speed and memory: a metropolis, beside Covasim, tracing, and 100 million people.

`covasim` needs the `peers` extra. Run from the project's root:
python -m benchmarks.lab_agents metropolis covasim tracing country
"""

import sys
from functools import partial
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.lab_measure import command, seconds
from nipacast.lab.agents import AgentScenario, Day, Policy

TARGET_SECONDS, TARGET_GIGABYTES = 65, 2
DAYS = 30


def _run_metropolis(people: int) -> tuple[float, float]:
    with TemporaryDirectory() as folder:
        sizes = f"--set=people={people}", f"--set=places={people // 1000}"
        elapsed, gigabytes = command("run", "agents-metropolis", "--out", folder, *sizes)
    rate = people * DAYS / elapsed / 1e6
    print(f"{people:,} people: {elapsed:.0f} s, {gigabytes:.2f} GB, {rate:.1f} M person-days/s")
    return elapsed, gigabytes


def metropolis() -> bool:
    elapsed, gigabytes = _run_metropolis(10_000_000)
    print(f"The targets are {TARGET_SECONDS} s and {TARGET_GIGABYTES} GB.")
    return elapsed <= TARGET_SECONDS and gigabytes <= TARGET_GIGABYTES


def country() -> bool:
    _, gigabytes = _run_metropolis(100_000_000)
    print(f"In proportion, 300 million people need {3 * gigabytes:.0f} GB.")
    return True


def covasim() -> bool:
    """Both on one core, with a million people and with tracing, after compiling."""
    import covasim as cv

    def ours(people: int) -> AgentScenario:
        policy = Policy(action="hybrid", order=1)
        return AgentScenario(
            people=people, places=people // 1000, policy=policy, replications=1, baseline=False
        )

    def theirs(people: int) -> "cv.Sim":
        tracing = [cv.test_prob(symp_prob=1), cv.contact_tracing(trace_probs=1)]
        settings = {"pop_size": people, "pop_type": "hybrid", "pop_infected": 10, "n_days": DAYS}
        return cv.Sim(settings, interventions=tracing, verbose=0)

    ours(10_000).run(jobs=1)
    theirs(10_000).run()
    people = 1_000_000
    peer = theirs(people)
    setup, steps = seconds(peer.initialize), seconds(peer.run)
    times = {
        "nipacast": seconds(partial(ours(people).run, jobs=1)),
        "Covasim": setup + steps,
        "Covasim without its set-up": steps,
    }
    for name, elapsed in times.items():
        rate, ratio = people * DAYS / elapsed / 1e6, elapsed / times["nipacast"]
        print(f"{name:27} {elapsed:5.1f} s  {rate:5.1f} M person-days/s  {ratio:4.1f} times ours")
    return True


def tracing() -> bool:
    """One evening's tracing among a million free people in 1,000 places, on one core."""

    def compare(day: Day) -> None:
        for method in ("basic", "fast"):
            day.trace([0], 1, method)  # Compiles.
        print("sources  order  basic ms  fast ms  gain")
        for count in (10, 1000, 10_000, 100_000, 300_000):
            sources = np.random.default_rng(0).choice(day.city.people, count, replace=False)
            for order in (1, 2):
                basic = seconds(partial(day.trace, sources, order, "basic"))
                fast = min(seconds(partial(day.trace, sources, order, "fast")) for _ in range(3))
                print(
                    f"{count:7} {order:6} {basic * 1e3:9.0f} {fast * 1e3:8.0f} {basic / fast:5.0f}"
                )

    city = AgentScenario(people=1_000_000, places=1000, replications=1, baseline=False)
    city.changed({"days": 2, "policy": compare}).run(jobs=1)

    print("All the policy's work in 30 days of hospitalizing cases and isolating contacts:")
    for order in (1, 2):
        basic, fast = (_policy_seconds(city, order, method) for method in ("basic", "fast"))
        print(f"order {order}: basic {basic:.2f} s, fast {fast:.2f} s, gain {basic / fast:.0f}")
    return True


def _policy_seconds(city: AgentScenario, order: int, method: str) -> float:
    policy, spent = Policy(action="hybrid", order=order, tracing=method), []
    city.changed({"policy": lambda day: spent.append(seconds(partial(policy, day)))}).run(jobs=1)
    return sum(spent)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (metropolis, covasim, tracing, country)}
    met = [parts[name]() for name in sys.argv[1:] or parts]
    sys.exit(int(not all(met)))
