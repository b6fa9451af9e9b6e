import re
from random import Random

import pytest

from fix_spec import wire
from gateway.fix.decode.habits import regrouped
from gateway.transport.framing import Framer, has_sound_data_fields, needs_a_look
from tests.gateway.transport.fuzz import ROUNDS, damage
from tests.gateway.transport.rig import frame, order

DATA_TAGS = [89, 91, 96, 213, 349, 351, 353, 355, 357, 359, 361, 363, 365, 446, 619, 622]


def length_tag(tag):
    return 93 if tag == 89 else tag - 1


def feed(framer, data, size):
    return [message for at in range(0, len(data), size) for message in framer.feed(data[at : at + size])]


def quickfix_frames(stream):
    """How QuickFIX's parser cuts a stream."""
    while stream:
        stream = stream[stream.index(b"8=") :]
        length = re.search(rb"\x019=([^\x01]*)\x01", stream)
        trailer = stream.index(b"\x0110=", length.end() + int(length[1]) - 1)
        end = stream.index(b"\x01", trailer + 4) + 1
        yield stream[:end]
        stream = stream[end:]


def quickfix_stays_inside(message, data_tags):
    """Whether QuickFIX's reading of the fields, with these as its data fields, stays inside the message."""
    at, latest = 0, {}
    while field := re.compile(rb"(-?\d+)=([^\x01]*)\x01").match(message, at):
        tag, at = int(field[1]), field.end()
        latest[tag] = field[2]
        if tag in data_tags:
            length = latest.get(length_tag(tag), b"")
            if not re.fullmatch(rb"-?\d+", length):
                break
            at = field.start(2) + int(length) + 1
            if int(length) < 0 or at > len(message):
                return False
    return True


@pytest.mark.parametrize("size", [1, 7, 1000])
def test_messages_are_the_same_however_they_arrive(size):
    inner = order().decode().replace("\x01", "|")
    padded = order().replace(b"\x019=", b"\x019=000")
    messages = [order(), padded, order(extra=f"212={len(inner)}|213={inner}|"), order("\xff")]
    framer = Framer(1000)
    assert feed(framer, b"".join(messages), size) == messages
    assert framer.garbled_bytes == 0


@pytest.mark.parametrize("size", [1, 1000])
@pytest.mark.parametrize("length", [b"0", b"4", b"6", b"40", b"900", b"-5", b"", b"x"])
def test_a_wrong_body_length_costs_only_its_message(length, size):
    bad, framer = b"8=FIX.4.4\x019=%b\x0135=0\x0110=000\x01" % length, Framer(1000)
    assert feed(framer, bad + order(), size) == [order()]
    assert framer.garbled_bytes == len(bad)


def test_the_limit_counts_the_whole_message():
    assert Framer(len(order())).feed(order()) == [order()]
    framer = Framer(len(order()) - 1)
    assert framer.feed(order()[:15]) == []
    assert framer.oversize
    assert framer.feed(frame("35=0|")) == []


@pytest.mark.parametrize(
    "junk", [b"x", b"8=FIX", b"8=FIX.4.4\x019=900\x01", b"8=FIX.4.4\x019=900\x0196=\x01"]
)
def test_junk_is_not_kept(junk):
    framer = Framer(1000)
    assert feed(framer, junk * 5000, 512) == []
    assert framer.garbled_bytes >= len(junk) * 5000 - 1000


@pytest.mark.parametrize("tag", DATA_TAGS)
def test_a_data_field_must_end_where_its_length_says(tag):
    for length in ("-1", "2", "3", "4", "10", "99999", "4294967299", "", "x"):
        for zeros in ("", "00"):
            message = order(extra=f"{length_tag(tag)}={length}|{zeros}{tag}=a|b|")
            assert needs_a_look(message)
            assert has_sound_data_fields(message) == (length == "3")


@pytest.mark.parametrize("extra", ["355=x|", "354=1|58=a|355=x|", "354=999|95=7|96=x|354=1|355=x|"])
def test_a_data_field_must_follow_its_own_length(extra):
    assert not has_sound_data_fields(order(extra=extra))


def test_an_ordinary_message_needs_no_look():
    assert not needs_a_look(order("96=", "135=A|196=1|960=1|") + frame("35=AB|"))


def test_fuzz_the_look_misses_nothing():
    """The screening of a message that needs none is skipped, and so is its regrouping."""
    special = {*wire.LENGTH_TAGS, *wire.SECRET_TAGS}
    groups = [
        "453=1|448=A|",
        "453=1|452=1|448=A|",
        "555=02|654=a|600=X|",
        "146=1|48=X|",
        "268=1|270=1|269=0|",
    ]
    quiet = 0
    for seed in range(ROUNDS):
        random = Random(seed)
        tag = random.choice([*special, random.randrange(1500), random.randrange(4990, 10_010), 10**8])
        extra = f"{random.choice(['', '', '', '0'])}{tag}=1|" + random.choice([*groups, *[""] * 9])
        entries = ["299=1|", "55=X|", "132=1|", "133=2|", "134=3|", "135=4|"] * random.randrange(4)
        entries.insert(random.randint(0, len(entries)), extra)
        message = order(extra="".join(entries))
        is_regrouped = regrouped(message, "FIX.4.4")[0] != message
        assert needs_a_look(message) or not (tag in special or tag >= 5000 or is_regrouped), extra
        assert needs_a_look(message, False) or tag not in special, extra
        quiet += not needs_a_look(message)
    assert quiet


def test_fuzz_quickfix_frames_what_passes_in_the_same_way():
    text = order().decode().replace("\x01", "|")
    for seed in range(ROUNDS):
        random = Random(seed)
        stream = damage(random, text * 3).replace("|", "\x01").encode("latin-1") + order("LAST") * 8
        framer = Framer(400)
        passed = feed(framer, stream, random.randint(5, 200))
        assert list(quickfix_frames(b"".join(passed))) == passed, seed
        assert framer.oversize or passed[-8:] == [order("LAST")] * 8, seed


def test_fuzz_nothing_that_passes_leads_quickfix_outside_the_message():
    dangerous = 0
    for seed in range(ROUNDS):
        message = frame(damage(Random(seed), "35=D|95=7|96=a|b=c|d|58=x|354=1|355=x|") + "|")
        passes = not needs_a_look(message) or has_sound_data_fields(message)
        for data_tags in (DATA_TAGS, [355]):
            safe = quickfix_stays_inside(message, data_tags)
            assert safe or not passes, seed
            dangerous += not safe
    assert dangerous


def test_fuzz_the_short_way_with_whole_messages_changes_nothing(monkeypatch):
    def outcome(stream, size):
        framer = Framer(400)
        return (
            feed(framer, stream, size),
            framer.garbage,
            framer.garbled_bytes,
            framer.oversize,
            framer.rest(),
        )

    text = order().decode().replace("\x01", "|")
    for seed in range(ROUNDS):
        random = Random(seed)
        stream = damage(random, text * 5).replace("|", "\x01").encode("latin-1")
        size = random.choice((random.randint(5, 400), len(text)))
        short = outcome(stream, size)
        with monkeypatch.context() as patch:
            patch.setattr("gateway.transport.framing._SMALL_BYTES", 0)
            assert outcome(stream, size) == short, seed
