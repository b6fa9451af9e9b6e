"""What the standard demands, and our own dictionaries leave to the gateway: required fields, and codes."""

from collections.abc import Mapping
from string import ascii_uppercase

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


_TYPES_IN_BOTH = "0123456789ABCDEFGHJKLMNPQRSTVWXYZabcdefghijklm"
MESSAGE_TYPES = {
    "FIX.4.2": frozenset(_TYPES_IN_BOTH),
    "FIX.4.4": frozenset(
        [
            *_TYPES_IN_BOTH,
            *"nopqrstuvwxyz",
            *(f"A{one}" for one in ascii_uppercase),
            *(f"B{one}" for one in "ABCDEFGH"),
        ]
    ),
}


def _run(first: int, last: int, more: str = "") -> str:
    return " ".join([*map(str, range(first, last + 1)), *more.split()])


def _each(tags: str, codes: str) -> dict[str, str]:
    return dict.fromkeys(tags.split(), codes)


# The coded fields that the gateway hands back, or that say how an order is to be booked.
_CODES_IN_BOTH = {"21": "1 2 3", "81": _run(0, 6), "203": "0 1", "377": "Y N", "427": "0 1 2"}
_CODES = {
    "FIX.4.4": {
        **_each("468 589 590 775", "0 1 2"),
        "13": _run(1, 6),
        "22": "1 2 3 4 5 6 7 8 9 A B C D E F G H I J",
        "127": "A B C D E F Z",
        "447": "1 2 3 4 5 6 7 8 9 A B C D E F G H I",
        "452": _run(1, 22, _run(24, 38)),
        "480": "Y N M O",
        "481": "Y N 1 2 3",
        "497": "Y N",
        "528": "A G I P R W",
        "529": "1 2 3 4 5 6 7 8 9 A",
        "544": "1 2 3",
        "581": "1 2 3 4 6 7 8",
        "582": "1 2 3 4",
        "591": "0 1",
        "635": "B C E F H I L M 1 2 3 4 5 9",
        "660": "1 2 3 4 5 99",
        "803": _run(1, 26),
    },
    "FIX.4.2": {
        "13": "1 2 3",
        "22": "1 2 3 4 5 6 7 8 9",
        "47": "A B C D E F H I J K L M N O P R S T U W X Y Z",
        "127": "A B C D E Z",
        "204": "0 1",
    },
}
MANY_VALUED = frozenset({"18", "276", "277", "286", "291", "292", "529", "546"})

# Only a strict session is held to the rest. From any other, nonsense is refused in words, or is never read.
FORMS = {
    "a number": (
        r"-?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)",
        "6 14 31 32 38 44 99 111 132 133 134 135 151 202 264 270 271 315 316 566 612 623 687",
    ),
    "a date such as 20350119": (
        "[0-9]{8}",
        """64 75 193 224 225 229 230 240 241 242 247 248 249 254 259 432 541 542 588 611 696 701 739 866 873
        874 915 916 917 956""",
    ),
    "a month such as 203501": ("[0-9]{6}(?:[0-9]{2}|w[1-5])?", "200 313 610 667 955"),
    "a day of the month": ("[0-9]{1,2}", "205 314"),
}
_SECURITY_TYPES = """
    ? ABS AMENDED AN BA BN BOX BRADY BRIDGE BUYSELL CB CD CL CMBS CMO COFO COFP CORP CP CPP CS DEFLTED
    DINP DN DUAL EUCD EUCORP EUCP EUSOV EUSUPRA FAC FADN FHA FHL FN FOR FORWARD FUT GN GO GOVT IET
    LOFC LQN MATURED MBS MF MIO MLEG MPO MPP MPT MT MTN MUNI NONE ONITE OPT PEF PFAND PN PS PZFJ RAN
    REPLACD REPO RETIRED REV RP RVLV RVLVTRM RVRP SECLOAN SECPLEDGE SL SPCLA SPCLO SPCLT STN STRUCT
    SUPRA SWING TAN TAXA TBA TBILL TBOND TCAL TD TECP TERM TINT TIPS TNOTE TPRN TRAN UST USTB VRDN
    WAR WITHDRN XCN XLINKD YANK YCD ZOO"""
_CODES_IN_EITHER = {
    **_each("201 265 638 827 854", "0 1"),
    **_each("263 301 563 891", "0 1 2"),
    **_each("20 274 321 537 814 815 919", _run(0, 3)),
    **_each("160 286", _run(0, 5)),
    **_each("291 401 668", "1 2"),
    **_each("334 394 414 442 546 851", "1 2 3"),
    **_each("29 298 549 788", _run(1, 4)),
    "18": " ".join("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcde"),
    "39": _run(0, 9, "A B C D E"),
    "40": _run(1, 9, "A B C D E F G H I J K L M P"),
    "54": _run(1, 9, "A B C D E F G"),
    "59": _run(0, 7),
    "63": _run(0, 9),
    "77": "O C R F",
    "103": _run(0, 11, "13 14 15 99"),
    "139": _run(1, 12),
    "150": _run(0, 9, "A B C D E F G H I"),
    "156": "M D",
    "167": _SECURITY_TYPES,
    "269": _run(0, 9, "A B C"),
    "276": " ".join("ABCDEFGHI"),
    "277": " ".join("ABCDEFGHIJKLMNPQR"),
    "292": "A B C D E",
    "326": _run(1, 10, _run(12, 23)),
    "327": "D E I M P X",
    "378": _run(0, 10, "99"),
    "380": _run(0, 7),
    "423": _run(1, 11),
    "433": _run(1, 5),
    "460": _run(1, 13),
    "484": "B C D E O P Q S",
    "519": _run(1, 15),
    "530": _run(1, 7),
    "559": _run(0, 4),
    "585": _run(1, 8),
    "865": _run(1, 4, "99"),
    "871": _run(1, 22, "99"),
    "875": "1 2 99",
}
CODES_IN_EITHER = {tag: tuple(codes.split()) for tag, codes in _CODES_IN_EITHER.items()}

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
    return all(code in codes for code in value.split(" ")) if tag in MANY_VALUED else value in codes
