"""Series named in words."""

import pytest

from gateway.text.series_names import with_symbol

LISTED = ["XYZ350216C00050000", "XYZ350119C00050000", "XYZ350119P00022500", "XY350119P00022500"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("xyz 22.5 PUT", "XYZ350119P00022500"),
        ("open XYZ  2035-02-16 50.00 call at 2.10", "open XYZ350216C00050000 at 2.10"),
        ("execute 17 5 with put", "execute 17 5 with put"),
    ],
)
def test_a_name_becomes_its_symbol(text, expected):
    assert with_symbol(text, LISTED) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("XYZ 50 call", "2 expiries: say which, as in XYZ 2035-01-19 50 call"),
        ("XYZ 22.5001 put", "does not list"),
        ("XYZ 2135-01-19 22.5 put", "does not list"),
    ],
)
def test_a_name_fits_exactly_one(text, cause):
    with pytest.raises(ValueError, match=cause):
        with_symbol(text, LISTED)
