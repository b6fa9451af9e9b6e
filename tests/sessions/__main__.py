"""The long run: python -m tests.sessions --seeds 200. With --checkout it tries another release."""

import argparse
import tempfile
import traceback
from collections import defaultdict
from pathlib import Path

from tests.sessions.ledger import Violation
from tests.sessions.member import Member
from tests.sessions.site import ROOT
from tests.sessions.walk import walk
from tests.sessions.world import BROKERS, World


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--seeds", type=int, default=100)
    parser.add_argument("--steps", type=int, default=150)
    parser.add_argument("--brokers", nargs="+", choices=BROKERS, default=tuple(BROKERS))
    parser.add_argument("--only", nargs="+", default=(), help="the troubles of walk.py to use")
    parser.add_argument("--checkout", type=Path, default=ROOT)
    parser.add_argument("--guard", action=argparse.BooleanOptionalAction, default=True)
    parser.add_argument("--patience", type=float, default=Member.patience_s, help="seconds, for an answer")
    parser.add_argument("--trail", action="store_true", help="show the messages that led to each failure")
    options = parser.parse_args()
    Member.patience_s = options.patience
    broken, orders, fills = defaultdict(list), 0, 0
    for seed in range(options.first, options.first + options.seeds):
        try:
            with (
                tempfile.TemporaryDirectory() as folder,
                World(Path(folder), options.checkout, options.guard) as world,
            ):
                taken, sold = walk(world, seed, options.steps, options.brokers, options.only)
            orders, fills = orders + taken, fills + sold
        except Violation as violation:
            broken[violation.rule].append(seed)
            print(f"seed {seed}: " + ascii(str(violation))[1:-1][:300], flush=True)
            if options.trail:
                traceback.print_exc()
    for rule, seeds in broken.items():
        print(f"broken: {rule}, by seeds {seeds}")
    print(
        f"{options.seeds - sum(map(len, broken.values()))} seeds held, with {orders} orders and {fills} fills"
    )
    raise SystemExit(bool(broken))


main()
