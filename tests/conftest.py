import os
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from wetline.cli import main

DATA = Path(os.environ.get("WETLINE_DATA", Path(__file__).parents[2] / "shared" / "data"))

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """The folder of real files, which is not part of the repository."""
    if not DATA.is_dir():
        pytest.skip(f"no sample data at {DATA}; set WETLINE_DATA")
    return DATA


class Result(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def wetline(capsys):
    """Runs the command in this process."""

    def run(*args):
        capsys.readouterr()
        with pytest.raises(SystemExit) as ended:
            main([str(arg) for arg in args])
        return Result(ended.value.code, *capsys.readouterr())

    return run


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="count a skipped test as a failure")


def pytest_sessionfinish(session):
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if session.config.getoption("--no-skips") and reporter and reporter.stats.get("skipped"):
        reporter.write_line("\nSkipped tests count as failures under --no-skips.", red=True)
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
