from datetime import date

import pytest

from engine.model.settings import SeriesSettings
from gateway.settings import SettingsError, parse_market

HEADER = "expiry,type,strike,close\n"
PLAIN = HEADER + "2035-01-19,call,22.5,2.10\n2035-03-02,put,1250,\n"
SERIES = (
    SeriesSettings(expiry=date(2035, 1, 19), type="call", strike=225_000, close=21_000),
    SeriesSettings(expiry=date(2035, 3, 2), type="put", strike=12_500_000),
)


@pytest.fixture
def load(tmp_path):
    def load(text, encoding="utf-8", key="series_file"):
        (tmp_path / "s.csv").write_bytes(text.encode(encoding))
        market = {"members": {"SPEC": "specialist"}, "options": {"XYZ": {"specialist": "SPEC", key: "s.csv"}}}
        return parse_market(market, base=tmp_path).market.options["XYZ"].series

    return load


def test_either_key_names_the_file(load):
    assert load(PLAIN) == load(PLAIN, key="series") == SERIES


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings(load, encoding):
    assert load(f"Séries\n{PLAIN}".replace("\n", "\r\n"), encoding) == SERIES


@pytest.mark.parametrize(
    "text",
    [
        PLAIN.upper(),
        PLAIN.replace(",", "\t"),
        PLAIN.replace(",", " , "),
        PLAIN.replace("\n", ",\n"),
        PLAIN.replace("\n", "\n\n,,,\n# a note\n"),
        "XYZ chain, by expiry and strike,,\n\n" + PLAIN,
        "sep=;\nExpiry;Type;Strike;Close\n19.01.2035;Call;22,5;2,10\n02.03.2035;Put;1.250;\n",
        HEADER + '1/19/2035,C,$22.50,$2.10\n3/2/2035,P,"$1,250.00",#N/A\n',
        HEADER + '19/01/2035,C,22.5,2.10\n02/03/2035,P,"1,250",0\n',
        HEADER + '"Friday, January 19th, 2035",C,2.25E+01,2.1\n2-Mar-35,P,1.25E+03\n',
        HEADER + "20350119,C,22.5,2.1\n2035/03/02 00:00:00,P,1250,-\n",
        ",Strike Price ($),Put/Call,Open Price,Expiration Date,Prev. Close,Option ID\n"
        "0,22.5,C,9,2035-01-19,2.1,7\n1,1250,P,9,2035-03-02,,8\n",
        "option," + HEADER + "xyz,2035-01-19,C,22.5,2.1\nABC,2035-01-19,C,5,1\nXYZ,2035-03-02,P,1250,\n",
        "Symbol," + HEADER + "XYZ,2035-01-19,C,22.5,2.1\nABC,2035-01-19,C,5,1\nXYZ,2035-03-02,P,1250,\n",
        "Symbol,"
        + HEADER
        + "XYZ350119C00022500,2035-01-19,C,22.5,2.1\nXYZ350302P01250000,2035-03-02,P,1250,\n",
    ],
)
def test_as_spreadsheets_save_it(load, text):
    assert load(text) == SERIES


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEADER + "02/03/2035,C,50,", "s.csv:2: expiry: '02/03/2035' is ambiguous"),
        (
            HEADER + "1/19/2035,C,50,\n19/1/2035,P,50,\n2/3/2035,C,50,",
            "s.csv:4: expiry: '2/3/2035' is ambiguous",
        ),
        (HEADER + "27/01/19,C,50,", "write 2019-01-27 or 2027-01-19"),
        (HEADER + "49328,C,50,", "format the column as dates"),
        (HEADER + "#N/A,C,50,", "s.csv:2: expiry: '#N/A' is not a date"),
        (HEADER + "########,C,50,", "s.csv:2: expiry: '########' is not a date"),
        (HEADER + '2035-01-19,C,"1,250",', "s.csv:2: strike: '1,250' is ambiguous"),
        ("expiry;type;strike\n2035-01-19;C;1.250", "s.csv:2: strike: '1.250' is ambiguous"),
        (HEADER + "2035-01-19,C,22,5,2,10", "s.csv:2: more cells than the header"),
        (HEADER + "2035-01-19,C,22,5,", "s.csv:2: more cells than the header"),
        (HEADER + "\n2035-01-19,C", "s.csv:3: strike: has no value"),
        (
            PLAIN + "2035-01-19,C,22.50,",
            "s.csv:4: strike: the series XYZ350119C00022500 is repeated (first at",
        ),
        (PLAIN.replace("close", "clsoe"), "s.csv:1: unknown column 'clsoe'; did you mean close?"),
        (PLAIN.replace("close", "Last close"), "did you mean close?"),
        (PLAIN.replace("strike", "strke"), "did you mean strike?"),
        (PLAIN.replace("close", "Strike Price"), "s.csv:1: columns 3 and 4 are both strike"),
        ("expiry,strike\n2035-01-19,50", "s.csv:1: the header has no type column"),
        ("2035-01-19,C,50", "s.csv: no header row"),
        (HEADER, "s.csv: no series of XYZ"),
    ],
)
def test_what_is_unclear_is_refused(load, text, message):
    with pytest.raises(SettingsError) as caught:
        load(text)
    assert message in str(caught.value)
