"""The console's numbers for outgoing messages are the ones on the wire."""

import pytest

from gateway.settings.model import SessionSettings
from gateway.venue.lines import Line


def shown(rig):
    messages = (one for one in rig.get("sessions/BROKER1", limit=200)["recent"] if one["type"] == "8")
    fields = ({field["tag"]: field["value"] for field in one["fields"]} for one in messages)
    return {one[17]: one[34] for one in fields}


def received(client):
    return {message[17]: message[34] for message in client.received if message.type == "8"}


def test_through_a_gap_and_a_reset(rig):
    broker = rig.member("BROKER1")
    rig.open()
    rig.order("A", "buy", 5, "2.10")
    broker.logout()
    for name in "XY":
        rig.order(name, "sell", 1, "2.10", member="BROKER2")
    broker.logon()
    rig.order("B", "buy", 5, "1.00")
    assert shown(rig) == received(broker) and len(shown(rig)) == 4
    broker.logout()
    broker.logon(reset=True)
    (report,) = rig.order("C", "buy", 5, "1.00")
    assert shown(rig)[report[17]] == report[34]


def test_what_recovery_sends_is_numbered(rig):
    broker = rig.member("BROKER1")
    rig.order("A", "buy", 5, "2.10")
    rig.venue.kill()
    broker.drop()
    rig.http.base_url = rig.venue.start().ready["console"]
    (number,) = shown(rig).values()
    broker.port = rig.venue.port
    broker.logon()
    broker.sync()
    assert number in [message[34] for message in broker.received if message.get(97) == "Y"]


@pytest.mark.parametrize(("heartbeat", "ours"), [(7, 8), (8, 7)])
def test_a_heartbeat_that_races_with_a_report(heartbeat, ours):
    racing = [f"8=FIX.4.4\x0135=0\x0134={heartbeat}\x01"]

    def send(*_):
        if racing:
            line.note_session_message(False, racing.pop())

    line = Line(SessionSettings(version="FIX.4.4", venue="PHLX", member="B", port=0), send)
    line.number_from(7)
    line.send(("8", "17=a\x01"))
    line.send(("8", "17=b\x01"))
    assert [text.split("\x01")[1] for _, _, text in line.recent][1:] == [f"34={ours}", "34=9"]
