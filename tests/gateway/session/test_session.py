"""Gaps, resends, timers and Logouts, with no socket."""

import pytest

import fix_spec
from fix_spec import wire
from gateway.session import gaps
from tests.gateway.session.rig import ORDER, Bench, Client, brief, fields, session, stamp


def logged_on(body="", interval=30, strict=False, **keys):
    bench = Bench(session(**keys), session("B2"), strict=strict)
    client = Client(bench)
    assert brief(client.log_on(body, interval=interval)) == ["A"]
    return bench, client


def test_ten_thousand_messages_beyond_a_gap_are_taken_in_order_once_it_is_filled():
    _, client = logged_on()
    client.next_out = 3
    client.link.write(*(client.build("0") for _ in range(10_000)), client.build("1", "112=last|"))
    assert brief(client.read(), 7, 16) == ["2 7=2 16=0"]
    assert brief(client.send("0", number=2), 112) == ["0 112=last"]


def test_what_does_not_fit_beyond_a_gap_is_asked_for_again(monkeypatch):
    monkeypatch.setattr(gaps, "MOST_HELD_BYTES", 300)
    _, client = logged_on()
    client.next_out = 3
    assert brief([one for name in "ABC" for one in client.order(name)], 7) == ["2 7=2"]
    assert brief(client.send("0", number=2), 11) == ["8 11=A"]
    assert brief(client.send("0"), 7) == ["2 7=4"]


def test_a_data_field_cannot_smuggle_a_message_into_quickfixs_queue():
    bench, client = logged_on()
    text = f"35=0|49=B1|212=6|213=|34=2||34=9|52={stamp(bench.time.now)}|56=PHLX|".replace("|", "\x01")
    client.link.write(wire.frame(b"FIX.4.4", text.encode()))
    assert brief(client.read(), 58) == ["5 58=a data field hides the true MsgSeqNum (34)"]


@pytest.mark.parametrize(("key", "requests"), [("N", 1), ("Y", 3)])
def test_redundant_resend_requests(key, requests):
    _, client = logged_on(SendRedundantResendRequests=key)
    client.next_out = 5
    assert [one[35] for _ in range(3) for one in client.send("0")] == ["2"] * requests


def test_a_session_reject_is_resent():
    _, client = logged_on()
    assert brief(client.send("1")) == ["3"]
    assert brief(client.send("2", "7=1|16=0|"), 34, 43, 36, 371) == [
        "4 34=1 43=Y 36=2",
        "3 34=2 43=Y 371=112",
    ]


@pytest.mark.parametrize("strict", [False, True])
def test_a_resend_request_whose_number_is_too_low_is_not_served(strict):
    bench, client = logged_on(strict=strict)
    client.order()
    assert client.send("2", f"43=Y|122={stamp(bench.time.now)}|7=1|16=0|", number=2) == []
    (logout,) = client.send("2", "7=1|16=0|", number=2)
    assert logout[58].startswith("MsgSeqNum too low, expecting 3 but received 2") and client.link.is_over


def test_no_heartbeat_is_sent_while_our_test_request_is_unanswered():
    bench, client = logged_on(interval=6)
    heard = {}
    for second in range(1, 20):
        bench.wait(1)
        for words in brief(client.read(), 58):
            heard[second] = words
    assert heard == {6: "0", 8: "1", 15: "5 58=nothing came in answer to our TestRequest"}


def test_a_stall_of_ours_times_nobody_out():
    bench, client = logged_on(interval=6)
    bench.wait(9)
    bench.time.now += 100
    bench.wait(1)
    assert brief(client.read()) == ["0", "1", "0"]


def test_an_unanswered_resend_request_ends_the_session_with_its_cause():
    bench, client = logged_on(interval=5)
    client.next_out, heard = 4, []
    for _ in range(4):
        heard += client.send("0")
        bench.wait(4)
    assert (
        brief(heard + client.read(), 58)[-1] == "5 58=our ResendRequest for message 2 has not been answered"
    )


@pytest.mark.parametrize(
    ("how", "cause"),
    [
        ({"age_s": 121}, "SendingTime (52) is not within 120 s"),
        ({"age_s": -121}, "SendingTime (52) is not within 120 s"),
        ({"member": "B2"}, "the CompIDs are not this session's"),
        ({"version": "FIX.4.2"}, "Incorrect BeginString"),
    ],
)
def test_there_is_one_logout_with_the_cause_and_nothing_more_is_carried_out(how, cause):
    bench, client = logged_on()
    vars(client).update(how)
    bad = [client.build("D", f"11=A|{ORDER}", age_s=how.get("age_s", 0)) for _ in range(3)]
    client.member, client.version = "B1", "FIX.4.4"
    client.link.write(*bad, client.build("D", f"11=GOOD|{ORDER}"))
    *rejects, logout = client.read()
    assert (brief(rejects), logout[35]) in ((["3"], "5"), ([], "5")) and logout[58].startswith(cause)
    bench.report("B1", size=1)
    bench.wait(2)
    assert (client.read(), bench.taken, client.link.is_over) == ([], [], True)


def test_an_order_that_crosses_our_logout_is_asked_for_at_the_next_logon():
    bench, client = logged_on()
    bench.sessions.by_member["B1"].log_out("why")
    assert brief(client.order("LATE"), 58) == ["5 58=why"] and bench.taken == []
    assert client.link.notes == [(2, "dropped", "it came after the venue's Logout, and was not carried out")]
    assert client.send("5") == []
    assert brief(client.log_on(), 7) == ["A", "2 7=2"]


