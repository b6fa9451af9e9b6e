"""A strict session's repeating groups, by a dictionary of its own."""

import pytest

import fix_spec
from gateway.session.groups import out_of_order


@pytest.mark.parametrize(
    ("parties", "found"),
    [
        ("448=A|447=D|452=1|448=B|452=3|", None),
        ("448=A|452=1|447=D|", ("Out of order repeating group members", 447)),
        ("447=D|448=A|", ("The group 453 must set the delimiter field 448", 447)),
    ],
)
def test_the_first_field_out_of_place_is_named(parties, found):
    message = f"35=D|11=a|453=1|{parties}55=X|".replace("|", "\x01").encode()
    assert out_of_order(message, b"D", str(fix_spec.dictionary_path("FIX.4.4"))) == found
