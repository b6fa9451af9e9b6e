"""The client that the shipped client scenarios ask for, on plain QuickFIX.

It buys 10 calls. When that order has ended, it sells whatever it bought. With nothing left, it logs out.

autox scenario client-all --client 'python round_trip.py initiator.cfg'
"""

import os
import queue
import re
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import quickfix as fix

SERIES = "XYZ350119C00050000"
ENDED = ("2", "4", "8", "C")  # OrdStatus: filled, cancelled, rejected, expired


def read_settings(path: str) -> Any:
    """The file, with what `autox scenario` says in the environment."""
    text = Path(path).read_text()
    for key, name in (
        ("SocketConnectPort", "PORT"),
        ("FileStorePath", "STORE"),
        ("BeginString", "BEGIN_STRING"),
    ):
        if value := os.environ.get(f"AUTOX_{name}"):
            text = re.sub(f"(?m)^{key}=.*", f"{key}={value}", text)
    with tempfile.NamedTemporaryFile("w") as file:
        print(text, file=file, flush=True)
        return fix.SessionSettings(file.name)


class RoundTrip(fix.Application):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.inbox: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
        self.session: Any = None
        self.working = ""  # the ClOrdID of the open order
        self.position = 0
        self.exec_ids: set[str] = set()

    # An exception in a callback is fatal, so they only note what came.
    def onCreate(self, session: Any) -> None:
        self.session = fix.SessionID()
        self.session.fromString(session.toString())  # a copy: the original dies with this call

    def onLogon(self, session: Any) -> None:
        self.inbox.put(("logon", None))

    def onLogout(self, session: Any) -> None:
        self.inbox.put(("logout", None))

    def fromApp(self, message: Any, session: Any) -> None:
        if message.getHeader().getField(35) == "8":
            self.inbox.put(("report", fix.Message(message)))

    def ignore(self, *_: Any) -> None:
        pass

    toAdmin = toApp = fromAdmin = ignore

    def on_logon(self) -> None:
        if not self.working:  # after a reconnect, a resend tells what became of the order
            self.order({54: 1, 38: 10, 40: 2, 44: "2.10"})

    def on_report(self, report: Any) -> None:
        if report.getField(17) in self.exec_ids:  # a repeat keeps its ExecID
            return
        self.exec_ids.add(report.getField(17))
        size = int(report.getField(32)) if report.isSetField(32) else 0
        self.position += size if report.getField(54) == "1" else -size
        if report.getField(11) == self.working and report.getField(39) in ENDED:
            if self.position > 0:
                self.order({54: 2, 38: self.position, 40: 1})
            else:
                fix.Session.lookupSession(self.session).logout()

    def order(self, terms: dict[int, object]) -> None:
        self.working = f"{time.time_ns():x}"
        message = fix.Message()
        message.getHeader().setField(35, "D")
        message.setField(fix.TransactTime())
        for tag, value in {11: self.working, 21: 1, 55: SERIES, **terms}.items():
            message.setField(tag, str(value))
        fix.Session.sendToTarget(message, self.session)

    def run(self, path: str) -> None:
        settings = read_settings(path)
        initiator = fix.SocketInitiator(self, fix.FileStoreFactory(settings), settings)
        initiator.start()
        while True:
            kind, report = self.inbox.get()
            if kind == "logon":
                self.on_logon()
            elif kind == "report":
                self.on_report(report)
            elif not fix.Session.lookupSession(self.session).isEnabled():
                break
        initiator.stop()


if __name__ == "__main__":
    RoundTrip().run(sys.argv[1])
