"""Quotes, market data, security lists and control commands over FIX."""

from tests.e2e.floor import ABC, CALL, PUT, entry, mass_quote, of_type, order, pick


def test_a_bad_entry_does_not_stop_the_others(floor):
    floor.open()
    by_terms = {299: "terms", 55: "XYZ", 200: "203501", 205: 19, 201: 0, 202: 50, 132: "1.85", 134: 3}
    sets = [
        {302: "one", 295: [entry("2.30", "2.20", entry_id="inverted"), entry("2.05", "2.15", 9)]},
        {302: "two", 295: [by_terms, entry("1.00", "1.10", series=ABC, entry_id="foreign")]},
    ]
    [ack] = floor.ask("SQT1", "i", {117: "q", 296: sets})
    assert (ack[297], ack.all(302), ack.all(299), ack.all(368)) == (
        "0",
        ["one", "two"],
        ["inverted", "foreign"],
        ["7", "9"],
    )
    assert floor.top() == [("0", "2.05", "9"), ("1", "2.15", "9")]
    assert floor.top(PUT) == [("0", "1.85", "3"), ("1", "2.00", "20")]


def test_the_response_level(floor):
    good, bad = mass_quote(entry("2.00", "2.20")), mass_quote(entry("2.01", "2.20"))
    counts = [
        len(floor.ask("SPEC", "i", quote | {301: level})) for level in (0, 1, 2) for quote in (good, bad)
    ]
    assert counts == [0, 0, 0, 1, 1, 1]


def test_a_repriced_quote_is_reported(floor):
    floor.open()
    [ack] = floor.ask("SQT1", "i", mass_quote(entry("2.30", "2.50")))
    assert ack[58] == "1082 entry e1 repriced to 2.20, to lock a quote"


def test_quote_cancel(floor):
    both = [("0", "1.80", "20"), ("1", "2.00", "20")]
    for scope, entries, put in ((1, [{55: CALL}], both), (3, [{55: "XYZ"}], []), (4, None, [])):
        floor.open()
        assert pick(floor.ask("SPEC", "Z", {117: "z", 298: scope, 295: entries}), 297) == [f"b 297={scope}"]
        assert (floor.top(), floor.top(PUT)) == ([], put)


def test_a_subscription_to_a_whole_option(floor):
    floor.open()
    heard = floor.ask("B2", "V", {262: "m", 263: 1, 146: [{55: "XYZ"}]})
    assert pick(heard, 55, 326) == [
        f"W 55={CALL}",
        f"f 55={CALL} 326=17",
        f"W 55={PUT}",
        f"f 55={PUT} 326=17",
    ]
    assert pick(floor.ask("B2", "V", {262: "m", 263: 1, 146: [{55: PUT}]}), 281) == ["Y 281=1"]
    assert pick(
        floor.send("B1", "D", order("a", "buy", 5, "1.90", PUT))["B2"], 262, 279, 269, 55, 270, 271
    ) == [f"X 262=m 279=1 269=0 55={PUT} 270=1.90 271=5"]
    halted = floor.send("OPS", "f", {55: "XYZ", 326: 2})["B2"]
    assert pick(halted, 326, 279) == ["f 326=2", "X 279=2"] * 2
    assert floor.ask("B2", "V", {262: "m", 263: 2}) == []
    assert floor.send("OPS", "f", {55: "XYZ", 326: 3})["B2"] == []


def test_stale_news_is_gap_filled_and_reports_are_resent(floor):
    floor.open()
    floor.send("B1", "D", order("a", "buy", 5))
    specialist = floor.clients["SPEC"]
    specialist.send("i", mass_quote(entry("2.00", "2.20")))  # so that the range ends in a message not kept
    specialist.receive()
    last, specialist.received = specialist.next_in - 1, []
    specialist.send("2", {7: 1, 16: last})
    specialist.sync()
    covered = []
    for message in specialist.received[:-1]:
        covered += range(int(message[34]), int(message.get(36, int(message[34]) + 1)))
    assert covered == list(range(1, last + 1))
    assert pick([m for m in specialist.received if m.type not in "04"], 32, 43) == ["8 32=5 43=Y"]


def test_a_quoter_discovers_the_series(floor):
    request, reply = (("c", {321: 3}), "d") if floor.old else (("x", {559: 0}), "y")
    heard = floor.ask("SQT1", request[0], {320: "r", 55: "XYZ"} | request[1])
    assert {message.type for message in heard} == {reply}
    listed = [[value for message in heard for value in message.all(tag)] for tag in (55, 201, 202)]
    assert listed == [[CALL, PUT], ["1", "0"], ["50.00", "50.00"]]
    assert pick(floor.ask("SQT1", request[0], {320: "s"} | request[1]), 393)[0] == f"{reply} 393=3"
    assert pick(floor.ask("SQT1", request[0], {320: "t", 55: "NOPE"} | request[1]), 393) == [f"{reply} 393=0"]


def test_the_specialist_works_his_queue(floor):
    floor.open()
    floor.join("ROT1")
    heard = floor.send("B1", "D", order("a", "buy", 5, "2.12"))
    assert heard["B1"][0][58].startswith("1080(c)(iv)(F)")
    assert heard["SPEC"][0].all(58)[0] == f"customer buy 5 {CALL} at 2.12"
    floor.clients["SPEC"].drop()
    assert pick(of_type(floor.join("SPEC")["SPEC"], "B"), 148) == ["B 148=manual order 1"]
    [listing] = floor.ask("SPEC", "U1", {58: "queue", 11: "ask"})
    assert listing[11] == "ask"
    assert listing[58].startswith(
        f"ok: 1 in the manual queue; 1 customer buy 5 {CALL} at 2.12 1080(c)(iv)(F)"
    )
    assert pick(floor.control("SPEC", "execute 1 2 at 2.10 with ROT1")["B1"], 32, 31, 151) == [
        "8 32=2 31=2.10 151=3"
    ]
    assert pick(floor.control("SPEC", "cancel 1")["B1"], 150, 151) == ["8 150=4 151=0"]


def test_the_reply_to_a_control_command_comes_last(floor):
    floor.open()
    floor.control("OFF1", "halt XYZ")
    floor.control("OFF2", "halt XYZ")
    floor.send("SURV", "V", {262: "m", 263: 1, 146: [{55: CALL}]})
    assert pick(floor.ask("SURV", "U1", {58: "halt XYZ"}), 326) == ["f 326=2", "X", "U2"]


def test_a_control_command_takes_a_series_by_name(floor44):
    floor44.open()
    floor44.control("OPS", "away XYZ 50 call CBOE offer 2.10 5")
    assert floor44.ask("B1", "D", order("a", "buy", 1, "2.10"))[0][58].startswith("1080(c)(iv)(E)")


def test_disengagement_is_announced(floor):
    floor.send("SPEC", "i", mass_quote(entry("1.00", "1.10", 100, ABC)))
    floor.control("OPS", "underlying ABC open")
    heard = floor.send("B1", "D", order("a", "buy", 50, series=ABC))["SPEC"]
    assert of_type(heard, "B")[0][148].startswith("1080(c)(iv)(H) AUTO-X disengaged")
    assert floor.ask("B1", "D", order("b", "buy", 1, series=ABC))[0][58].startswith("1080(c)(iv)(H)")
    assert pick(floor.control("OPS", "advance 30s")["B1"], 11, 32) == ["8 11=b 32=1"]
