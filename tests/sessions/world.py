"""Brokers' sessions on a real venue, the things that can happen to them, and the final reckoning.

Each broker bids for one contract at a time, and the house sells to them. A drop copy that never resets is
the witness of what the venue has reported, and the house's own fills check the witness.
"""

from collections import Counter, deque
from itertools import count

from tests.sessions.ledger import Violation, require
from tests.sessions.member import Member
from tests.sessions.site import DAY_S, ROOT, SERIES, Site

_HOURS = {"StartTime": "12:00:00", "EndTime": "11:00:00"}  # so the date and the period change apart
BROKERS = {
    "PLAIN42": ("FIX.4.2", {}),
    "PLAIN44": ("FIX.4.4", {}),
    "NEXT44": ("FIX.4.4", {"SendNextExpectedMsgSeqNum": "Y"}),
    "HOURS42": ("FIX.4.2", _HOURS),
    "HOURS44": ("FIX.4.4", _HOURS),
    "RESET42": ("FIX.4.2", {"ResetOnLogon": "Y"}),
    "RESET44": ("FIX.4.4", {"ResetOnLogon": "Y"}),
}
_STAFF = ("COPY", "OPS", "SPEC", "HOUSE")


def _order(name, side, size, more):
    terms = {55: SERIES, 54: side, 60: "20350102-14:30:00", 38: size, 40: 2, 44: "2.10"}
    return {11: name, 21: 1, **terms, **more}


