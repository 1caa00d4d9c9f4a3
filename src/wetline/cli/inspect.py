"""`wetline inspect` and `wetline table`."""

from __future__ import annotations

from typing import Annotated

import typer

from wetline.cli import console
from wetline.errors import InputError

TABLES = "resources", "fleet", "fbp", "fbfm13", "fbfm40", "nlcd", "worldcover", "corine", "igbp"


def inspect(
    path: Annotated[str, typer.Argument(metavar="PATH", help="A file, a folder or a zip.")],
    crs: Annotated[
        str | None, typer.Option("--crs", metavar="CRS", help="Of layers that have none.")
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="Of files that are not Unicode.")
    ] = None,
) -> None:
    """Say what a file is, how it is read and why, and what is missing."""
    from wetline.formats.build.describe import describe
    from wetline.formats.build.inputs import Inputs
    from wetline.formats.build.job import BuildJob

    for line in describe(path, BuildJob(Inputs(crs=crs, encoding=encoding)).hints()):
        console.say(line)


def table(name: Annotated[str, typer.Argument(metavar="NAME", help=", ".join(TABLES))]) -> None:
    """Print a standard table, to edit and give back.

    resources goes with --resource-types, fleet with --fleet, and the others with --lookup.
    """
    if name not in TABLES:
        raise InputError(f"there is no table {name!r}", f"Use one of {', '.join(TABLES)}.")
    if name == "resources":
        from wetline.scenario.resource_types import standard_table

        text = standard_table()
    elif name == "fleet":
        from wetline.formats.build.fleet_file import EXAMPLE

        text = EXAMPLE
    else:
        from wetline.formats.gis.legends import table_text

        text = table_text(name)
    typer.echo(text, nl=False)
