"""Why a unit has stopped short, or is held up. Stored states hold the numbers, so only append."""

CAUSES = {
    "": "",
    "done": "its work is done",
    "unsafe": "it could not get out ahead of the fire with the safety margin",
    "overrun": "the fire is in its way",
    "steep": "the ground is too steep",
    "off_road": "there is no road near enough",
    "closed": "the area is closed",
    "too_hot": "the fire's edge is too intense for it",
    "no_route": "it has no safe route to its work",
    "wind": "it is grounded by wind",
    "dark": "it cannot fly in the dark",
    "range": "the fire is beyond its range",
    "rest": "its shift is over",
    "flight_hours": "it has flown its hours for the day",
    "caught": "the fire has caught it",
    "late": "it does not get there before the run ends",
    "unavailable": "it is not available before the run ends",
    "no_fire": "the fire is not spreading",
    "no_gain": "no order was found that is safe and saves anything",
    "unready": "the line beside it is not ready to be fired",
    "unneeded": "the fire is not coming, so nothing is lit",
}
NAMES = tuple(CAUSES)
