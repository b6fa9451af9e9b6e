"""A member that keeps to the FIX standard, over a link that loses messages when it is told to.

It shares no code with the venue or with `autox.client`, and knows of no setting but its own session's.
"""

import re
import socket
from collections import deque
from contextlib import suppress
from datetime import UTC, datetime
from itertools import count

from tests.sessions.ledger import SESSION_TYPES, Ledger, Violation, require

_MESSAGE = re.compile(rb"8=FIX.*?\x0110=\d{3}\x01", re.DOTALL)


class Member:
    patience_s = 30.0  # spent only on a venue that is stuck

    def __init__(self, site, name, version, trail):
        self.name, self.version = name, version
        self.reports = {}  # each that reached the application, by ExecID
        self.deaf_for = 0  # how many more of the venue's reports the link loses
        self.socket = None
        self._site = site
        self._trail = trail
        self._probes = count(1)
        self.reset()

    def reset(self):
        self.ledger = Ledger()
        self.next_out = self.next_in = 1
        self._store = {}  # application messages by number
        self._early = {}  # the venue's messages beyond a gap

    # Sending

    def send(self, msg_type, fields=(), lost=False):
        """With no connection it is numbered and stored, as an engine does."""
        number, sent = self.next_out, self._stamp()
        self.next_out += 1
        if msg_type not in SESSION_TYPES:
            self._store[number] = (msg_type, dict(fields), sent)
        if self.socket and not lost:
            self._write(msg_type, number, {52: sent, **dict(fields)})
        else:
            self._trail.append(f"{self.name} loses 35={msg_type}|34={number}|{fields}")

    def skip_numbers(self, how_many):
        """A SequenceReset that is no gap fill."""
        start, self.next_out = self.next_out, self.next_out + how_many
        self._write("4", start, {52: self._stamp(), 36: self.next_out})
        self.ledger.delivered.update(range(start, self.next_out))

    def _serve(self, begin, end):
        end, start = min(end or self.next_out, self.next_out - 1), begin
        for number in range(begin, end + 2):
            if number in self._store or number > end:
                now = self._stamp()
                if start < number:
                    self._write("4", start, {43: "Y", 52: now, 122: now, 123: "Y", 36: number})
                    self.ledger.delivered.update(range(start, number))
                if number <= end:
                    msg_type, fields, sent = self._store[number]
                    self._write(msg_type, number, {43: "Y", 52: now, 122: sent, **fields})
                start = number + 1

    def _write(self, msg_type, number, fields):
        head = {35: msg_type, 34: number, 49: self.name, 56: "PHLX"}
        body = "".join(f"{tag}={value}\x01" for tag, value in (head | fields).items())
        data = f"8={self.version}\x019={len(body)}\x01{body}".encode()
        self._trail.append(f"{self.name} -> " + body.replace("\x01", "|"))
        self.ledger.delivered.add(number)
        with suppress(ConnectionError):  # the next read will say so
            self.socket.sendall(data + b"10=%03d\x01" % (sum(data) % 256))

    def _stamp(self):
        return datetime.fromtimestamp(self._site.now(), UTC).strftime("%Y%m%d-%H:%M:%S.%f")[:-3]

    # The session

    def log_on(self, fields=()):
        """Returns the answer. The venue's gap is not asked for until `settle`."""
        if self.socket is None:
            self.socket = socket.create_connection((self._site.host, self._site.port), self.patience_s)
            self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self._buffer, self._arrived, self._early = b"", deque(), {}
        self.ledger.connect()
        self.send("A", {98: 0, 108: 0, **dict(fields)})
        answer = self._read()
        require(answer and answer[35] == "A", "a good Logon is accepted", answer)
        self._take(answer)
        if int(answer.get(789, self.next_out)) < self.next_out:
            self._serve(int(answer[789]), 0)
        return answer

    def log_out(self):
        """At once, even with a gap in either direction."""
        self.send("5")
        answered = False
        while message := self._read():
            answered |= message[35] == "5"
            self._take(message, serving=False)
        self.socket.close()
        self.socket = None
        require(answered, "a Logout is answered", "the connection was closed")

    def drop(self):
        """Whatever is on its way from the venue is lost."""
        with suppress(OSError):
            self.socket.shutdown(socket.SHUT_WR)
        while self._read():
            pass
        self.socket.close()
        self.socket = None

    def probe(self):
        """Return all that comes before the answer to a TestRequest."""
        seen = []
        for _ in range(20):
            self.send("1", {112: (name := f"probe{next(self._probes)}")})
            while True:
                message = self._read()
                require(message and message[35] != "5", "a good session is kept", message)
                seen.append(message)
                self._take(message)
                if message.get(112) == name:
                    return seen
                if message[35] == "2":  # our gap fill has just passed over the probe
                    break
        raise Violation("a gap is closed by a resend", "the venue keeps asking")

    def ask_again(self, begin, end):
        self.probe()  # so that no gap of ours holds the request up
        last = min(end or self.ledger.highest, self.ledger.highest)
        self.send("2", {7: begin, 16: end})
        answers = self.probe()
        if begin < 1 and any(message[35] == "3" for message in answers):
            return
        at = max(begin, 1)
        for message in answers:
            if message.get(43) == "Y":
                require(int(message[34]) == at, "a resend is whole and in order", f"{at} is due: {message}")
                at = int(message[36]) if message[35] == "4" else at + 1
        require(at > last, "a resend is whole and in order", f"{begin} to {last} ended before {at}")

    def settle(self):
        """Ordinary recovery, in both directions."""
        self.deaf_for = 0
        self.probe()
        if self._early:
            self.ask_again(self.next_in, 0)
        require(not self._early, "a gap is closed by a resend", f"{self.next_in} never came")

    # Receiving

    def _read(self):
        """The next message, or None once the venue has closed."""
        while not self._arrived:
            try:
                data = self.socket.recv(1 << 16)
            except TimeoutError:
                raise Violation("the session goes on", "the venue says nothing") from None
            except ConnectionError:
                data = b""
            if not data:
                return None
            self._buffer += data
            while whole := _MESSAGE.match(self._buffer):
                self._arrived.append(whole[0])
                self._buffer = self._buffer[whole.end() :]
        raw = self._arrived.popleft()
        self._trail.append(f"{self.name} <- " + raw.decode().replace("\x01", "|"))
        pairs = [field.split("=", 1) for field in raw.decode().split("\x01")[:-1]]
        message = {int(tag): value for tag, value in pairs}
        body_bytes = len(raw) - raw.index(b"\x0135=") - len(b"\x0110=000\x01")
        require((int(message[9]), int(message[10])) == (body_bytes, sum(raw[:-7]) % 256), "it is whole", raw)
        require("too low" not in message.get(58, ""), "a good Logon is accepted", message)
        self.ledger.see(message)
        return message

    def _take(self, message, serving=True):
        if message[35] == "8" and self.deaf_for and message.get(43) != "Y":
            self.deaf_for -= 1
            return
        if message[35] == "2" and serving:
            self._serve(int(message[7]), int(message[16]))
        if int(message[34]) >= self.next_in or int(message.get(36, 0)) > self.next_in:
            self._early[max(int(message[34]), self.next_in)] = message
        while due := self._early.pop(self.next_in, None):
            self.next_in = int(due[36]) if due[35] == "4" else self.next_in + 1
            if due[35] == "8":
                flagged = "Y" in (due.get(43), due.get(97))
                require(flagged or due[17] not in self.reports, "a repeat is flagged", due)
                self.reports[due[17]] = due
        self._early = {number: each for number, each in self._early.items() if number > self.next_in}
