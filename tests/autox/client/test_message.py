from decimal import Decimal

import pytest

from autox.client import Client, Message, wire


def build(msg_type, fields):
    return Client("127.0.0.1", 0, "BROKER1").build(msg_type, fields)


def body(message):
    return "|".join(f"{tag}={value}" for tag, value in message.fields[7:-1])


def test_length_and_checksum():
    # 8=FIX.4.4|9=5|35=0| adds up to 931, which is 163 modulo 256.
    assert wire.build("0", {8: "FIX.4.4"}, {}).raw == b"8=FIX.4.4\x019=5\x0135=0\x0110=163\x01"


def test_values_and_names():
    fields = {
        "ClOrdID": "a",
        "38": 10,
        44: Decimal("1.10"),
        99: Decimal("1E+2"),
        202: 22.5,
        114: True,
        1: None,
    }
    message = build("NewOrderSingle", fields)
    assert message.type == "D"
    assert body(message) == "11=a|38=10|44=1.10|99=100|202=22.5|114=Y"
    assert (message["price"], message.get(1), message.get(1, "none")) == ("1.10", None, "none")
    assert "OrderQty" in message
    assert 1 not in message


def test_header_tags_go_before_the_body():
    message = build("D", [(11, "a"), (43, "Y"), (34, 9), (10, "000"), (11, "b")])
    assert [tag for tag, _ in message] == [8, 9, 35, 34, 49, 52, 56, 43, 11, 11, 10]
    assert (message[34], message.all(11)) == ("9", ["a", "b"])


def test_nested_groups():
    sets = [
        {302: "s1", 295: [{299: "a", 132: "1.00"}, {299: "b", 133: "2.00"}]},
        {302: "s2", 295: [{299: "c"}]},
    ]
    message = Message.parse(build("i", {296: sets, 117: "q"}).raw)
    assert body(message) == "296=2|302=s1|295=2|299=a|132=1.00|299=b|133=2.00|302=s2|295=1|299=c|117=q"
    assert [[e[299] for e in s.entries(295)] for s in message.entries("NoQuoteSets")] == [["a", "b"], ["c"]]
    assert [entry.fields for entry in message.entries(295)] == [
        ((299, "a"), (132, "1.00")),
        ((299, "b"), (133, "2.00")),
        ((299, "c"),),
    ]
    assert message.entries(453) == []
    with pytest.raises(ValueError, match=r"QuoteID\(117\) does not count"):
        message.entries(117)


def test_any_byte_survives():
    sent = build("D", {11: b"\xff", 58: "é", 355: b"a\x0110=1\x01"})
    message = wire.take(bytearray(sent.raw))
    assert (message.raw, message[58], message[354], message[355]) == (sent.raw, "é", "7", "a\x0110=1\x01")
    assert b"11=\xff\x01" in message.raw


@pytest.mark.parametrize("line", ["35=D|11=a|", " 35=D|11=a\n", "35=D^A11=a^A"])
def test_a_pasted_line(line):
    assert Message.parse(line).fields == ((35, "D"), (11, "a"))


def test_a_message_is_taken_only_when_whole():
    raw = build("D", {11: "a"}).raw
    assert [size for size in range(len(raw) + 1) if wire.take(bytearray(raw[:size]))] == [len(raw)]


def test_repr_names_fields_and_hides_passwords():
    message = Message.parse("8=FIX.4.4|35=8|54=1|58=too late|554=secret|5001=x")
    assert repr(message) == "<ExecutionReport Side(54)=1(Buy) Text(58)='too late' Password(554)=*** 5001=x>"


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: build("D", {"Prise": 1}), ValueError, "'Prise' is not the name"),
        (lambda: build("D", {11: "a\x01b"}), ValueError, r"ClOrdID\(11\) cannot hold SOH"),
        (lambda: build("D", {44: {}}), TypeError, r"Price\(44\) cannot be a dict"),
        (lambda: build("D", {})[44], KeyError, r"no Price\(44\) in <NewOrderSingle"),
        (lambda: Message.parse("35=D|oops"), ValueError, "'oops' is not a FIX field"),
        (lambda: Message.parse("95=9|96=a"), ValueError, "shorter than its stated 9 bytes"),
    ],
)
def test_mistakes_are_named(call, error, words):
    with pytest.raises(error, match=words):
        call()
