"""The `wetline` command: its table of subcommands, and how it ends on bad input."""

from __future__ import annotations

import atexit
import gc
import sys
from collections import Counter, defaultdict
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from wetline.errors import InputError
from wetline.formats.atomic import is_disk_full

# Name: "module:function". `--help` imports all of them, so they import NumPy only when they run.
COMMANDS: dict[str, str] = {
    "new": "new:new",
    "simulate": "simulate:simulate",
    "plan": "plan:plan",
    "allocate": "allocate:allocate",
    "compare": "compare:compare",
    "fit": "fit:fit",
    "score": "score:score",
    "planners": "plan:planners",
    "serve": "serve:serve",
    "update": "new:update",
    "inspect": "inspect:inspect",
    "table": "inspect:table",
    "study": "study:study",
    "place": "place:place",
}

BAD_INPUT = 2


def main(args: Sequence[str] | None = None) -> None:
    """Run one command and exit."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")  # for consoles with a legacy code page
    # Numba's imports make many objects that live to the end. Searching them for garbage, as they
    # come and again on the way out, only delays a short command.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    try:
        _build()(args, prog_name="wetline")
    except InputError as error:
        _refuse(error)
    except OSError as error:
        remedy = "Check that it exists and that you may use it."
        if is_disk_full(error):
            remedy = "Free some space there, and in the folder for temporary files."
        _refuse(InputError(error.strerror or str(error), remedy, error.filename))
    except MemoryError:
        remedy = "Use fewer --workers, or a scenario with a larger --cell-size or smaller --radius."
        _refuse(InputError("there is not enough memory", remedy))


def _refuse(error: InputError) -> None:
    typer.echo(typer.style("Error: ", fg="red", bold=True) + str(error), err=True)
    sys.exit(BAD_INPUT)


def _build() -> typer.Typer:
    app = typer.Typer(
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback()(_root)
    for name, home in COMMANDS.items():
        module, attribute = home.split(":")
        command = getattr(import_module(f"wetline.cli.{module}"), attribute)
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name, cls=_Strict)(command)
    return app


class _Strict(TyperCommand):
    """Refuses an option that is given twice, where Typer would keep the last without a word."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        _, _, given = self.make_parser(ctx).parse_args(args=list(args))
        for option, count in Counter(given).items():
            if count > 1 and not option.multiple:
                raise InputError(f"it is given {count} times", "Give it once.", option.opts[0])
        return super().parse_args(ctx, args)

    def format_options(self, ctx: Any, formatter: Any) -> None:
        """In sections, which Typer itself draws only through Rich, at a cost in time."""
        sections = defaultdict(list)
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                usual = f"{parameter.param_type_name.capitalize()}s"
                sections[getattr(parameter, "rich_help_panel", None) or usual].append(record)
        for title, records in sections.items():
            with formatter.section(title):
                formatter.write_dl(records)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        typer.echo(f"wetline {version('wetline')}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Where to send aircraft and crews on a wildfire, and what that buys.

    Start with: wetline plan demo --out plan
    """
