"""Runs the examples of a page of the manual, in order, in the current folder."""

import re
import shlex
from pathlib import Path
from zipfile import ZipFile

import pytest

from wetline.cli import main

_BLOCK = re.compile(r"^```(python|console|sh)\n(.*?)^```", re.MULTILINE | re.DOTALL)
_FEWER_FIRES = " --runs 2 --replan 240"  # By default a comparison decides hundreds of times.


def of(page):
    """Its programs and commands. Of `sh` blocks, which may need a network, only the README's."""
    found = []
    for language, block in _BLOCK.findall(page.read_text("utf-8")):
        lines = block.replace("\\\n", " ").splitlines()
        if language == "python":
            found.append(("python", block))
        elif language == "console":
            found += [("command", line[2:]) for line in lines if line.startswith("$ ")]
        elif page.name == "README.md":
            bare = (line.partition(" #")[0] for line in lines if line.startswith("wetline "))
            found += [("command", line + _FEWER_FIRES * (" compare " in line)) for line in bare]
    return found


def run(page, data, capsys):
    _lay_out(data)
    names = {"__name__": "example"}
    for kind, text in of(page):
        if kind == "python":
            exec(compile(text, page.name, "exec"), names)
        else:
            _command(text, capsys)


def _lay_out(data):
    """The files that the pages take for granted."""
    Path("data").symlink_to(data)
    with ZipFile("landfire.zip", "w") as archive:
        for file in (data / "mt_hood").iterdir():
            archive.write(file, file.name)
    hours = (f"2025-08-15 {hour}:00,12,250,28,22,0\n" for hour in range(24))
    header = "time,wind speed (km/h),wind direction,temperature (C),humidity,rain (mm)\n"
    Path("station.csv").write_text(header + "".join(hours))


def _command(text, capsys):
    command, _, target = text.partition(" > ")
    program, *arguments = shlex.split(command, comments=True)
    assert program == "wetline", f"only wetline runs in a console block: {command}"
    capsys.readouterr()
    with pytest.raises(SystemExit) as ended:
        main(arguments)
    printed = capsys.readouterr()
    assert ended.value.code == 0, f"{command}\n{printed.err}"
    if target:
        Path(target.strip()).write_text(printed.out)
