"""The list of commands."""

import typer

from nipacast.cli import lab

app = typer.Typer(
    help="Forecast an epidemic region by region, and publish it with no server to keep alive.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)

app.add_typer(lab.app, name="lab")
