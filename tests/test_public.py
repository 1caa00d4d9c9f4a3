import re
from pathlib import Path

import pytest

import wetline


@pytest.mark.parametrize("name", wetline.__all__)
def test_every_public_name_resolves(name):
    assert getattr(wetline, name).__name__ == name


def test_a_misspelt_name_is_an_attribute_error():
    assert not hasattr(wetline, "Problme")


def test_the_manual_lists_the_public_names_and_no_others():
    page = (Path(__file__).parents[1] / "docs" / "python.md").read_text("utf-8")
    first_column = re.findall(r"^\| (`.*?) \|", page.partition("\n## ")[0], re.MULTILINE)
    assert {"InputError", *re.findall(r"\w+", " ".join(first_column))} == set(wetline.__all__)
