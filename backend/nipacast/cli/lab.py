"""`nipacast lab`: the simulators."""

import typer

app = typer.Typer(help="Simulate outbreaks, and reproduce published studies.", no_args_is_help=True)
