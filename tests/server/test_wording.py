import ast
import re
from pathlib import Path

import pytest

import wetline
from tests.server.field_files import PLACE, fuel_map, station
from tests.server.test_form import FBP, made, send
from wetline.server.wording import for_the_page

ADVICE = re.compile(r"(?<![\w-])--[a-z]|`wetline |command line|pip install")
REACHED = "behavior", "formats", "incident", "landscape", "reports", "scenario", "sources"
ONLY_FOR_COMMANDS = "cluster.py", "saved.py"


def texts():
    """Every string in the code that the server calls, except docstrings."""
    root = Path(wetline.__file__).parent
    for path in (path for name in REACHED for path in (root / name).rglob("*.py")):
        nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        for node in nodes if path.name not in ONLY_FOR_COMMANDS else ():
            if isinstance(node, ast.Constant) and node not in docstrings:
                yield str(node.value)


def test_no_advice_anywhere_in_wetline_reaches_the_page_as_a_command_or_a_flag():
    advice = [f"It failed. Do {text}" for text in texts() if ADVICE.search(text)]
    assert len(advice) > 50
    assert [said for text in advice if ADVICE.search(said := for_the_page(text))] == []


@pytest.mark.parametrize(
    ("said", "shown"),
    [
        (
            "Give --hours, and --weather that does.",
            "Give “Length of the run”, and a weather file that does.",
        ),
        (
            "Name it with --crs, as in --crs EPSG:3400.",
            "Name it with “Coordinate system”, as in EPSG:3400.",
        ),
        ("Give --lookup with a table that lists them.", "Give a table that lists them."),
        ("It is empty. Check it with `wetline inspect`.", "It is empty."),
        (
            "my --hours.csv: Ridge--start is off the map.",
            "my --hours.csv: Ridge--start is off the map.",
        ),
    ],
)
def test_flags_become_the_forms_fields_and_users_names_stay(said, shown):
    assert for_the_page(said) == shown


def test_refusals_notes_assumptions_and_the_briefing_are_all_reworded(client):
    grid = b"ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 50\n2 2\n2 2\n"
    refusal = send(client, files=[("fbp_fuel.asc", grid)])
    assert "“Coordinate system”" in refusal["fields"]["crs"]

    incident = made(client, {"place": PLACE, "hours": "1"} | FBP, [fuel_map(), station()])
    assumptions = " ".join(client.setup(incident)["assumptions"])
    assert "“Starting codes”" in assumptions
    path = f"/api/incidents/{incident}/moments/{client.latest(incident)[2]}/outlook"
    plan = client.result(path, json={"runs": 2})["plan"]
    briefing = client.get(f"/api/plans/{plan}/briefing").text.partition("</style>")[2]
    assert not ADVICE.search(refusal["message"] + assumptions + briefing)
