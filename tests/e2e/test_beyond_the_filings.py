"""Busts, protections, directed orders, inbound Linkage and good-till-date orders, over FIX."""

import pytest

from tests.e2e.floor import (
    ABC,
    CALL,
    MARKET,
    NEW,
    OLD,
    PUT,
    entry,
    fills,
    mass_quote,
    of_type,
    order,
    pick,
    running,
)

PROTECTED = MARKET.replace(
    "SQT1: {role: sqt,", "B1: {self_trade: cancel_incoming}\n  SQT1: {role: sqt, self_trade: cancel_resting, "
    "quote_protection: {period: 5s, contracts: 10},"
)  # fmt: skip


@pytest.fixture(params=[NEW, OLD])
def protected(request, tmp_path):
    yield from running(tmp_path, request.param, PROTECTED)


def test_a_correction_and_a_bust_reach_the_parties_the_copies_and_the_tape(floor):
    floor.open()
    floor.join("COPY")
    floor.send("B2", "V", {262: "m", 263: 1, 264: 1, 267: [{269: 2}], 146: [{55: CALL}]})
    traded = floor.send("B1", "D", order("a", "buy", 5))
    [printed], exec_id = traded["B2"], traded["B1"][-1][17]
    for line, kind, price, after, action in (
        (f"correct {exec_id} at 2.15", "20=2 150=2" if floor.old else "150=G", "2.15", "39=2 14=5 6=2.15", 1),
        (f"bust {exec_id}", "20=1 150=1" if floor.old else "150=H", "2.15", "39=4 14=0 6=0", 2),
    ):
        heard = floor.control("OPS", line)
        assert pick(heard["B1"], 20, 150, 19, 32, 31, 39, 14, 6, 151) == [
            f"8 {kind} 19={exec_id} 32=5 31={price} {after} 151=0"
        ]
        assert pick(heard["SPEC"], 11, 19, 32, 31, 151) == [
            f"8 11=e1 19={traded['SPEC'][0][17]} 32=5 31={price} 151=15"
        ]
        assert heard["SPEC"][0][20 if floor.old else 150] == heard["B1"][0][20 if floor.old else 150]
        assert sorted(pick(heard["COPY"], 17, 19, 150)) == sorted(
            pick(heard["B1"] + heard["SPEC"], 17, 19, 150)
        )
        assert pick(heard["B2"], 279, 269, 278, 270, 271) == [
            f"X 279={action} 269=2 278={printed[278]} 270={price} 271=5"
        ]
    [again] = floor.ask("OPS", "U1", {58: f"bust {exec_id}"})
    assert again[58].startswith("error")


def test_a_bust_of_a_package_and_of_a_wheel_trade(floor):
    floor.open()
    floor.join("ROT1")
    floor.send(
        "B1", "AB", {11: "p", 54: 1, 555: [{600: CALL, 624: 1}, {600: PUT, 623: 2, 624: 2}], 38: 3, 40: 1}
    )
    package = floor.control("SPEC", "execute 1 at 2.10,1.90 with ROT1")
    floor.send("SPEC", "i", mass_quote(entry("1.00", "1.10", 100, ABC)))
    floor.control("OPS", "underlying ABC open")
    wheel = floor.send("B1", "D", order("a", "buy", 15, series=ABC))
    for traded in (package, wheel):
        heard = floor.control("OPS", f"bust {fills(traded['B1'])[0][17]}")
        for member in ("B1", "ROT1", "SPEC"):
            assert [(one[19], one[55], one[32], one[14]) for one in fills(heard[member])] == [
                (one[17], one[55], one[32], "0") for one in fills(traded[member])
            ]
        assert fills(heard["ROT1"])


def test_quote_protection_is_told_after_the_fill(protected):
    protected.open()
    protected.send("SQT1", "i", mass_quote(entry("2.05", "2.15"), entry("1.85", "1.95", 20, PUT, "e2")))
    protected.join("COPY")
    heard = protected.send("B2", "D", order("a", "buy", 10))
    fill, told = heard["SQT1"]
    [copy] = of_type(heard["COPY"], "b")
    assert (copy[297], copy[58], copy.get(448)) == (
        "3",
        f"{told[58]} (SQT1)",
        None if protected.old else "SQT1",
    )
    assert pick([fill, told], 32, 297, 117, 311) == ["8 32=10", "b 297=3 311=XYZ"]
    assert told[58].startswith("1093")
    assert protected.top(PUT) == [("0", "1.80", "20"), ("1", "2.00", "20")]


