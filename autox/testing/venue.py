"""What the `autox` fixture gives a test. Each call returns once the venue has carried it out."""

import shutil
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from datetime import date, timedelta
from decimal import Decimal
from itertools import count
from pathlib import Path
from typing import Any

from autox.client import Client, Fields, Message
from autox.testing import messages
from autox.testing.messages import Level, Number
from autox.testing.nats_servers import NatsServers
from autox.testing.order import Books, Order, Statement
from autox.testing.process import VenueError, trusting
from autox.testing.soak import Seat, soak
from autox.testing.traffic import Traffic
from autox.testing.worker import Worker

# A client answers the venue only during a call, and a test may sit in a debugger.
IDLE_HEARTBEAT_S = 3600
_TIMEOUT_S = 10.0


class Refused(Exception):
    """The venue refused a call. The text is its reason."""


class _SharedClient(Client):
    """The fixture and the test use the same session, so the fixture takes only the messages that it wants."""

    def take(self, wanted: Callable[[Message], bool]) -> list[Message]:
        arrived = self.sync()
        self._undelivered.extend(message for message in arrived if not wanted(message))
        return [message for message in arrived if wanted(message)]


class Venue:
    def __init__(
        self,
        folder: Path,
        base: Path,
        market: Path | str | Mapping[str, object] | None = None,
        versions: Mapping[str, str] | None = None,
        start: str | None = None,
        seed: int = 0,
        standby: bool = False,
        sessions: Path | str | None = None,
    ) -> None:
        """Starts the venue in `folder`. Relative paths are taken from `base`."""
        with ExitStack() as started:
            workers = [Worker(folder, name) for name in (["first", "second"] if standby else ["venue"])]
            self._worker, self._standby = workers[0], workers[1] if standby else None
            journal = ""
            if standby:
                nats = started.enter_context(NatsServers(folder, private=True))
                journal = nats.journal("test")
                for worker in workers:
                    worker.environment = nats.environment
            started.callback(self._stop_workers)
            stage = self._question(
                "plan", str(base.absolute()), *map(_plain, (market, sessions, versions or {}))
            )
            self._versions, self._tls = stage["versions"], trusting(stage["certificate"])
            self._chosen = {member: self._versions[member] for member in versions or ()}
            self._setup = {"versions": self._versions, "seed": seed, "console": True, "journal": journal}
            for worker in workers:
                worker.plan = stage["plan"]
                worker.start(self._setup | {"start": str(start or "")})
            self._started = started.pop_all()
        self.host, self.port = "127.0.0.1", self._worker.port
        self._traffic = Traffic(self._question, lambda member: self._session(member)[0])
        self._clients: dict[str, _SharedClient] = {}
        self._plays_linkage = False
        self._ids = (f"autox-{number}" for number in count(1))

    @property
    def log(self) -> str:
        return self._worker.log

    @property
    def console(self) -> str:
        """The address of the web console, with its token."""
        return str(self._question("console"))

    @property
    def standby_port(self) -> int:
        return self._the_standby().port

    def client(self, member: str) -> Client:
        """The member's session, logged on. Asking again gives the same one."""
        return self._client(member)

    def password(self, member: str) -> str:
        """For a client of your own, in a seat that can see or act on other members' orders."""
        return self._worker.password(self._known(member))

    def series(self, name: str) -> str:
        """The OCC symbol for a name such as "XYZ 50 call"."""
        return str(self._question("series", name))

    def control(self, member: str, line: str) -> str:
        """Run a control command under a member's name, and return the answer."""
        return self._ask(member, "U1", {58: line}, "U2")[0][58].removeprefix("ok: ")

    def advance(self, time: str | timedelta) -> None:
        if isinstance(time, timedelta):
            time = f"{time / timedelta(milliseconds=1):.3f}ms"
        self.control(self._question("member_with", "operator"), f"advance {time}")

    def open(self, *symbols: str) -> None:
        """The primary market opens these stocks. An index option's name stands for all its components."""
        for symbol in symbols:
            for stock in self._question("stocks", symbol):
                self.control(self._question("member_with", "operator", "feed"), f"underlying {stock} open")

    def quote(
        self,
        series: str,
        bid: Number | None,
        offer: Number | None,
        size: int | tuple[int, int] = 10,
        member: str | None = None,
    ) -> None:
        """Replace a participant's quote: by default, the specialist's. None withdraws a side."""
        symbol = self.series(series)
        member = member or self._question("specialist", series)
        self._ask(member, "i", messages.mass_quote(next(self._ids), symbol, *_levels(bid, offer, size)), "b")

    def away(
        self,
        series: str,
        bid: Number | None,
        offer: Number | None,
        size: int | tuple[int, int] = 10,
        exchange: str = "CBOE",
    ) -> None:
        """Replace an away exchange's quote. None withdraws a side."""
        fields = messages.away_quote(self.series(series), exchange, *_levels(bid, offer, size))
        self._ask(self._question("member_with", "operator", "feed"), "W", fields)

    def package(
        self,
        legs: Mapping[str, int],
        side: str,
        size: int,
        price: Number | None = None,
        member: str = "BROKER2",
        time: str = "day",
    ) -> None:
        """Enter a member's package. `legs` gives each series its ratio, which is negative for a sale."""
        written = " ".join(
            f"{'-+'[ratio > 0]} {abs(ratio)} {self.series(name)}" for name, ratio in legs.items()
        )
        terms = f"{member} {side} {size} {written}{'' if price is None else f' at {price}'} {time}"
        self.control(self._question("member_with", "operator"), f"package {terms}")

    def cross(
        self,
        series: str,
        side: str,
        size: int,
        price: Number,
        member: str = "BROKER2",
        customers: bool = False,
    ) -> str:
        """Enter a broker's cross. Returns its auction's id, or nothing if two customers traded at once."""
        terms = f"{member} {side} {size} {self.series(series)} at {price}{' with customer' * customers}"
        answer = self.control(self._question("member_with", "operator"), f"cross {terms}")
        return answer.partition("in auction ")[2]

    def respond(self, series: str, size: int, price: Number | None = None, member: str | None = None) -> None:
        """Respond in the series' auction: by default for the specialist, and at the cross's price."""
        terms = f"{member or self._question('specialist', series)} {self.series(series)} {size}"
        at = "" if price is None else f" at {price}"
        self.control(self._question("member_with", "operator"), f"respond {terms}{at}")

    def connect_linkage(self) -> None:
        """Play Linkage from now on. Without it, an order that would be routed goes to the specialist."""
        self._client(self._question("member_with", "linkage"))
        self._plays_linkage = True

    def routed(self) -> list[Message]:
        """The P/A Orders that have left since the last call."""
        linkage = self._question("member_with", "linkage")
        if linkage not in self._clients:
            raise RuntimeError("nothing can be routed yet: call connect_linkage() before the exposure ends")
        return self._client(linkage).take(lambda message: message.type == "D")

    def answer(self, order: Message, filled: int | None = None, price: Number | None = None) -> None:
        """Fill a P/A Order and cancel the rest. By default all of it fills, at its limit."""
        whole = int(order[38])
        filled = whole if filled is None else filled
        linkage = self._client(self._question("member_with", "linkage"))
        for size in ([filled] if filled else []) + ([0] if filled < whole else []):
            before = [sent for sent in linkage.sent if sent.type == "8" and sent.get(11) == order[11]]
            at = order[44] if price is None else price
            self._ask(linkage.member, "8", messages.linkage_report(order, next(self._ids), before, size, at))

    def messages_from(self, member: str, msg_type: str | None = None, fields: Fields = ()) -> list[Message]:
        """What the member has sent, oldest first, whichever client it uses."""
        return self._traffic.matching(member, "in", msg_type, fields)

    def messages_to(self, member: str, msg_type: str | None = None, fields: Fields = ()) -> list[Message]:
        return self._traffic.matching(member, "out", msg_type, fields)

    def wait_from(
        self, member: str, msg_type: str, fields: Fields = (), timeout: float = _TIMEOUT_S
    ) -> Message:
        """The member's first such message that no earlier wait has returned."""
        return self._traffic.wait(member, "in", msg_type, fields, timeout)

    def wait_to(
        self, member: str, msg_type: str, fields: Fields = (), timeout: float = _TIMEOUT_S
    ) -> Message:
        return self._traffic.wait(member, "out", msg_type, fields, timeout)

    def orders(self, member: str) -> list[Order]:
        """The member's open orders and those that ended today, oldest first."""
        return [Order(**order) for order in self._question("orders", self._known(member))]

    def books(self, member: str) -> Books:
        """What the member's own should show, once it has read all that it has been sent."""
        still_open, positions, cash = self._question("books", self._known(member))
        return Books(still_open, positions, Decimal(cash))

    def statement(self, member: str, day: date | str | None = None) -> Statement:
        """The member's figures from `autox report`, for today or for an earlier trading day."""
        told = self._question("statement", member, day and str(day))
        told |= {name: Decimal(told[name]) for name in ("cash", "profit")}
        return Statement(*(told[name] for name in Statement._fields))

    def soak(
        self,
        make: Callable[[Seat], object],
        seed: int = 0,
        steps: int = 0,
        member: str | None = None,
        timeout: float = 30,
        patience: float = 5,
        extras: str = "",
    ) -> str:
        """Run `autox soak` against what `make` returns, on new venues that are set up as this one is."""
        __tracebackhide__ = True
        terms = {"seed": seed, "steps": steps, "member": member, "timeout": timeout, "patience": patience}
        version = self._chosen.get(member or "BROKER1", "")
        stage = {
            "plan": self._worker.plan,
            "version": version,
            "extras": extras,
            "out": str(self._worker.folder),
        }
        return soak(make, terms | stage)

    def kill(self) -> None:
        """End the venue as `kill -9` does, with no Logout."""
        self._alone().kill()
        self._drop_clients()

    def restart(self) -> None:
        """Stop the venue if it is running, and start it on the same data and the same port."""
        worker = self._alone()
        self._drop_clients()
        worker.stop()
        worker.start(self._setup)
        self._resume()

    def fail_over(self) -> None:
        """Kill the primary and remove its data. The standby takes over, and a new one takes the old port."""
        old, new = self._worker, self._the_standby()
        self._drop_clients()
        old.kill()
        shutil.rmtree(old.data)
        new("wait_until_open")
        self._worker, self._standby, self.port = new, old, new.port
        old.start(self._setup)
        self._resume()

    def stop(self) -> None:
        self._drop_clients()
        self._started.close()

    def _stop_workers(self) -> None:
        if self._standby is not None:
            self._standby.stop()  # first, or it would take over
        self._worker.stop()

    def _question(self, question: str, *arguments: object) -> Any:
        return self._worker(question, *arguments)

    def _the_standby(self) -> Worker:
        if self._standby is None:
            raise RuntimeError("this venue has no standby: mark the test with autox(standby=True)")
        return self._standby

    def _alone(self) -> Worker:
        if self._standby is not None:
            raise RuntimeError("this venue has a standby, which would take over: call fail_over()")
        return self._worker

    def _resume(self) -> None:
        for client in self._clients.values():
            client.port = self.port
        if self._plays_linkage:
            self.connect_linkage()

    def _report(self) -> dict[str, str]:
        """For a test that has failed: sections, by title."""
        try:
            return {"venue log": self.log, **self._question("report")}
        except (ValueError, OSError, VenueError) as error:  # it must not hide the test's own failure
            return {"venue log": f"{self.log}\nno more can be told: {error}"}

    def _drop_clients(self) -> None:
        for client in self._clients.values():
            client.drop()

    def _session(self, member: str) -> tuple[str, str]:
        """Its version and its TargetCompID."""
        version, target = self._question("session_of", member, self._versions)
        return version, target

    def _known(self, member: str) -> str:
        self._session(member)
        return member

    def _client(self, member: str) -> _SharedClient:
        if member not in self._clients:
            version, target = self._session(member)
            client = _SharedClient(
                self.host,
                self.port,
                member,
                venue=target,
                version=version,
                password=self.password(member),
                timeout=_TIMEOUT_S,
                tls=self._tls,
            )
            # The test's own client may have used the session before.
            client.logon(reset=True, heartbeat=IDLE_HEARTBEAT_S)
            self._clients[member] = client
        elif not self._clients[member].connected:
            self._clients[member].logon(heartbeat=IDLE_HEARTBEAT_S)
        return self._clients[member]

    def _ask(self, member: str, msg_type: str, fields: Fields, answer_type: str = "") -> list[Message]:
        client = self._client(member)
        client.take(lambda _: False)
        earlier = len(client.received)
        client.send(msg_type, fields)
        answers = client.take(
            lambda message: message.type in (answer_type, "3", "j") and message in client.received[earlier:]
        )
        for answer in answers:
            if messages.is_refusal(answer):
                raise Refused(answer.get(58, repr(answer)).removeprefix("error: "))
        return answers


def _levels(bid: Number | None, offer: Number | None, size: int | tuple[int, int]) -> tuple[Level, Level]:
    bid_size, offer_size = (size, size) if isinstance(size, int) else size
    return (0, 0) if bid is None else (bid, bid_size), (0, 0) if offer is None else (offer, offer_size)


def _plain(value: object) -> object:
    if isinstance(value, Mapping):
        return {str(key): _plain(part) for key, part in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(part) for part in value]
    return None if value is None else str(value)
