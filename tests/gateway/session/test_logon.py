"""Who may log on, and what the others are told."""

from random import Random

import pytest
from msgspec.structs import replace

from gateway.transport.framing import Framer
from tests.gateway.session.rig import START_S, Bench, Client, Link, brief, fields, session, stamp
from tests.gateway.transport.fuzz import ROUNDS, damage
from tests.gateway.transport.rig import frame

NOW = int(START_S)
BODY = f"35=A|34=1|49=B1|52={stamp(NOW)}|56=PHLX|98=0|108=30|"


def present(bench, message, host="127.0.0.1"):
    link = Link(bench)
    link.host = host
    bench.sessions.handshakes.begin(link, message)
    bench.turn()
    return link


def cause(message, now=NOW, strict=False, password="", **keys):
    bench = Bench(replace(session(**keys), password_hash=password), strict=strict)
    bench.time.now = now
    return present(bench, message).closed


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("98=0|", "", "EncryptMethod (98) is missing"),
        ("98=0|", "98=1|", "EncryptMethod (98) must be 0"),
        ("108=30|", "", "HeartBtInt (108) is missing"),
        ("108=30|", "108=-1|", "HeartBtInt (108) must be a whole number"),
        ("34=1|", "34=0|", "MsgSeqNum (34) must be at least 1"),
        ("49=B1|", "", "SenderCompID (49) is missing"),
        ("52=2035", "122=2035", "SendingTime (52) is missing"),
        ("52=203501", "52=203513", "SendingTime (52) must be a UTC time"),
        ("35=A|34=1|", "34=1|35=A|", "third field"),
        ("98=", "049=EVE|98=", "tag 49 appears more than once"),
        ("98=", "10=000|98=", "tag 10 appears more than once"),
        ("98=", "90=8|91=a|49=EVE|98=", "tag 91 of a Logon may not hold the field separator"),
        ("98=", "95=-1|96=x|98=", "malformed"),
        ("98=", "95=999|96=x|98=", "malformed"),
        ("98=", "junk|98=", "malformed"),
        ("98=", "50=|98=", "tag 50 has no value"),
        ("98=", "141=y|98=", "must be Y or N"),
        ("98=", "141=Y|789=2|98=", "NextExpectedMsgSeqNum (789) must be 1"),
        ("108=30|", "108=30|58=hi|", "tag 58 is not allowed in a Logon"),
        ("108=30|", "108=30|1137=9|", "tag 1137 is not allowed in a Logon"),
        ("108=30|", "108=30|383=4096|", "MaxMessageSize (383) must be at least 65536"),
        ("108=30|", "108=30|383=big|", "tag 383 must be a whole number"),
        ("108=30|", "108=30|464=yes|", "tag 464 must be Y or N"),
        ("108=30|", "108=30|50=DESK|", "tag 50 belongs in the header"),
        ("108=30|", "108=30|372=D|", "tag 372 is not allowed"),
        ("108=30|", "108=30|384=2|372=D|", "tag 384 must count its entries"),
    ],
)
def test_a_bad_logon(old, new, words):
    assert words in cause(frame(BODY.replace(old, new)))


def test_a_strict_session_resets_only_to_one():
    message = frame(BODY.replace("34=1", "34=5") + "141=Y|")
    assert cause(message) is None and "MsgSeqNum (34) must be 1 when" in cause(message, strict=True)


def test_a_new_password_is_refused_where_there_is_one_to_change():
    message = frame(BODY + "554=old|925=new|")
    assert cause(message) is None and "NewPassword (925) is not supported" in cause(message, password="old")


@pytest.mark.parametrize(
    ("extra", "quickfix", "accepted"),
    [
        ("9999=1|", {}, True),
        ("9999=1|", {"ValidateUserDefinedFields": "Y"}, False),
        ("9999=1|", {"ValidateUserDefinedFields": "Y", "AllowUnknownMsgFields": "Y"}, False),
        ("58=hi|1137=9|", {"AllowUnknownMsgFields": "Y"}, True),
        ("50=DESK|", {"ValidateFieldsOutOfOrder": "N"}, True),
    ],
)
def test_the_session_says_how_strict_the_dictionary_is(extra, quickfix, accepted):
    assert (cause(frame(BODY + extra), **quickfix) is None) == accepted


def test_a_wrong_checksum():
    assert "CheckSum" in cause(frame(BODY).replace(b"108=30", b"108=31"))


@pytest.mark.parametrize(
    "extra", ["", "383=0|", "383=65536|", "789=1|", "141=Y|789=1|", "384=2|372=D|385=S|372=8|385=R|", "554=|"]
)
def test_a_good_logon(extra):
    assert cause(frame(BODY + extra)) is None


@pytest.mark.parametrize(
    ("extra", "quickfix", "oldest", "newest"),
    [
        ("", {}, 120, -120),
        ("141=Y|", {}, 120, -120),
        ("", {"ResetOnLogon": "Y", "MaxLatency": "10"}, 10, -10),
    ],
)
def test_the_edges_of_sending_time(extra, quickfix, oldest, newest):
    ages = [newest - 1, newest, oldest, oldest + 1]
    accepted = [cause(frame(BODY + extra), NOW + age, **quickfix) is None for age in ages]
    assert accepted == [False, True, True, False]


def test_the_latency_check_can_be_off():
    assert cause(frame(BODY + "141=Y|"), NOW + 9999, CheckLatency="N") is None