class World:
    def __init__(self, folder, checkout=ROOT, guard=True):
        sessions = BROKERS | dict.fromkeys(_STAFF, ("FIX.4.4", {}))
        self.site = Site(folder, sessions, checkout, guard)
        self.trail = deque(maxlen=80)
        self.members = {name: Member(self.site, name, sessions[name][0], self.trail) for name in sessions}
        self.copy = self.members["COPY"]
        self._ids = count(1)
        self._orders = {}  # each ClOrdID's member
        self._doubtful = set()  # orders that the venue may rightly never take
        self._told = {name: set() for name in BROKERS}  # ExecIDs that it may have been sent
        self._forfeit = set()  # those of them that it gave up by a reset
        self._used = set()
        self._old = ({}, set())  # as of the last night: each ledger's reports, and all the ExecIDs

    def __enter__(self):
        try:
            self._start()
        except BaseException:
            self.site.kill()
            raise
        return self

    def __exit__(self, kind, error, _):
        self.site.kill()
        if isinstance(error, Violation):
            error.add_note("\n".join(map(ascii, self.trail)) + "\n" + self.site.log[-2000:])

    # What a broker does

    def log_on(self, name, reset=False, with_789=False):
        """On a live connection, only a reset does anything."""
        member, unasked = self.members[name], "ResetOnLogon" in BROKERS[name][1]
        self._used.add(name)
        if member.socket:
            if not reset:
                return
            member.settle()
        if reset or unasked:
            self._reset(name)
        fields = {141: "Y"} if reset else {}
        if member.version == "FIX.4.4" and (with_789 or name == "NEXT44"):
            fields[789] = member.next_in
        answer = member.log_on(fields)
        require((answer.get(141) == "Y") == (reset or unasked), "141=Y says that it has reset", answer)

    def order(self, name, lost=False, odd=False, lasting=False):
        """An odd one has a NUL in its ClOrdID, and may be refused for that."""
        client_id = f"{name}-{next(self._ids)}" + "\0x" * odd
        self._orders[client_id] = name
        self._doubtful.update([client_id] * odd)
        self._used.add(name)
        self.members[name].send("D", _order(client_id, 1, 1, {59: int(lasting)}), lost)

    def heartbeat(self, name, lost=False):
        self._here(name).send("0", lost=lost)

    def lose_reports(self, name, how_many):
        self._here(name).deaf_for = how_many

    def settle(self, name):
        self._here(name).settle()

    def ask_again(self, name, begin, end=0):
        self._here(name).ask_again(begin, end)

    def skip_numbers(self, name, how_many):
        self.settle(name)
        self.members[name].skip_numbers(how_many)

    def log_out(self, name):
        self._here(name).log_out()
        self._note_told([name])

    def drop(self, name):
        self._here(name).drop()
        self._note_told([name])

    # What happens around it

    def sell(self, size):
        house = self._staff("HOUSE")
        house.send("D", _order(f"HOUSE-{next(self._ids)}", 2, size, {59: 3}))
        house.settle()

    def restart(self, kill=True):
        connected = self._connected()
        self._end(kill)
        self._start(connected)

    def night(self, hours, stop, kill=False):
        """The market closes, and 12 or 24 hours pass while everyone is away."""
        for name in self._connected():
            self.drop(name)
        self._control("close")
        self._control("next-day")
        self._doubtful |= self._untaken()
        self._age()
        passes_noon = hours == 24 or self.site.now() % DAY_S < DAY_S / 2
        for name, (_, keys) in BROKERS.items():
            if passes_noon and keys is _HOURS:  # a period starts from 1, as both ends know unasked
                self._reset(name)
        if stop:
            self._end(kill)
        else:
            for name in _STAFF:
                self._staff(name).log_out()
        self.trail.append(f"{hours} hours pass")
        self.site.skip(hours * 3600)
        if stop:
            self._start()
        else:
            self._open()

    def reckon(self):
        """Everyone recovers. Then each order was taken once, and each report has arrived."""
        for name in sorted(self._used):
            self.settle(name)
        reports = self._witnessed()
        takings = Counter(report[11] for report in reports.values() if report[150] == "0")
        twice = [name for name, times in takings.items() if times > 1]
        require(not twice, "an order is taken once", twice)
        lost = self._untaken() - self._doubtful
        require(not lost, "every order is taken", sorted(lost))
        for exec_id, report in reports.items():
            if (name := self._orders.get(report[11])) and exec_id not in self._forfeit:
                require(exec_id in self.members[name].reports, "every report arrives", report)
        for name in self._used:
            unseen = [each for each in self.members[name].reports.values() if each[17] not in reports]
            require(
                all(each[150] in "8I" or each.get(20) == "3" for each in unseen), "copies are whole", unseen
            )
        bought = sum(int(each.get(32, 0)) for each in reports.values() if each[11] in self._orders)
        sold = sum(int(each.get(32, 0)) for each in self._staff("HOUSE").reports.values())
        require(bought == sold, "what was sold was bought", (bought, sold))
        return len(takings), sold

    def _here(self, name):
        if name in BROKERS:
            self.log_on(name)
        return self.members[name]

    def _connected(self):
        return [name for name in BROKERS if self.members[name].socket]

    def _reset(self, name):
        self._doubtful |= {each for each in self._untaken() if self._orders[each] == name}
        self._forfeit |= self._told[name]
        self.members[name].reset()

    def _age(self):
        """A resend need reach no further back than the previous trading day, once a member has been back."""
        reports, exec_ids = self._old
        self._forfeit |= exec_ids & set().union(*self._told.values())
        for ledger, numbers in reports.items():
            # One from while its member was away is as old as its making, whenever it was first seen.
            late = [number for number, content in ledger.reports.items() if content[17] in exec_ids]
            for number in (*numbers, *late):
                ledger.reports.pop(number, None)
        ledgers = [member.ledger for member in self.members.values()]
        self._old = {each: list(each.reports) for each in ledgers}, set(self._witnessed())

    def _witnessed(self):
        return self._staff("COPY").reports

    def _untaken(self):
        return self._orders.keys() - {each[11] for each in self._witnessed().values() if each[150] == "0"}

    def _note_told(self, names):
        for exec_id, report in self._witnessed().items():
            if (name := self._orders.get(report[11])) in names:
                self._told[name].add(exec_id)

    def _staff(self, name):
        """They lose nothing on purpose."""
        member = self.members[name]
        if member.socket is None:
            member.log_on()
        member.settle()
        return member

    def _control(self, line):
        operator = self._staff("OPS")
        operator.send("U1", {58: line})
        answers = [message[58] for message in operator.probe() if message[35] == "U2"]
        assert answers[-1].startswith("ok"), answers

    def _start(self, were_connected=()):
        self.trail.append("the venue starts")
        self.site.start()
        self._note_told(were_connected)
        self._open()

    def _open(self):
        self._staff("COPY")
        entry = {299: 1, 55: SERIES, 132: "2.00", 133: "2.20", 134: 10, 135: 10}
        specialist = self._staff("SPEC")
        specialist.send(
            "i", {117: f"Q{next(self._ids)}", 296: 1, 302: 1, 311: "XYZ", 304: 1, 295: 1, **entry}
        )
        specialist.probe()
        self._control("underlying XYZ open")

    def _end(self, kill):
        self.trail.append("the venue is killed" if kill else "the venue is stopped")
        connected = [member for member in self.members.values() if member.socket]
        if kill:
            self.site.kill()
        for member in connected:
            member.drop()
        self.site.stop()
