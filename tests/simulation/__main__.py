"""The long run: python -m tests.simulation --commands 1000000"""

import sys
import traceback
from argparse import ArgumentParser

from tests.simulation.run import COMMANDS_A_SEED, Failure, Tally, simulate

parser = ArgumentParser(prog="python -m tests.simulation", description="Audit random days of trading.")
parser.add_argument("--commands", type=int, default=20_000, help=f"in all; {COMMANDS_A_SEED} for each seed")
parser.add_argument("--seed", type=int, default=1, help="the first seed")
parser.add_argument("--show", type=int, default=8, help="how many commands to print before a failure")
arguments = parser.parse_args()

tally = Tally()
for seed, done in enumerate(range(0, arguments.commands, COMMANDS_A_SEED), arguments.seed):
    try:
        simulate(seed, min(COMMANDS_A_SEED, arguments.commands - done), tally, arguments.show)
    except Failure as failure:
        traceback.print_exception(failure.__cause__)
        sys.exit(str(failure))
seen = tally.seen
print(
    f"{arguments.commands} commands, {seen['command', 'Close']} closes, {seen['event', 'Trade']} trades, "
    f"{seen['event', 'Routed']} P/A Orders, {seen['event', 'Refused']} refusals: every invariant held"
)
print(f"events: {tally.digest.hexdigest()}")
