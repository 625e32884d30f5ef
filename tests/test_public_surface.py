"""A program written against a release must keep working, so these lists may only grow."""

import inspect

import pytest
import typer

import nipacast
from nipacast.cli.app import app

READING = (
    "population as-of level groups preset date-column region-column value-column "
    "municipality-column values kind duplicates date-order decimal encoding sheet timezone portal "
    "settings"
)
MODELLING = "model horizon curing-rates penalties smoothing window solver scheduler"
STORE = "store endpoint-url settings"
OPTIONS = {
    "run": f"{READING} {MODELLING} {STORE} source force boundaries ping-url deadline log-format",
    "cases": READING,
    "forecast": f"{READING} {MODELLING} out format team target reference-date",
    "backtest": f"{READING} {MODELLING} out from to every",
    "status": f"{STORE} json accept",
    "setup": f"{STORE} origin yes dry-run template",
    "restore": STORE,
    "recompute": f"{STORE} out",
    "prune": f"{STORE} keep-days grace-days dry-run",
    "site": "out data-url base-path locales upload endpoint-url",
    "serve": "store port watch",
    "demo": "out no-serve",
}
ARGUMENTS = {
    "read_counts": "source population",
    "backtest": "counts models start end",
    "Nipa": "curing_rates penalties smoothing window solver",
}


@pytest.mark.parametrize("command", OPTIONS)
def test_command_keeps_its_options(command):
    parameters = typer.main.get_command(app).commands[command].params
    flags = {flag for each in parameters for flag in (*each.opts, *each.secondary_opts)}
    assert {f"--{name}" for name in OPTIONS[command].split()} <= flags


@pytest.mark.parametrize("name", ARGUMENTS)
def test_function_keeps_the_order_of_its_arguments(name):
    assert " ".join(inspect.signature(getattr(nipacast, name)).parameters).startswith(
        ARGUMENTS[name]
    )


def test_every_public_name_loads():
    assert [getattr(nipacast, name).__name__ for name in nipacast.__all__] == nipacast.__all__
