"""A grid model as GillesPy2's reactions, for its tests and its benchmark."""

import gillespy2
import numpy as np


def as_reactions(model):
    """For SIR without deaths, in which the recovered stay where they are."""
    peer = gillespy2.Model(name="grid")
    peer.timespan(model.times)
    for letter, people in zip("SIR", model.start, strict=False):
        for cell, count in enumerate(people):
            peer.add_species(gillespy2.Species(f"{letter}{cell}", int(count), mode="discrete"))

    rates = {}

    def react(rate, reactants, products):
        if rate > 0:
            if rate not in rates:
                rates[rate] = peer.add_parameter(gillespy2.Parameter(f"k{len(rates)}", repr(rate)))
            name = f"r{len(peer.listOfReactions)}"
            peer.add_reaction(gillespy2.Reaction(name, reactants, products, rate=rates[rate]))

    for cell, one in enumerate(np.eye(model.places)):
        healthy, ill = f"S{cell}", f"I{cell}"
        react(float(model.infection[cell]), {healthy: 1, ill: 1}, {ill: 2})
        react(float(model.recovery[cell]), {ill: 1}, {f"R{cell}": 1})
        for other, chance in enumerate(model.routes.expected_arrivals(one)):
            for letter, leaving in zip("SI", model.travel[:, cell], strict=False):
                react(float(leaving * chance), {f"{letter}{cell}": 1}, {f"{letter}{other}": 1})
    return peer


def as_histories(results, model):
    """Shape (runs, times, S I R, cells)."""
    names = [[f"{letter}{cell}" for cell in range(model.places)] for letter in "SIR"]
    runs = [[[run[name] for name in row] for row in names] for run in results]
    return np.moveaxis(np.array(runs), -1, 1)
