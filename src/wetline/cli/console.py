"""What the terminal shows. Text is always shown as it is, never read as markup."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import Console

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_PIPED_WIDTH = 160


def say(text: str = "", style: str = "") -> None:
    """Print a line of the result. It is not wrapped, so that paths can be copied."""
    _console().print(_printable(text), style=style, soft_wrap=True)


def warn(text: str) -> None:
    _console(stderr=True).print(f"Warning: {_printable(text)}", style="yellow", soft_wrap=True)


def table(
    headers: Sequence[str],
    rows: Iterable[Sequence[object]],
    title: str = "",
    right: Collection[int] = (),
) -> None:
    """Print a table. `right` holds the columns, counted from 0, that are aligned on the right."""
    from rich import box
    from rich.table import Table

    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, header in enumerate(headers):
        justify = "right" if index in right else "left"
        grid.add_column(_printable(header), justify=justify, overflow="fold")  # type: ignore[arg-type]
    for row in rows:
        grid.add_row(*(_printable(str(cell)) for cell in row))
    if title:
        say(title, "bold")
    _console().print(grid)
    say()


@contextmanager
def progress() -> Iterator[Callable[[str, int, int], None]]:
    """Yield `report(label, done, total)`, which draws a bar for each label on a terminal."""
    console = _console(stderr=True)
    if not console.is_terminal:
        yield lambda label, done, total: None
        return

    from rich import progress as bars

    tasks: dict[str, bars.TaskID] = {}
    with bars.Progress(
        bars.SpinnerColumn(),
        bars.TextColumn("{task.description}", markup=False),
        bars.BarColumn(),
        bars.MofNCompleteColumn(),
        bars.TimeRemainingColumn(),
        console=console,
        transient=True,
        refresh_per_second=4,
    ) as display:

        def report(label: str, done: int, total: int) -> None:
            if label not in tasks:
                tasks[label] = display.add_task(_printable(label), total=total)
            display.update(tasks[label], completed=done, total=total)

        yield report


def milestones() -> Callable[[str, int, int], None]:
    """A `report` for a log, where no bar can be drawn: a line for each quarter of the work."""
    quarters: dict[str, int] = {}

    def report(label: str, done: int, total: int) -> None:
        if (quarter := 4 * done // max(total, 1)) > quarters.get(label, 0):
            quarters[label] = quarter
            _console(stderr=True).print(f"{_printable(label)}: {done} of {total}")

    return report


def _console(stderr: bool = False) -> Console:
    from rich.console import Console

    console = Console(stderr=stderr, markup=False, emoji=False, highlight=False)
    if not console.is_terminal:
        console.width = max(console.width, _PIPED_WIDTH)
    return console


def _printable(text: str) -> str:
    return _CONTROL.sub(" ", text)
