import pytest

from tests.engine.harness import OFF_NBBO, OPEN, play


def test_inbound_linkage():
    play(f"""{OPEN}
        LINK buy p1 25 2.20 ioc  => p1 accepted; trade 20@2.20 auto_x; SPEC -20; p1 +20;
                                    p1 cancelled 5: immediate; SPEC restored sell 1@2.20; bbo 20x2.00 1x2.20
        LINK sell p2 5 2.00 ioc bd  => p2 accepted; trade 5@2.00 auto_x; SPEC +5; p2 -5; bbo 15x2.00 1x2.20
    """)


def test_inbound_linkage_is_a_customers_only_as_a_pa_order():
    play(f"""{OPEN}
        LINK buy p1 1 2.20 ioc directed_to=SQT1
        LINK buy p2 1 2.20 ioc bd directed_to=SQT1  => refused not_allowed: customer's
    """)


@pytest.mark.parametrize("kind", ["", "bd"])
def test_inbound_linkage_is_not_exposed_or_routed_on(kind):
    play(f"{OFF_NBBO} LINK buy p1 5 2.20 ioc {kind} => p1 accepted; p1 cancelled 5: (E)")


@pytest.mark.parametrize("terms", ["", "gtc", "moc", "ioc stop=2.30"])
def test_inbound_linkage_is_immediate_or_cancel(terms):
    play(f"LINK buy p1 5 2.20 {terms} => refused unsupported: 1083")
