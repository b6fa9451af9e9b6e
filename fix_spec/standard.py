"""What the standard demands, and our own dictionaries leave to the gateway: required fields, and codes."""

from collections.abc import Mapping

# By MsgType. A field of a group is written after the tag that starts each of the group's entries.
_REQUIRED_IN_BOTH = {
    "F": "41 11 54 60",
    "H": "11 54",
    "Q": "37 17 127 54",
    "E": "66 394 68 73 11/67 11/54",
    "AB": "11 54 555 60 40",
    "AC": "41 11 54 555 60 40",
    "AF": "584 585",
    "i": "117 296 302/304 302/295",
    "Z": "117 298",
    "V": "262 263 264 267 146",
    "W": "268",
    "c": "320 321",
    "e": "324 263",
    "8": "37 17 150 39 54 151 14 6",
    "j": "372 380",
    "D": "11 54 60 40",
    "G": "41 11 54 60 40",
}
_ALSO_REQUIRED = {
    "FIX.4.4": {"q": "11 530 60", "x": "320 559"},
    "FIX.4.2": {
        **dict.fromkeys(("F", "H", "Q", "e", "f"), "55"),
        **dict.fromkeys(("D", "G"), "21 55"),
        "E": "11/55",
        "i": "302/311",
        "Z": "295",
        "W": "55 269/270",
        "8": "20 55",
    },
}

# The coded fields that the gateway hands back or has no use for. It refuses a wrong code in the others.
_CODES_IN_BOTH = {"21": "1 2 3", "203": "0 1", "377": "Y N"}
_CODES = {
    "FIX.4.4": {
        "22": "1 2 3 4 5 6 7 8 9 A B C D E F G H I J",
        "127": "A B C D E F Z",
        "447": "1 2 3 4 5 6 7 8 9 A B C D E F G H I",
        "452": " ".join(str(role) for role in range(1, 39) if role != 23),
        "528": "A G I P R W",
        "529": "1 2 3 4 5 6 7 8 9 A",
        "544": "1 2 3",
        "581": "1 2 3 4 6 7 8",
        "582": "1 2 3 4",
        "635": "B C E F H I L M 1 2 3 4 5 9",
        "660": "1 2 3 4 5 99",
        "803": " ".join(map(str, range(1, 27))),
    },
    "FIX.4.2": {
        "22": "1 2 3 4 5 6 7 8 9",
        "47": "A B C D E F H I J K L M N O P R S T U W X Y Z",
        "127": "A B C D E Z",
        "204": "0 1",
    },
}
_MANY_VALUED = "529"

# The gateway reads these, and refuses nonsense in its own words unless the session is strict.
NUMBERS = "31 32 38 44 99 111 132 133 134 135 202 270 271 612 623 687".split()  # noqa: SIM905
CODES_IN_EITHER = {"40": "123456789ABCDEFGHIJKLMP", "59": "01234567", "77": "OCRF", "201": "01"}

CODES: Mapping[str, Mapping[str, tuple[str, ...]]] = {
    version: {tag: tuple(codes.split()) for tag, codes in (_CODES_IN_BOTH | own).items()}
    for version, own in _CODES.items()
}


def required_fields(version: str, msg_type: str) -> list[tuple[str, str]]:
    """Each required tag, after the first tag of the entry that needs it, which is empty outside a group."""
    listed = f"{_REQUIRED_IN_BOTH.get(msg_type, '')} {_ALSO_REQUIRED[version].get(msg_type, '')}"
    return [(entry, tag) for entry, _, tag in (one.rpartition("/") for one in listed.split())]


def is_standard(version: str, tag: str, value: str) -> bool:
    """False only for a field in `CODES` whose value is not one of them."""
    codes = CODES[version].get(tag)
    if codes is None:
        return True
    return all(code in codes for code in value.split(" ")) if tag == _MANY_VALUED else value in codes
