"""A seed's walk through a world."""

from random import Random

from tests.sessions.world import BROKERS


def walk(world, seed, steps, brokers=tuple(BROKERS)):
    """Each seed leaves out some kinds of step, so that a common fault does not hide a rare one."""
    random = Random(seed)
    names = random.sample(brokers, random.randint(1, min(3, len(brokers))))

    def chance(share=0.5):
        return random.random() < share

    def ask_again(name, least):
        name = "COPY" if chance(0.2) else name
        begin = least if chance(0.3) else random.randint(1, world.members[name].ledger.highest + 2)
        world.ask_again(name, begin, 0 if chance() else begin + random.randint(0, 6))

    always = [
        (10, lambda name: world.order(name, lasting=chance(0.7))),
        (5, lambda _: world.sell(random.randint(1, 3))),
        (3, world.settle),
        (3, world.log_on),
    ]
    sometimes = [
        (4, lambda name: world.order(name, lost=True)),
        (1, lambda name: world.order(name, odd=True)),
        (2, lambda name: world.heartbeat(name, lost=chance())),
        (3, lambda name: world.lose_reports(name, random.randint(1, 3))),
        (3, lambda name: ask_again(name, 1)),
        (1, lambda name: ask_again(name, 0)),
        (1, lambda name: world.skip_numbers(name, random.randint(1, 5))),
        (4, world.log_out),
        (4, world.drop),
        (2, lambda name: world.log_on(name, reset=True, with_789=chance())),
        (3, lambda name: world.log_on(name, with_789=True)),
        (0.6, lambda _: world.restart(kill=chance(0.8))),
        (0.4, lambda _: world.night(random.choice((12, 24)), stop=True, kill=chance())),
        (0.4, lambda _: world.night(random.choice((12, 24)), stop=False)),
    ]
    weights, kinds = zip(*always, *(each for each in sometimes if chance(0.6)), strict=True)
    for kind in random.choices(kinds, weights, k=steps):
        kind(random.choice(names))
    return world.reckon()