def test_a_resend_is_still_served_after_our_logout_and_goes_no_further():
    bench, client = logged_on()
    client.order()
    bench.sessions.by_member["B1"].log_out("why")
    bench.report("B1", size=1)
    assert brief(client.send("2", "7=2|16=0|"), 34, 36) == ["5 34=3", "8 34=2", "4 34=3 36=4"]


def test_the_logout_time_out_is_a_setting():
    bench, client = logged_on(LogoutTimeout="5")
    bench.sessions.by_member["B1"].log_out("why")
    bench.wait(4)
    assert client.link.closed is None
    bench.wait(1)
    assert client.link.closed == "why"


def test_other_comp_ids_pass_where_they_are_not_checked():
    _, client = logged_on(CheckCompID="N")
    client.member = "B2"
    assert brief(client.order(), 56) == ["8 56=B1"]


@pytest.mark.parametrize("age_s", [121, -121])
def test_a_timely_message_lets_no_late_one_through(age_s):
    bench, client = logged_on()
    client.link.write(*(client.build("D", f"11={age}|{ORDER}", age_s=age) for age in (0, 0, 120, age_s)))
    assert (brief(client.read()), len(bench.taken)) == (["8", "8", "8", "3", "5"], 3)


def test_a_sending_time_that_has_passed_once_can_become_late():
    bench, client = logged_on()
    assert brief(client.order("A", age_s=120)) == ["8"]
    bench.wait(1)
    assert brief(client.order("B", age_s=121)) == ["3", "5"]


@pytest.mark.parametrize("resent", [False, True])
def test_no_message_is_larger_than_his_max_message_size(resent):
    bench, client = logged_on("383=65536|")
    if resent:
        client.drop()
    bench.report("B1", order="x" * 70_000, size=1)
    heard = client.log_on("383=65536|") + client.send("2", "7=2|16=0|") if resent else []
    heard += client.read() + client.read()
    assert "8" not in brief(heard) and "MaxMessageSize (383) is 65536" in heard[-1][58]
    assert brief(client.log_on("141=Y|"), 32) == ["A", "8 32=1"]


def test_a_flood_of_requests_gets_its_credit_and_then_a_quarter_of_the_time():
    bench, client = logged_on(interval=0)
    other, take, began = Client(bench, "B2"), bench.take, bench.time.now
    other.log_on(interval=0)

    def costly(outbound, msg_type, number, text, fault):
        bench.time.now += 0.5 * (outbound.member == "B1")
        return take(outbound, msg_type, number, text, fault)

    bench.take = costly
    client.link.write(*(client.build("q", "11=A|530=7|60=20350102-14:30:00|") for _ in range(36)))
    assert len(client.read()) == 6  # two seconds, and what it earns meanwhile
    assert brief(other.order()) == ["8"]
    while len(bench.taken) < 37:
        bench.wait(0.25)
    assert bench.time.now - began == pytest.approx((18 - 2) * 4, rel=0.05)


def test_a_long_answer_gives_way_for_one_turn_to_a_member_who_comes_meanwhile():
    bench, _ = logged_on()
    other, asker = Client(bench, "B2"), bench.sessions.by_member["B1"]
    other.log_on()
    bench.time.step_s = 0.0004
    asker.outbound.stream(("B", f"148={number}") for number in range(1000))
    asker.receive([])
    sliced = []
    for orders in (0, 1, 1, 1, 0, 1):
        if orders:
            other.link.write(other.build("D", f"11=A|{ORDER}"))
        before = asker.outbound.sent
        bench.sessions.work()
        bench.commit()
        sliced.append(asker.outbound.sent > before)
    assert (sliced, len(bench.taken)) == ([True, False, True, True, True, False], 4)


def test_each_member_has_a_turn_during_anothers_flood():
    bench, client = logged_on()
    other = Client(bench, "B2")
    other.log_on()
    bench.time.step_s = 0.0001
    client.link.write(*(client.build("D", f"11=A|{ORDER}") for _ in range(500)))
    other.link.write(other.build("D", f"11=OTHER|{ORDER}"))
    bench.turn()
    assert ["11=OTHER" in text for text in bench.taken].index(True) <= 20  # half a turn of 4 ms


@pytest.mark.parametrize(
    ("parties", "misplaced"),
    [
        ("453=2|448=A|447=D|452=1|802=1|523=X|803=1|448=B|447=D|452=3|", None),
        ("453=1|448=A|452=1|447=D|", 447),
        ("453=1|447=D|448=A|452=1|", 447),
        ("453=1|448=A|447=D|452=1|802=1|803=1|523=X|", 803),
        ("453=1|448=A|802=1|523=X|452=1|", 452),
    ],
)
def test_a_strict_session_keeps_to_the_order_of_its_own_dictionary(parties, misplaced):
    _, client = logged_on(strict=True, DataDictionary=str(fix_spec.dictionary_path("FIX.4.4")))
    answer = brief(client.send("D", f"11=A|{parties}{ORDER}"), 371, 373)
    assert answer == [f"3 371={misplaced} 373=15" if misplaced else "8"]
    assert brief(client.order("B")) == ["8"]


def test_another_members_order_passes_a_flood_of_costly_requests():
    bench = Bench(session("B1"), session("B2"))
    flooder, other = Client(bench), Client(bench, "B2")
    flooder.log_on()
    other.log_on()
    bench.time.step_s = 0.001
    flood = [flooder.build("2", "7=1|16=0|") for _ in range(70)]
    flooder.link.write(*flood, flooder.build("D", f"11=behind|{ORDER}"))
    other.order("between")
    bench.wait(5)
    assert [fields(text.encode())[11] for text in bench.taken] == ["between", "behind"]
