"""A seed's walk through a world."""

from random import Random

from tests.sessions.world import BROKERS


def walk(world, seed, steps, brokers=tuple(BROKERS), only=()):
    """Each seed leaves out some troubles, so that a common fault hides no rare one. `only` picks them."""
    random = Random(seed)
    names = random.sample(brokers, random.randint(1, min(3, len(brokers))))

    def chance(share=0.5):
        return random.random() < share

    def ask_again(name, least):
        name = "COPY" if chance(0.2) else name
        begin = least if chance(0.3) else random.randint(1, world.members[name].ledger.highest + 2)
        world.ask_again(name, begin, 0 if chance() else begin + random.randint(0, 6))

    def night(stop):
        world.night(random.choice((12, 24)), stop, kill=chance())
        if chance():  # before any broker is back
            world.sell(1)

    usual = {
        "order": (10, lambda name: world.order(name, lasting=chance(0.7))),
        "sell": (5, lambda _: world.sell(random.randint(1, 3))),
        "settle": (3, world.settle),
        "logon": (3, world.log_on),
    }
    troubles = {
        "lost-order": (4, lambda name: world.order(name, lost=True)),
        "nul": (1, lambda name: world.order(name, odd=True)),
        "heartbeat": (2, lambda name: world.heartbeat(name, lost=chance())),
        "lost-reports": (3, lambda name: world.lose_reports(name, random.randint(1, 3))),
        "resend": (3, lambda name: ask_again(name, 1)),
        "resend-from-0": (1, lambda name: ask_again(name, 0)),
        "skip": (1, lambda name: world.skip_numbers(name, random.randint(1, 5))),
        "logout": (4, world.log_out),
        "drop": (4, world.drop),
        "reset": (2, lambda name: world.log_on(name, reset=True, with_789=chance())),
        "789": (3, lambda name: world.log_on(name, with_789=True)),
        "restart": (0.6, lambda _: world.restart(kill=chance(0.8))),
        "night-stopped": (0.4, lambda _: night(stop=True)),
        "night-running": (0.4, lambda _: night(stop=False)),
    }
    chosen = [troubles[name] for name in only or [name for name in troubles if chance(0.6)]]
    weights, kinds = zip(*usual.values(), *chosen, strict=True)
    for kind in random.choices(kinds, weights, k=steps):
        kind(random.choice(names))
    return world.reckon()
