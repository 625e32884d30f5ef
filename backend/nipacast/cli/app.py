"""The list of commands."""

import typer

from nipacast.cli import lab, site

app = typer.Typer(
    help="Forecast an epidemic region by region, and publish it with no server to keep alive.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)

app.command()(site.site)
app.command()(site.serve)
app.add_typer(lab.app, name="lab")
