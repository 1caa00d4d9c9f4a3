import pytest

import wetline


@pytest.mark.parametrize("name", wetline.__all__)
def test_every_public_name_resolves(name):
    assert getattr(wetline, name).__name__ == name


def test_a_misspelt_name_is_an_attribute_error():
    assert not hasattr(wetline, "Problme")
