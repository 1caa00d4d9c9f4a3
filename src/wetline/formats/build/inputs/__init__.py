"""All that a user can say about a scenario, as it is typed, in groups that check themselves."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, get_type_hints

from wetline.formats.build.inputs.incident import FireInputs, FleetInputs, RunInputs, ValueInputs
from wetline.formats.build.inputs.land import (
    CanopyInputs,
    FuelInputs,
    GroundInputs,
    MapInputs,
    ReliefInputs,
    SeasonInputs,
)
from wetline.formats.build.inputs.option import Option, OptionGroup
from wetline.formats.build.inputs.weather import WeatherInputs


@dataclass(frozen=True, init=False)
class Inputs:
    """Made from the options' keywords, as in `Inputs(fuel="fuel.tif", fuel_system="fbp")`."""

    run: RunInputs
    fire: FireInputs
    map: MapInputs
    fuel: FuelInputs
    relief: ReliefInputs
    canopy: CanopyInputs
    ground: GroundInputs
    season: SeasonInputs
    weather: WeatherInputs
    values: ValueInputs
    fleet: FleetInputs

    def __init__(self, **options: Any) -> None:
        if unknown := options.keys() - OPTIONS.keys():
            raise TypeError(f"there are no such options: {sorted(unknown)}")
        for name, group in GROUPS.items():
            given = {field: options.get(option.keyword) for field, option in group.options()}
            object.__setattr__(self, name, group(**given))

    def get(self, keyword: str) -> Any:
        group, field = _HOMES[keyword]
        return getattr(getattr(self, group), field)

    def given(self, *keywords: str) -> list[str]:
        """Which of these options have a value, as flags."""
        return [flag(keyword) for keyword in keywords if self.get(keyword) not in (None, ())]

    def changed(self, **options: Any) -> Inputs:
        return Inputs(**{keyword: self.get(keyword) for keyword in OPTIONS} | options)


GROUPS: dict[str, type[OptionGroup]] = get_type_hints(Inputs)
OPTIONS: dict[str, Option] = {
    option.keyword: option for group in GROUPS.values() for _, option in group.options()
}
_HOMES = {
    option.keyword: (name, field)
    for name, group in GROUPS.items()
    for field, option in group.options()
}


def flag(keyword: str) -> str:
    return OPTIONS[keyword].flag
