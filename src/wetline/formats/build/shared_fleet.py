"""A fleet file whose units may go to any of several fires."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from wetline.formats.atomic import StrPath
from wetline.formats.build.fleet_file import read_fleet
from wetline.formats.build.inputs import Inputs
from wetline.formats.build.job import BuildJob
from wetline.formats.gis.source import locate
from wetline.formats.text import read_text
from wetline.scenario.fleet import Fleet
from wetline.scenario.resource_types import ResourceType, parse_types
from wetline.scenario.scenario import Scenario


def read_shared_fleet(
    path: StrPath,
    scenarios: Sequence[Scenario],
    time: datetime,
    types: StrPath | None = None,
    **options: str | None,
) -> tuple[Fleet, tuple[str, ...]]:
    """The fleet, with its minutes counted from `time`, and warnings.

    Its types are the standard ones, the scenarios' and those in the file `types`. `options` are
    those of `Inputs` that say how to read a table.
    """
    job, own = BuildJob(Inputs(**options)), tuple[ResourceType, ...]()
    if types is not None:
        with (source := locate(types)).blamed():
            own = parse_types(read_text(source.path, job.inputs.run.encoding))
    known = (*(kind for scenario in scenarios for kind in scenario.fleet.types), *own)
    stand_in = replace(scenarios[0], start=time, fleet=Fleet(types=known))
    return Fleet(read_fleet(job, path, stand_in, shared=True), own), tuple(job.warnings)
