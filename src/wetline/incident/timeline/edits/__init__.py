"""Every change that can be made to an incident while it is played."""

from typing import Annotated

from pydantic import Field

from wetline.incident.timeline.edits.command import (
    Close,
    Move,
    Muster,
    SetControlLine,
    SetPlanner,
)
from wetline.incident.timeline.edits.fire import Configure, Ignite, MarkEdge, SetWind
from wetline.incident.timeline.edits.paint import Paint
from wetline.incident.timeline.edits.pins import PinUnit

AnyEdit = Annotated[
    Ignite
    | MarkEdge
    | SetWind
    | Configure
    | Paint
    | Muster
    | Move
    | PinUnit
    | Close
    | SetControlLine
    | SetPlanner,
    Field(discriminator="kind"),
]