def test_self_trade_prevention(protected):
    protected.open()
    protected.send("B1", "D", order("rests", "buy", 5, "2.05"))
    heard = protected.ask("B1", "D", order("comes", "sell", 5, "2.05"))
    assert pick(heard, 11, 150, 14) == ["8 11=comes 150=0 14=0", "8 11=comes 150=4 14=0"]
    assert "self-trade" in heard[1][58]
    protected.send("SQT1", "i", mass_quote(entry("2.10", "2.15")))
    heard = protected.ask("SQT1", "D", order("own", "buy", 5, "2.15"))
    assert (pick(of_type(heard, "b"), 297, 55), fills(heard)) == ([f"b 297=1 55={CALL}"], [])


def test_the_kill_switch(floor):
    floor.open()
    floor.join("COPY")
    floor.send("SQT1", "i", mass_quote(entry("2.05", "2.15")))
    floor.send("SQT1", "D", order("a", "buy", 5, "1.00"))
    heard = floor.control("OPS", "kill SQT1 on")
    assert sorted(pick(heard["SQT1"], 150, 297)) == ["8 150=4", "b 297=4"]
    assert sorted(pick(heard["COPY"], 150, 297)) == ["8 150=4", "b 297=4"]
    refusals = floor.ask("SQT1", "D", order("b", "buy", 5)) + floor.ask(
        "SQT1", "i", mass_quote(entry("2.05", "2.15"))
    )
    assert pick(refusals, 150, 297) == ["8 150=8", "b 297=5"]
    assert all("kill switch" in one[58] for one in refusals + heard["SQT1"])
    floor.control("OPS", "kill SQT1 off")
    assert floor.ask("SQT1", "D", order("b", "buy", 5, "1.00"))[0][150] == "0"


def test_a_directed_order(floor):
    """A small order is the specialist's, unless a directed participant takes his place."""
    floor.open()
    floor.send("SQT1", "i", mass_quote(entry("2.00", "2.20")))

    def party(role, name):
        return {453: [{448: name, 447: "D", 452: role}]}

    directed = [{100: "SQT1"}, *([{76: "SQT1"}] if floor.old else [party(35, "SQT1"), party(1, "SQT1")])]
    plain = [{100: "XPHL"}, {76: "GIVEUP"} if floor.old else party(1, "GIVEUP")]
    for number, terms in enumerate(directed + plain):
        heard = floor.send("B1", "D", order(f"a{number}", "buy", 5 if terms in plain else 3) | terms)
        assert bool(fills(heard["SQT1"])) == (terms in directed), terms
    for terms in ({100: "SQT2"}, {100: "CBOE"}, {100: "SQT1", 204: 1}):
        assert pick(floor.ask("B1", "D", order("b", "buy", 1) | terms), 150) == ["8 150=8"], terms
    assert pick(floor.ask("SQT1", "D", order("b", "buy", 1, "1.00") | {100: "SPEC"}), 150) == ["8 150=8"]


def test_inbound_linkage_orders(floor):
    floor.open()
    floor.join("COPY")
    heard = floor.send("LINK", "D", order("in1", "buy", 25, "2.20") | {59: 3})
    assert pick(heard["LINK"], 39, 14) == ["8 39=0 14=0", "8 39=1 14=20", "8 39=4 14=20"]
    assert len([one for one in heard["COPY"] if one.get(11) == "in1"]) == 3
    floor.away("ISE", "bid", "2.10", 5)
    for number, capacity in enumerate(({204: 0}, {204: 1})):
        heard = floor.ask("LINK", "D", order(f"off{number}", "sell", 5, "2.00") | {59: 3} | capacity)
        assert pick(heard, 39, 14) == ["8 39=0 14=0", "8 39=4 14=0"]
    assert pick(floor.ask("LINK", "D", order("day", "sell", 5, "2.50")), 150) == ["8 150=8"]


def test_an_order_that_is_good_till_a_date(floor):
    floor.control("OPS", "close")
    floor.control("OPS", "next-day 2035-01-08")
    lasting = order("a", "buy", 5, "1.00") | {59: 6}
    for terms in (
        {},
        {432: "20350132"},
        {432: "20350105"},
        {432: "20350109", 59: 1},
        {126: "20350109-15:00:00"},
    ):
        assert pick(floor.ask("B1", "D", lasting | terms), 150) == ["8 150=8"], terms
    assert pick(floor.ask("B1", "D", lasting | {432: "20350109"}), 150, 59, 432) == [
        "8 150=0 59=6 432=20350109"
    ]
    assert floor.control("OPS", "close")["B1"] == []
    floor.control("OPS", "next-day 2035-01-09")
    assert pick(floor.control("OPS", "close")["B1"], 11, 150) == ["8 11=a 150=C"]
