import re
from dataclasses import replace
from datetime import datetime

import pypdfium2
import pytest

from tests.incident.meadow import meadow
from tests.reports.campaign import campaign, renamed
from wetline.reports.action_plan.air import daylight
from wetline.reports.action_plan.document import action_plan
from wetline.reports.action_plan.needs import needs_table
from wetline.reports.action_plan.roster import roster_tables
from wetline.reports.orders import OrderBook
from wetline.scenario.grid import Grid


def pages_of(pdf):
    found = (page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(pdf))
    return [" ".join(text.split()) for text in found]


@pytest.fixture(scope="module")
def pages():
    return pages_of(action_plan(campaign()))


def sheet(pages, title):
    return next(page for page in pages if page.startswith(title))


def test_each_division_has_a_sheet_for_each_period_in_which_it_works(pages):
    titles = (re.match(r"([\w ]+), period (\d)", page) for page in pages)
    assert [found.groups() for found in titles if found] == [
        *(("Division A", "1"), ("Division B", "1"), ("Air Group", "1"), ("Structure Group", "1")),
        *(("Division B", "2"), ("Division A", "3")),
    ]
    assert pages[0].startswith("Action plan: briefing")
    assert all("not validated for operational use" in page for page in pages)


def test_a_sheet_holds_its_own_work_and_the_way_out(pages):
    text = sheet(pages, "Division A, period 1")
    assert "Burn out along the road" in text
    assert "Leave when the fire reaches TP-1. Escape to SZ-1, 6 min away" in text
    assert "Then order 2, 16 Jul 08:00 to 13:00" in text
    assert "Dozer 1" not in text
    assert "Hold and mop up along the road" in sheet(pages, "Division A, period 3")


def test_a_sheets_map_explains_what_a_crew_navigates_by(pages):
    text = sheet(pages, "Division B, period 1")
    signs = ("Contour", "Road", "Division break", "Drop point", "Safety zone", "Escape route")
    assert all(words in text for words in (*signs, "Trigger point", "WGS 84", "true north"))
    assert re.search(r"1:[\d,]+ at full size", text)


def test_each_units_orders_are_set_out_period_by_period():
    (table,) = roster_tables(OrderBook(campaign()))
    assert table.headers == ("Unit", "1: 15 Jul, day", "2: 15 Jul, night", "3: 16 Jul, day")
    assert table.rows[0] == ("Crew 1", "1. Burn out, A", "–", "2. Hold and mop up, A")
    assert table.rows[1] == ("Dozer 1", "3. Dozer line, B", "3. Dozer line, B", "–")


def test_a_unit_in_reserve_is_told_when_to_leave(pages):
    assert re.search(r"Engine 2: In reserve[^.]*\. Leave when the fire", " ".join(pages))


def test_us_units_leave_nothing_metric():
    text = " ".join(pages_of(action_plan(campaign(), "us", "mgrs")))
    assert not re.findall(r"\d ?(?:m|km|km/h|ha|L|kW/m)\b", text)
    assert "(75 ch)" in text  # 1,500 m
    assert "3.7 ft" in text  # the flames of 100 Btu/ft/s
    assert re.search(r"11U M[A-Z] \d{4} \d{4}", text)


@pytest.mark.parametrize("name", ["Peña Μάτι Пожар 山火 산불", '#panic("x") *a* $b$ <c> @d \\'])
def test_a_name_is_printed_as_written(name):
    pages = pages_of(action_plan(renamed(campaign(), name)))
    assert sheet(pages, "Division A").count(name) >= 3  # the incident twice, and the unit
    assert f"Defend the houses at {name}" in sheet(pages, "Structure Group")


def test_a_plan_without_units_still_has_a_briefing():
    pages = pages_of(action_plan(replace(campaign(), assignments=())))
    assert "No unit has an order" in " ".join(pages)


def test_a_unit_that_is_still_to_come_is_needed_and_later_had():
    book = OrderBook(campaign())
    day, night = (needs_table(book, period) for period in book.periods[:2])
    assert day.headers == ("", "Hotshot", "Bulldozer", "Engine", "Helicopter", "Last due")
    assert day.rows[-2] == ("Total", "1 / 1 / 0", "1 / 0 / 1", "1 / 1 / 0", "1 / 1 / 0", "14:30")
    assert night.rows[0] == ("Division B", "–", "1 / 1 / 0", "–", "–", "–")
    assert night.rows[-1][1:5] == ("1", "–", "2", "1")


def test_sunrise_and_sunset_are_greenwichs_at_midsummer():
    greenwich = Grid("EPSG:32630", 705_800, 5_708_700, 50, rows=60, cols=100)
    start = datetime.fromisoformat("2024-06-21T12:00+01:00")
    ((_, *times),) = daylight(replace(meadow(), grid=greenwich, start=start), 0, 60).rows
    minutes = [int(time[:2]) * 60 + int(time[3:]) for time in times]
    assert minutes == pytest.approx([4 * 60 + 43, 21 * 60 + 21], abs=3)
