"""`wetline place`: the public benchmark's problem of placing resources on a graph."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Annotated

import typer

from wetline.cli.console import say
from wetline.cli.options import Workers
from wetline.errors import InputError


def place(
    instance: Annotated[
        Path, typer.Argument(metavar="INSTANCE.json", help="A graph, its fire and its resources.")
    ],
    out: Annotated[
        Path, typer.Option(metavar="FILE", help="The JSON to write. A PNG goes beside it.")
    ],
    seconds: Annotated[
        float | None, typer.Option(metavar="S", help="How long to search. Default: 10.")
    ] = None,
    iterations: Annotated[
        int | None,
        typer.Option(min=1, metavar="N", help="Or how many million updates, which is repeatable."),
    ] = None,
    seed: Annotated[int, typer.Option(min=0, metavar="N", help="Of the search's draws.")] = 0,
    workers: Workers = None,
) -> None:
    """Place timed resources on a graph so that the fewest vertices burn."""
    from wetline.formats.atomic import check_folder, write_folder
    from wetline.placement import picture, search
    from wetline.placement.instance import read_instance

    if out.is_dir() or out.suffix.lower() == ".png":
        raise InputError("this cannot be the placement's file", "Give a name like out.json.", out)
    image = out.with_suffix(".png")
    if instance.resolve() in (out.resolve(), image.resolve()):
        raise InputError("this would overwrite the instance", "Give another --out.", out)
    check_folder(out.parent)
    placement = search.place(read_instance(instance), seconds, iterations, seed, workers)
    document = placement.document()
    drawn = picture.png(placement, instance.stem)
    write_folder(out.parent, {out.name: json.dumps(document) + "\n", image.name: drawn})
    say(
        f"{placement.burned:,} vertices burn with {len(placement.vertices):,} resources placed, "
        f"and {document['burned_with_no_resources']:,} with none.",
        "bold",
    )
    say(f"Wrote {out} and {image}")
