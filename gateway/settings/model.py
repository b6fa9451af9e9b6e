"""The venue's settings once they have been read and checked."""

from datetime import date, time
from pathlib import Path
from typing import Literal

from msgspec import Struct

from engine.model.settings import MarketSettings

FixVersion = Literal["FIX.4.2", "FIX.4.4"]


class SettingsError(Exception):
    """One line: which file, where in it, and what is wrong."""


class Schedule(Struct, frozen=True, kw_only=True):
    time_zone: str = "America/New_York"
    pre_open: time = time(8, 30)
    open: time = time(9, 30)
    close: time = time(16, 2)
    weekdays: tuple[int, ...] = (0, 1, 2, 3, 4)  # Monday is 0
    holidays: tuple[date, ...] = ()


class EdgeSettings(Struct, frozen=True, kw_only=True):
    guard: bool = True
    message_bytes: int = 1 << 20
    connections: int = 256
    backlog_bytes: int = 64 << 20
    logon_timeout_ms: int = 5_000
    tls_certificate: Path | None = None
    tls_key: Path | None = None


class JournalSettings(Struct, frozen=True, kw_only=True):
    fsync: bool = False
    snapshot_bytes: int = 32 << 20  # of journal between two snapshots


class VenueSettings(Struct, frozen=True, kw_only=True):
    """All of `market.yaml`."""

    market: MarketSettings
    schedule: Schedule | None = None
    edge: EdgeSettings = EdgeSettings()
    journal: JournalSettings = JournalSettings()


class SessionSettings(Struct, frozen=True, kw_only=True):
    """One `[SESSION]` of `sessions.cfg`, with the defaults merged in."""

    version: FixVersion
    venue: str  # SenderCompID
    member: str  # TargetCompID
    port: int  # 0 asks for any free port
    password_hash: str = ""
    allowed_addresses: tuple[str, ...] = ()
    quickfix: dict[str, str] = {}  # every other key, spelt as QuickFIX spells it, with paths made absolute
