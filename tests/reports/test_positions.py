import pytest
from pyproj import Transformer

from wetline.errors import InputError
from wetline.reports.positions import position
from wetline.reports.wording import Notation


@pytest.mark.parametrize(
    ("point", "text"),
    [
        ((-115.5, 51.65), "51°39.000'N 115°30.000'W"),
        ((151.0125, -33.05), "33°03.000'S 151°00.750'E"),
        ((7.9999999, 0.0), "0°00.000'N 8°00.000'E"),
        ((180.25, -16.5), "16°30.000'S 179°45.000'W"),
    ],
)
def test_minutes_are_sixtieths_and_never_reach_sixty(point, text):
    assert position(point, "ddm") == text


def test_mgrs_gives_the_ten_metre_square_of_the_utm_position():
    point = Transformer.from_crs(32618, 4326, always_xy=True).transform(323_487, 4_306_483)
    assert position(point, "mgrs") == "18S UJ 2348 0648"  # the Washington Monument


def test_decimal_degrees_put_latitude_first():
    assert position((-115.476529, 51.652858), "degrees") == "51.6529, -115.4765"


def test_an_unknown_format_is_refused_with_the_choices():
    with pytest.raises(InputError, match="ddm, mgrs or degrees"):
        Notation.named("metric", "utm")
