"""The settings that all families share, and how the core runs them.

A `Scenario` holds settings. It prepares a `Simulation`, which does once the work that
replications share. Each replication gives a `Run`, and the runs make a `Result`.
"""

from abc import abstractmethod
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal, Self

from pydantic import Field, PrivateAttr, ValidationError, ValidationInfo, model_validator

from nipacast.errors import InputError
from nipacast.lab.output import Tables, labelled
from nipacast.lab.result import Result
from nipacast.lab.runner import ProgressBar, Runner
from nipacast.lab.seeds import Seed
from nipacast.lab.settings import Name, NestedError, Settings, merged, problems
from nipacast.lab.simulation import Simulation
from nipacast.parallel import Compute

_SHARED_BY_STRATEGIES = ("format", "family", "seed", "replications", "strategies")


class Scenario(Settings):
    """A simulation's settings. Each family has its own subclass."""

    format: Literal[1] = 1
    """The version of the scenario format."""
    family: str
    """Which simulator to run."""
    title: str = ""
    """What the scenario shows, in a line."""
    seed: int = Field(default=0, ge=0)
    """The same seed gives the same results, wherever they are computed."""
    replications: int = Field(default=10, ge=1, le=1_000_000)
    """How many independent runs to make."""
    strategies: dict[Name, dict[str, Any]] = Field(default_factory=dict)
    """Variants to compare on common random numbers: for each, the settings that it changes."""

    _folder: Path = PrivateAttr(Path())

    @abstractmethod
    def _prepare(self, runner: Runner) -> Simulation[Any]:
        """Do the work that replications share."""

    @model_validator(mode="after")
    def _check_strategies(self, info: ValidationInfo) -> Self:
        self._folder = (info.context or {}).get("home", Path()).absolute()
        for name, changes in self.strategies.items():
            for shared in changes.keys() & _SHARED_BY_STRATEGIES:
                raise NestedError(("strategies", name, shared), f"all strategies share {shared}.")
            try:
                self._variant(changes)
            except ValidationError as error:
                key, problem = problems(error, type(self))[0]
                raise NestedError(("strategies", name, *key), problem, depth=2) from None
        return self

    def _variant(self, changes: Mapping[str, object]) -> Self:
        settings = self.model_dump(exclude_unset=True, exclude={"strategies"})
        return self.model_validate(merged(settings, changes), context={"folder": self._folder})

    def changed(self, changes: Mapping[str, object]) -> Self:
        """A checked copy with other values, such as `{"seed": 2, "sir.beta": 0.3}`."""
        settings = merged(self.model_dump(exclude_unset=True), changes)
        try:
            return self.model_validate(settings, context={"home": self._folder})
        except ValidationError as error:
            raise InputError("\n".join(text for _, text in problems(error, type(self)))) from None

    def run(
        self,
        *,
        jobs: int | None = None,
        scheduler: str | None = None,
        progress: ProgressBar | None = None,
    ) -> Result:
        """Run on `jobs` cores (all by default), or on the Dask cluster at `scheduler`."""
        runner = Runner(Compute(scheduler, jobs), progress)
        variants = {name: self._variant(changes) for name, changes in self.strategies.items()}
        variants = variants or {"": self}
        simulations = {name: variant._prepare(runner) for name, variant in variants.items()}
        tables = {name: self._replicate(runner, name, each) for name, each in simulations.items()}
        return Result(self, _joined(tables), simulations, list(variants.values()))

    def _replicate(self, runner: Runner, name: str, simulation: Simulation[Any]) -> Tables:
        runs = runner.sharing(simulation.threads).replicate(
            name or "Replications", simulation.replicate, Seed(self.seed), range(self.replications)
        )
        return simulation.tabulate(runs)


def _joined(by_strategy: Mapping[str, Tables]) -> Tables:
    """Each table of all strategies as one, with the strategy in its first column."""
    if "" in by_strategy:
        return by_strategy[""]
    names = dict.fromkeys(name for tables in by_strategy.values() for name in tables)
    return {
        name: labelled(
            ({"strategy": strategy}, tables[name])
            for strategy, tables in by_strategy.items()
            if name in tables
        )
        for name in names
    }
