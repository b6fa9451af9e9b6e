"""Real QuickFIX initiators trade through resend storms, faults and stops, and must end with every fill.

python -m tests.sessions.storms --minutes 30
"""

import argparse
import tempfile
import time
from collections import Counter
from itertools import count
from pathlib import Path
from random import Random

from autox.testing.ports import lasting_port
from tests.recovery.rig import BUY, CALL, MARKET, SELL, Rig, flagged, order
from tests.support.initiator import Initiator

MEMBERS = {"KEEPS44": "FIX.4.4", "KEEPS42": "FIX.4.2", "RESETS44": "FIX.4.4", "RESETS42": "FIX.4.2"}
FAULTS = ("disconnect", "logout", "lose 3", "garble 2", "hold", "clear", "clear")
A_MARKET_S = 120
PAUSE_S = 0.25  # between two rounds, in which the initiators' own threads work


class Storm:
    def __init__(self, folder, seed):
        self.random, self.tally, self.names = Random(seed), Counter(), count(1)
        self.rig = Rig(folder, MARKET, versions=MEMBERS | dict.fromkeys(("SPEC", "OPS"), "FIX.4.4"))
        self.rig.venue.arguments += ["--port", str(lasting_port(self))]
        self.rig.start().open()
        self.orders = {member: {} for member in MEMBERS}
        self.clients = {
            member: Initiator(
                self.rig.venue.host,
                self.rig.venue.port,
                member,
                version=version,
                timeout=60,
                threaded=True,
                settings={"ResetOnLogon": "Y" if member.startswith("RESETS") else "N", "HeartBtInt": 5},
            )
            for member, version in MEMBERS.items()
        }

    def run(self, seconds):
        try:
            for client in self.clients.values():
                client.start()
            until = time.monotonic() + seconds
            while time.monotonic() < until:
                self.round(stops=self.random.random() < 0.03)
                time.sleep(PAUSE_S)
            self.reckon()
        finally:
            for client in self.clients.values():
                client.stop()
            self.rig.kill()
        assert "Traceback" not in self.rig.venue.log, self.rig.venue.log[-3000:]
        return self.tally

    def round(self, stops):
        random = self.random
        for member, client in self.clients.items():
            if not client.logged_on:
                continue
            for _ in range(random.choice((70, 200) if stops else (0, 1, 3, 10))):
                name, side = f"N{next(self.names)}", random.choice((BUY, SELL))
                self.orders[member][name] = side
                client.send("D", order(name, side, 1, "2.10"))
            for _ in range(random.choice((0, 0, 0, 1, 5))):
                client.send("2", {7: random.choice((1, random.randint(1, 3000))), 16: 0})
                self.tally["ResendRequests"] += 1
        if stops:
            assert self.rig.venue.stop() == 0
            self.rig.hang_up()
            self.rig.start()
            self.tally["stops under load"] += 1
        elif random.random() < 0.4:
            fault = f"fault {random.choice(list(MEMBERS))} {random.choice(FAULTS)}"
            self.tally["faults"] += self.rig.send("OPS", "U1", {58: fault})[-1][58].startswith("ok")

    def reckon(self):
        for member in MEMBERS:
            self.rig.control(f"fault {member} clear")
        for _ in range(3):  # one who was about to be logged out comes back
            for client in self.clients.values():
                client.sync()
        for member, client in self.clients.items():
            for name, side in self.orders[member].items():
                client.send("H", {11: name, 55: CALL, 54: side})
            statuses = {one[11]: one for one in client.sync() if one.get(17) == "0"}
            reports, filled = {}, Counter()
            for report in (one for one in client.received if one.type == "8" and one[17] != "0"):
                assert report[17] not in reports or flagged(report), report
                assert report[150] != "8", f"an order was taken twice: {report}"
                reports[report[17]] = report
            for report in reports.values():
                filled[report[11]] += int(report.get(32, 0))
            for name in self.orders[member]:
                is_taken = statuses[name][39] != "8"
                assert is_taken or member.startswith("RESETS"), f"{member}'s order {name} is lost"
                assert filled[name] == int(statuses[name][14]), f"{member} lacks a fill of {name}"
                self.tally["orders"] += is_taken
            assert not client.rejects
            self.tally["fills"] += filled.total()
            self.tally["logons"] += sum(one.type == "A" for one in client.received)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=2)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    total, seconds = Counter(), round(arguments.minutes * 60)
    for seed, done in enumerate(range(0, seconds, A_MARKET_S), arguments.seed):
        with tempfile.TemporaryDirectory() as folder:
            total += Storm(Path(folder), seed).run(min(A_MARKET_S, seconds - done))
        print(f"seed {seed}: {dict(total)}", flush=True)
    print("no fill was lost, and no order was taken twice")


if __name__ == "__main__":
    main()
