"""Two tests of a broker, on the `autox` fixture. Point your own client at autox.host and autox.port."""

CALL = "XYZ350119C00050000"


def buy(broker, client_id, size, limit):
    order = {"ClOrdID": client_id, "Symbol": CALL, "Side": 1, "OrderQty": size, "OrdType": 2, "Price": limit}
    broker.send("NewOrderSingle", order)
    assert broker.receive()["ExecType"] == "0"  # the venue has it


def test_an_order_fills_in_the_opening(autox):
    broker = autox.client("BROKER1")
    buy(broker, "B1", 10, "2.20")
    autox.quote(CALL, "2.00", "2.20", size=20)
    autox.open("XYZ")

    fill = broker.receive()
    assert (fill["LastQty"], fill["LastPx"]) == ("10", "2.20")


def test_an_order_is_routed_to_a_better_market(autox):
    autox.connect_linkage()
    autox.quote(CALL, "2.00", "2.20")
    autox.open("XYZ")
    autox.away(CALL, "1.95", "2.15", exchange="ISE")
    broker = autox.client("BROKER1")
    buy(broker, "B1", 10, "2.20")

    autox.advance("3s")  # the exposure
    (order,) = autox.routed()
    autox.answer(order)

    fill = broker.sync()[-1]
    assert (fill["LastQty"], fill["LastPx"], fill["LastMkt"]) == ("10", "2.15", "ISE")
