"""Makes the data folder in stored/, with a real venue and real sessions.

    python -m tests.recovery.make_stored

Run it once for each new format version. A folder that has been released is never made again.
"""

import shutil
import tempfile
from pathlib import Path

from gateway.journal.format import VERSION
from tests.recovery.rig import BUY, CALL, PUT, SELL, Rig, cancel, order, quote

STORED = Path(__file__).with_name("stored")
SHUT, MANUAL = "XYZ350119C00055000", "ABC350119P00022500"
MARKET = """\
members:
  SPEC: {role: specialist, routing: [CBOE]}
  ROT1: {role: rot}
  FLOOR: {role: floor_broker}
  OPS: {role: operator}
  LINK: {role: linkage}
options:
  XYZ:
    specialist: SPEC
    participants: [ROT1]
    series:
      - {expiry: 2035-01-19, type: call, strike: 50, close: 2.10}
      - {expiry: 2035-01-19, type: put, strike: 50, close: 2.10}
      - {expiry: 2035-01-19, type: call, strike: 55}
  ABC:
    specialist: SPEC
    streaming: false
    series: [{expiry: 2035-01-19, type: put, strike: 22.5}]
"""
VERSIONS = dict.fromkeys(("BROKER1", "BROKER2", "FLOOR", "ROT1", "SPEC", "OPS", "LINK"), "FIX.4.4") | {
    "OLD": "FIX.4.2"
}


def one_of_each(rig, suffix):
    """Orders of every kind, in every state. It is done once before the snapshot and once after."""

    def enter(name, *terms, member="BROKER1", **more):
        told = rig.send(member, "D", order(name + suffix, *terms, **more))
        assert next(message for message in told if message.get(11) == name + suffix)[150] == "0"

    def change(kind, name, fields):
        rig.send("BROKER1", kind, {41: name + suffix} | fields)

    enter("FILLED", BUY, 1)
    enter("PARTLY", SELL, 10, "2.15")
    enter("TAKER", BUY, 2, "2.15", member="OLD")
    enter("DAY", BUY, 5, "1.90", more={1: "ACCOUNT", 77: "O"})
    enter("GTC", BUY, 5, "1.90", more={59: 1})
    enter("DEALER", BUY, 5, "1.90", more={528: "P"})
    enter("OWN", BUY, 5, "1.90", member="ROT1")
    enter("HIDDEN", BUY, 5, "1.90", member="FLOOR", more={111: 0})
    enter("IOC", BUY, 5, "1.90", more={59: 3})
    enter("FOK", BUY, 500, "2.15", more={59: 4})
    enter("AON", BUY, 500, "1.95", more={18: "G"})
    enter("STOP", BUY, 5, more={40: 3, 99: "2.90"})
    enter("STOPLIMIT", SELL, 5, "1.00", more={40: 4, 99: "1.10"})
    enter("CLOSE", BUY, 5, more={40: 5})
    enter("ODD", BUY, 5, "1.93")
    enter("CANCELLED", BUY, 5, "1.80")
    change("F", "CANCELLED", cancel("CANCEL" + suffix, "CANCELLED" + suffix, BUY))
    enter("REPLACED", BUY, 5, "1.80")
    change("G", "REPLACED", order("REPLACE" + suffix, BUY, 7, "1.85"))
    enter("UNOPENED", BUY, 5, series=SHUT)
    enter("PENDING", BUY, 5, series=MANUAL)
    unit = [
        {11: f"OCO{number}{suffix}", 67: number, 55: CALL, 54: side, 38: 5, 40: 2, 44: price}
        for number, side, price in ((1, BUY, "1.50"), (2, SELL, "2.90"))
    ]
    rig.send("BROKER1", "E", {66: "LIST" + suffix, 394: 3, 68: 2, 73: unit})
    legs = [{600: CALL, 623: 1, 624: BUY}, {600: PUT, 623: 1, 624: SELL}]
    package = {11: "PACKAGE" + suffix, 54: BUY, 55: "XYZ", 555: legs, 60: "20350102-14:30:00"}
    rig.send("BROKER1", "AB", package | {38: 5, 40: 2, 44: "0.10"})
    for name in ("ROUTED", "RECALLED", "REVISED"):
        enter(name, BUY, 5, "2.10", series=PUT)
    rig.control("advance 3s")
    change("F", "RECALLED", cancel("RECALL" + suffix, "RECALLED" + suffix, BUY, PUT))
    change("G", "REVISED", order("REVISE" + suffix, BUY, 4, "2.05", PUT))
    enter("EXPOSED", BUY, 5, "2.10", series=PUT)
    rig.send("BROKER1", "D", order("REFUSED" + suffix, BUY, 0, "2.00"))


def make(folder):
    rig = Rig(folder, MARKET, versions=VERSIONS)
    try:
        rig.start()["LINK"].sync()
        rig.send("BROKER2", "D", order("YESTERDAY", BUY, 5, "2.05", more={59: 1}))
        rig.send("BROKER2", "D", order("EXPIRED", BUY, 5, "1.00"))
        rig["BROKER2"].logout()
        rig.control("close")
        rig.control("next-day")
        for suffix in ("-1", "-2"):
            for series in (CALL, PUT, MANUAL):
                rig.send("SPEC", "i", quote("Q", "2.00", "2.20", series=series))
            for line in ("underlying XYZ open", "underlying ABC open", f"away {PUT} CBOE offer 2.10 50"):
                rig.control(line)
            if suffix == "-1":
                rig.control("auto-x ABC off", "SPEC")
                rig.send("OLD", "D", order("SELLER", SELL, 5, "2.05"))  # BROKER2 is away
            one_of_each(rig, suffix)
            if suffix == "-1":
                rig.stop()
                rig.start()["LINK"].sync()
    finally:
        rig.kill()
    return rig


def main():
    target = STORED / f"version-{VERSION}"
    if target.exists():
        raise SystemExit(f"{target} exists, and later releases must go on opening it as it is")
    with tempfile.TemporaryDirectory() as folder:
        rig = make(Path(folder))
        shutil.copytree(rig.data, target / "data", ignore=shutil.ignore_patterns("lock", "console*"))
        shutil.copy(rig.venue.market_file, target)


if __name__ == "__main__":
    main()
