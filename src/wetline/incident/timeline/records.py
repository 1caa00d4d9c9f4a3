"""What a timeline stores, besides its scenarios and states."""

from __future__ import annotations

from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field

from wetline.incident.plans import SECONDS
from wetline.landscape.assignments import Rationale
from wetline.scenario.orders import Task

BY_HAND = "hand"

# A map that repeats the world gives longitudes beyond 180°.
LonLat = tuple[Annotated[float, Field(ge=-720, le=720)], Annotated[float, Field(ge=-90, le=90)]]
Key = Annotated[str, Field(pattern=r"^[0-9a-f]{8,64}$")]


class Checked(BaseModel):
    """Plain data that checks itself and never changes."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        json_schema_serialization_defaults_required=True,
    )

    def but(self, **changes: object) -> Self:
        """A copy with some fields changed, and checked again."""
        return self.model_validate(dict(self) | changes)


class Settings(Checked):
    """How steps are played. With the planner "hand", only pinned units work."""

    planner: str = "auto"
    seconds: float = Field(default=SECONDS, gt=0, le=60)
    parameters: dict[str, bool | int | float | str] = {}
    grow: bool = True


class Status(Checked):
    """The fire so far."""

    area_ha: float
    perimeter_m: float
    loss: float
    people: float
    buildings: float
    phase: Literal["unlit", "burning", "contained", "out"]
    at_edge: bool
    over: bool
    crews_caught: bool = False


class Duty(Checked):
    """What one unit was told, and why."""

    unit: str
    task: Task | None
    rationale: Rationale | None = None
    reason: str = ""  # Version 1 stored words in place of the rationale.
    path: tuple[LonLat, ...]
    route: tuple[LonLat, ...]
    escape: tuple[LonLat, ...]
    start_minute: float | None = None
    end_minute: float | None = None
    safety_zone: LonLat | None = None
    trigger: LonLat | None = None
    division: str = ""
    saves: float | None = None
    then: Duty | None = None


class Moment(Checked):
    """The incident after a step, or after a change, which takes no time and has a label."""

    id: Key
    parent: Key | None
    step: int = Field(ge=0)
    minute: float = Field(ge=0)
    label: str
    settings: Settings
    status: Status
    decided_minute: float | None  # when the standing orders were chosen; None after a change
    scenario: Key  # this and the next two are on the shelf
    state: Key
    duties: Key
    replay: Key | None  # for a state without its front: the orders that lead to it from the parent
    chosen: Key | None = None  # the orders that the user chose for the next step


class Branch(Checked):
    """A way through the moments, from one that has no parent to `head`, which has no child."""

    id: Key
    name: str
    head: Key
