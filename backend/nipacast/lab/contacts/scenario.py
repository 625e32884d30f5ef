"""Scenarios of the `contacts` family: a source of contacts, perhaps a model of it, and SIR."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal, Self

import numpy as np
import pandas as pd
from pydantic import Field, model_validator

from nipacast.lab.contacts import plots
from nipacast.lab.contacts.contact_list import ContactList
from nipacast.lab.contacts.measures import Measures, measure
from nipacast.lab.contacts.mmp import FittedMmp, Mmp
from nipacast.lab.contacts.mobility import Mobility
from nipacast.lab.contacts.network import Contacts
from nipacast.lab.contacts.sir import Outbreaks, Sir, pool
from nipacast.lab.output import Figures, Tables, replicated, summary
from nipacast.lab.runner import Runner
from nipacast.lab.scenario import Scenario
from nipacast.lab.seeds import Seed
from nipacast.lab.settings import File
from nipacast.lab.simulation import Node, Run, Simulation, numbers_of

Source = Callable[[Seed], Contacts]


class ContactScenario(Scenario):
    """Contacts come from `mobility`, `recorded` or `saved`. With none, from the default process."""

    family: Literal["contacts"] = "contacts"
    mobility: Mobility | None = None
    """The mobility process."""
    recorded: ContactList | None = None
    """A contact list."""
    saved: File | None = None
    """A model that an earlier run saved."""
    model: Mmp | None = None
    """A model to fit to the contacts, and to simulate in their place."""
    trials: int = Field(default=10, ge=1)
    """How many trials of the mobility process the model is fitted to."""
    sir: Sir | None = None
    """The outbreaks to run on each replication's network."""

    @model_validator(mode="after")
    def _check_source(self) -> Self:
        given = [name for name in ("mobility", "recorded", "saved") if getattr(self, name)]
        if len(given) > 1:
            raise ValueError(f"contacts have one source, so drop {given[0]} or {given[1]}")
        if self.saved and self.model:
            raise ValueError("saved is a model already, so drop [model]")
        return self

    def _prepare(self, runner: Runner) -> "ContactSimulation":
        fitted = None
        source: Source
        if self.saved:
            source = FittedMmp.load(self.saved).generate
        elif self.recorded:
            contacts = self.recorded.read()
            fitted = self.model.fit(contacts) if self.model else None
            source = partial(_replay, contacts)
        else:
            source = (self.mobility or Mobility()).generate
            fitted = self._fit(self.model, source, runner) if self.model else None
        return ContactSimulation(fitted.generate if fitted else source, fitted, self.sir)

    def _fit(self, model: Mmp, source: Source, runner: Runner) -> FittedMmp:
        seed = Seed(self.seed).child("fit")
        task, trials = partial(_measure, source), range(self.trials)
        measures = runner.once(
            (self.mobility, seed, trials),
            partial(runner.replicate, "Trials to fit", task, seed, trials),
        )
        return model._fit(source(seed.child(0)), measures)


def _replay(contacts: Contacts, _: Seed) -> Contacts:
    return contacts


def _measure(source: Source, seed: Seed) -> Measures:
    return measure(source(seed))


@dataclass(frozen=True, eq=False)
class ContactRun(Run):
    """One temporal graph's measures, and the outbreaks on it."""

    measures: Measures
    outbreaks: Outbreaks | None
    _names: tuple[str, ...] | None

    def curves(self) -> pd.DataFrame:
        """The measures of the links, and the mean shares in each state over the outbreaks."""
        table = self.measures.to_frame()
        if self.outbreaks is None:
            return table
        shares = self.outbreaks.curves().set_index("time").reindex(table["time"], method="ffill")
        return table.join(shares.assign(total_infected=1 - shares["susceptible"]), on="time")

    def nodes(self, nodes: Sequence[Node]) -> pd.DataFrame:
        """`infection_time` in the first outbreak."""
        if self.outbreaks is None:
            return super().nodes(nodes)
        times = self.outbreaks.infection_time
        return pd.DataFrame({"infection_time": times[numbers_of(nodes, len(times), self._names)]})


@dataclass(frozen=True, eq=False)
class ContactSimulation(Simulation[ContactRun]):
    source: Source
    fitted: FittedMmp | None
    sir: Sir | None

    def replicate(self, seed: Seed) -> ContactRun:
        contacts = self.source(seed.child("network"))
        outbreaks = self.sir.run(contacts, seed.child("sir")) if self.sir else None
        return ContactRun(measure(contacts), outbreaks, contacts.names)

    def tabulate(self, runs: Sequence[ContactRun]) -> Tables:
        links = replicated(run.measures.to_frame() for run in runs)
        retention = np.mean([run.measures.retention() for run in runs], axis=0)
        tables = {
            "links": links,
            "link_summary": summary(links.groupby("replication")[plots.COUNTS].mean()),
            "retention": pd.DataFrame({"k": range(len(retention)), "retention": retention}),
        }
        if self.fitted:
            tables |= _describe(self.fitted)
        if batches := [run.outbreaks for run in runs if run.outbreaks]:
            outbreaks = replicated(batch.to_frame() for batch in batches)
            means = outbreaks.drop(columns="outbreak").groupby("replication").mean()
            tables |= {
                "outbreaks": outbreaks,
                "outbreak_summary": summary(means),
                "curves": pool(batches).curves(),
            }
        return tables

    def draw(self, tables: Tables) -> Figures:
        figures = {
            "links": plots.distributions(tables["links"]),
            "locality": plots.locality(tables["retention"], tables["links"]),
        }
        return figures | ({"curves": plots.curves(tables["curves"])} if "curves" in tables else {})

    def files(self) -> dict[str, bytes]:
        return {"model.json": self.fitted._to_json()} if self.fitted else {}


def _describe(model: FittedMmp) -> Tables:
    possible = float(model.settings.possible_states(model.nodes))  # It may pass 64 bits.
    states = pd.DataFrame({"states": [model.states], "possible_states": [possible]})
    if model.settings.kind != "quantized":
        return {"model_summary": states}
    return {"model_summary": states, "quantization_error": model.quantization_error()}