@pytest.mark.parametrize("version", ["FIX.4.2", "FIX.4.4"])
@pytest.mark.parametrize(
    ("given", "words"),
    [
        ("553=me|554=a b|", None),
        ("95=3|96=a b|", None),
        ("96=a b|", None),
        ("554=a c|", "wrong password"),
        ("", "a password is needed, in Password (554) or RawData (96)"),
    ],
)
def test_the_password(version, given, words):
    assert cause(frame(BODY + given, version), password="a b", version=version) == words


@pytest.mark.parametrize(
    ("numbering", "expected"),
    [
        ("34=1|", {35: "5"}),
        ("34=7|141=Y|", {35: "5"}),
        ("34=7|", {35: "3", 43: "Y", 45: "7", 122: stamp(NOW)}),
    ],
)
def test_only_a_client_with_no_numbers_to_lose_gets_a_logout(numbering, expected):
    answer = fields(
        present(Bench(), frame(BODY.replace("34=1|", numbering[:5]) + numbering[5:] + "58=no|")).read()[0]
    )
    expected |= {34: "1", 49: "PHLX", 56: "B1", 58: "Logon refused: tag 58 is not allowed in a Logon"}
    assert answer.items() >= expected.items() - {(122, stamp(NOW))}


@pytest.mark.parametrize(("host", "allowed"), [("::ffff:192.0.2.7", True), ("::ffff:198.51.100.7", False)])
def test_an_ipv4_client_of_an_ipv6_listener_is_known_by_its_ipv4_address(host, allowed):
    bench = Bench(replace(session(), allowed_addresses=("192.0.2.0/24",)))
    assert (present(bench, frame(BODY), host).closed is None) == allowed


@pytest.mark.parametrize(
    ("message", "remedy"),
    [
        (frame(BODY.replace("=B1", "=b2")), "SenderCompID (49) is one of B2 (FIX.4.4), B1 (FIX.4.4)"),
        (frame(BODY, "FIX.4.2"), "B1 logs on with BeginString (8) FIX.4.4 and TargetCompID (56) PHLX"),
        (frame("35=A|34=1|49=PHLX|56=B1|"), "the wrong way round"),
        (frame(BODY.replace("=B1", "=FAR")), "on port 9009"),
    ],
)
def test_an_unknown_session_is_told_which_exist_on_loopback_only(message, remedy):
    bench = Bench(session(), session("B2"), replace(session("FAR"), port=9))
    assert ";" not in present(bench, message).closed
    bench.sessions.handshakes.bound_ports = {0: 9000, 9: 9009}
    assert remedy in present(bench, message).closed


@pytest.mark.parametrize("strict", [False, True])
def test_a_second_connection_leaves_the_first_alone(strict):
    bench = Bench(strict=strict)
    first, second = Client(bench), Client(bench)
    first.log_on()
    second.connect("141=Y|")
    bench.wait(0.25)
    assert (second.link.closed, brief(second.read())) == ("this session is already logged on", ["5"][strict:])
    assert brief(first.order(), 34) == ["8 34=2"]


def test_a_reconnection_waits_for_what_the_last_one_sent():
    bench = Bench()
    client = Client(bench)
    client.log_on()
    bench.time.step_s = 0.01
    client.link.write(*(client.build("0") for _ in range(200)))
    client.link.hang_up()
    assert brief(client.log_on(), 34) == ["A 34=2"]


@pytest.mark.parametrize(("body", "how"), [("141=Y|", {"age_s": 600}), ("141=Y|58=x|", {}), ("", {})])
def test_a_later_logon_that_is_refused_resets_nothing(body, how):
    bench = Bench()
    client = Client(bench)
    client.log_on()
    client.order()
    (logout,) = client.send("A", "98=0|108=30|" + body, number=1, **how)
    assert logout[58].startswith("a later Logon was refused: ")
    assert brief(client.log_on(), 34) == ["A 34=4"]


def test_fault_refuse_costs_no_sequence_number():
    bench = Bench()
    client, bench.faults["B1"]["refuse"] = Client(bench), 1
    assert client.log_on(number=1) == [] and "fault refuse" in client.log_on("141=Y|", number=1)[0][58]
    bench.faults["B1"].clear()
    assert brief(client.log_on(), 34) == ["A 34=1"]


def test_fuzz_a_logon_is_answered_soundly_and_its_password_is_not():
    accepted = 0
    for seed in range(ROUNDS):
        message = frame(damage(Random(seed), BODY) + "554=secret|")
        if Framer(4096).feed(message) != [message]:
            continue
        link = present(Bench(), message)
        accepted += link.closed is None
        answers = [answer for answer, _ in iter(link.read, None)]
        assert Framer(4096).feed(b"".join(answers)) == answers, seed
        assert "secret" not in f"{link.closed}{answers}", seed
    assert accepted


@pytest.mark.parametrize(("strict", "told"), [(False, ["A 141=Y"]), (True, ["A", "2 7=1"])])
def test_a_strict_session_is_reset_in_silence_and_asked_for_the_rest(strict, told):
    client = Client(Bench(session(ResetOnLogon="Y"), strict=strict))
    client.log_on()
    client.drop()
    answer = client.log_on()
    assert (answer[0][34], brief(answer, 141, 7)) == ("1", told)


def test_a_strict_session_is_told_of_a_negative_interval_in_the_scripts_words():
    assert brief(Client(Bench(strict=True)).log_on(interval=-10), 58) == [
        "5 58=HeartBtInt must not be negative"
    ]
