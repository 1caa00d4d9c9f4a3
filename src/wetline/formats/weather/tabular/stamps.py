"""When each row of a weather table was observed, as the table writes it."""

from __future__ import annotations

import re
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np

from wetline.formats.tables import Table
from wetline.formats.tables.numbers import parse_number
from wetline.formats.tables.times import read_clocks, read_times
from wetline.formats.text import fold
from wetline.formats.weather.options import parse_zone

_ROLES = {
    "date": "(obs(ervation)?|valid|forecast|weather)?(date(and)?(time|heure|hour)?|timestamp)|"
    "valid(time)?|hourly|daily|wxdate|fecha(y?hora(oficial)?)?|data(e?h?ora)?|(mess)?datum|"
    "zeitstempel|aaaammjjhh|yyyymmdd(hh(mm)?)?|(obs)?dt",
    "time": "(obs(ervation)?)?time|obstm|hhmm|heure|h?ora|(uhr)?zeit",
    "hour": "hour|hr|hh",
    "minute": "minute|mi",
    "year": "year|yr|yyyy|annee|ano|jahr",
    "month": "month|mon|mth|mo|mois|mes|monat",
    "day": "day|dy|jour|dia|tag",
    "day_of_year": "doy|dayofyear|julian(day)?|jday|jd",
}
_ZONE = r"(utc|gmt)\d{0,4}|z|zulu|local(standard)?(time)?|l[sd]?t|hnl|(ak|[ecmph])[sd]t|standard"
_NAME = re.compile(
    "(utc|local)?(?:"
    + "|".join(f"(?P<{role}>{names})" for role, names in _ROLES.items())
    + f")(in)?({_ZONE})?(iso(8601)?|unixtime|full)?"
)


class Stamps(NamedTuple):
    times: list[datetime]  # naive, unless the table gives offsets
    columns: list[int]


def is_stamp(name: str) -> bool:
    return _role(name) is not None


def read_stamps(table: Table, date_order: str | None) -> Stamps:
    roles: dict[str, int] = {}
    for column, name in enumerate(table.header):
        if (role := _role(name)) and (role not in roles or fold(name).endswith("full")):
            roles[role] = column
    days, columns = _days(table, roles, date_order)
    clock = "time" if "time" in roles else "hour"
    if clock in roles and not any(day.hour or day.minute for day in days):
        columns.append(roles[clock])
        largest = max(np.nan_to_num(parse_number(text)) for text in set(table.texts(roles[clock])))
        clocks = read_clocks(table, roles[clock], hours=1 <= largest <= 24)
        if clock == "hour" and "minute" in roles:
            columns.append(roles["minute"])
            more = table.numbers(roles["minute"], 0, 59)
            clocks = [at + timedelta(minutes=on) for at, on in zip(clocks, more, strict=True)]
        days = [day + at for day, at in zip(days, clocks, strict=True)]
    if any(day.tzinfo for day in days) and not all(day.tzinfo for day in days):
        row = next(row for row, day in enumerate(days) if not day.tzinfo)
        raise table.error(row, "this time has no UTC offset, but others have", "Add it.")
    return Stamps(days, columns)


def _role(name: str) -> str | None:
    name = re.sub(r"[(\[](.*?)[)\]]", lambda it: "" if parse_zone(it[1]) else it[0], name[:100])
    name = re.sub(r"[(\[]\w+/\w+[)\]]", "", name)
    match = None if "%" in name else _NAME.fullmatch(fold(name))
    return next(role for role in _ROLES if match[role]) if match else None


def _days(
    table: Table, roles: dict[str, int], date_order: str | None
) -> tuple[list[datetime], list[int]]:
    """Takes the roles that it uses out of `roles`."""
    if "date" not in roles and {"year", "month", "day"} <= roles.keys():
        columns = [roles["year"], roles["month"], roles["day"]]
        return _from_fields(table, columns), columns
    if "date" not in roles and {"year", "day_of_year"} <= roles.keys():
        columns = [roles["year"], roles["day_of_year"]]
        pairs = zip(
            table.numbers(columns[0], 1900, 2199), table.numbers(columns[1], 1, 366), strict=True
        )
        new_year = datetime.fromisoformat("2000-01-01")
        return [new_year.replace(int(year)) + timedelta(day - 1) for year, day in pairs], columns
    if role := next((role for role in ("date", "time", "day") if role in roles), None):
        column = roles.pop(role)
        return read_times(table, column, date_order), [column]
    raise table.lacks("of dates", "Add one named date or time, or year, month and day.")


def _from_fields(table: Table, columns: list[int]) -> list[datetime]:
    limits = (1900, 2199), (1, 12), (1, 31)
    fields = [table.numbers(column, *limit) for column, limit in zip(columns, limits, strict=True)]
    days = []
    for row, (year, month, day) in enumerate(zip(*fields, strict=True)):
        try:
            days.append(datetime.fromisoformat(f"{year:04g}-{month:02g}-{day:02g}"))
        except ValueError:
            raise table.error(row, f"{year:g}-{month:02g}-{day:02g} is not a date") from None
    return days
