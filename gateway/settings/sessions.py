"""`sessions.cfg`, an ordinary QuickFIX file.

It is read here because QuickFIX skips a line or a key that it does not understand, and names no line.
"""

import re
from datetime import time
from os.path import isfile
from pathlib import Path
from typing import NamedTuple, NoReturn, cast

from gateway.settings import dates
from gateway.settings.model import FixVersion, SessionSettings, SettingsError
from gateway.settings.session_keys import DICTIONARIES, PATHS, READERS, refusal
from gateway.settings.text import folded, nearest, quoted, read_text, suggestion

_REQUIRED = ("BeginString", "SenderCompID", "TargetCompID", "SocketAcceptPort")
_OURS = (*_REQUIRED, "ConnectionType", "PasswordHash", "AllowedRemoteAddresses")
_SPELLINGS = {folded(key): key for key in READERS}
_COMMENT = re.compile(r"^\s*(?:[#;]|//).*|\s#.*|\s;\s.*")
_QUOTES = "\"'\u201c\u201d\u2018\u2019"


class _Entry(NamedTuple):
    value: str
    line: int


_Section = dict[str, _Entry]


def load_sessions(path: Path) -> list[SessionSettings]:
    defaults, sections = _sections(path)
    if not sections:
        raise SettingsError(f"{path}: there is no [SESSION] in it; `autox init` writes starter settings")
    sessions = []
    lines: dict[str, int] = {}
    for line, section in sections.items():
        session = _session(defaults | section, path, line)
        if session.member in lines:
            cause = f"TargetCompID {session.member} already has a session, on line {lines[session.member]}"
            _fail(path, line, cause)
        lines[session.member] = line
        sessions.append(session)
    return sessions


def _fail(path: Path, line: int, cause: str) -> NoReturn:
    raise SettingsError(f"{path}:{line}: {cause}") from None


def _sections(path: Path) -> tuple[_Section, dict[int, _Section]]:
    """The defaults, and each session by the line of its heading."""
    defaults: _Section = {}
    sessions: dict[int, _Section] = {}
    section: _Section | None = None
    for line, written in enumerate(read_text(path).split("\n"), 1):
        if not (text := _COMMENT.sub("", written).strip()):
            continue
        if heading := re.fullmatch(r"\[\s*(.*?)\s*\]", text):
            if heading[1].upper() not in ("DEFAULT", "SESSION"):
                hint = suggestion(heading[1], ["DEFAULT", "SESSION"])
                _fail(path, line, f"unknown section {quoted(text)}{hint}")
            section = defaults if heading[1].upper() == "DEFAULT" else sessions.setdefault(line, {})
            continue
        key, value = _setting(text, path, line)
        if section is None:
            _fail(path, line, f"{key} comes before any [DEFAULT] or [SESSION]")
        if key in section:
            fix = "keep one, or start another [SESSION]" if key == "TargetCompID" else "keep one"
            _fail(path, line, f"{key} is repeated (first on line {section[key].line}); {fix}")
        section[key] = _Entry(value, line)
    return defaults, sessions


def _setting(text: str, path: Path, line: int) -> tuple[str, str]:
    # Until the key is known, nothing else of the line is shown: it may hold a password.
    match = re.fullmatch(r"([A-Za-z][\w-]*)\s*=\s*(.*)", text)
    if not match:
        _fail(path, line, "expected Key=Value, [DEFAULT], [SESSION] or a # comment")
    if reason := refusal(folded(match[1])):
        _fail(path, line, f"{match[1]}: {reason}")
    if not (key := _SPELLINGS.get(folded(match[1]))):
        close = nearest(match[1], READERS)
        _fail(path, line, f"unknown key {quoted(match[1])}" + (f"; did you mean {close}?" if close else ""))
    value = match[2]
    if len(value) > 1 and value[0] in _QUOTES and value[-1] in _QUOTES:
        value = value[1:-1].strip()
    if not value:
        _fail(path, line, f"{key}: has no value")
    try:
        value = READERS[key](value)
    except ValueError as error:
        _fail(path, line, f"{key}: {error}")
    if key in PATHS:
        value = str((path.parent / value.replace("\\", "/")).absolute())
    if key in DICTIONARIES and not isfile(value):
        _fail(path, line, f"{key}: there is no file {value}; without this line the venue uses its own")
    return key, value


def _session(section: _Section, path: Path, line: int) -> SessionSettings:
    for key in _REQUIRED:
        if key not in section:
            _fail(path, line, f"this session has no {key}, and [DEFAULT] gives none")
    _check_hours(section, path)
    given = {key: entry.value for key, entry in section.items()}
    return SessionSettings(
        version=cast(FixVersion, given["BeginString"]),
        venue=given["SenderCompID"],
        member=given["TargetCompID"],
        port=int(given["SocketAcceptPort"]),
        password_hash=given.get("PasswordHash", ""),
        allowed_addresses=tuple(filter(None, given.get("AllowedRemoteAddresses", "").split(","))),
        quickfix={key: value for key, value in given.items() if key not in _OURS},
    )


def _check_hours(section: _Section, path: Path) -> None:
    """What QuickFIX would refuse at start-up, or silently ignore."""
    needs = {
        "StartTime": "EndTime",
        "EndTime": "StartTime",
        "StartDay": "EndDay",
        "EndDay": "StartDay",
        "LogonDay": "LogoutDay",
        "LogoutDay": "LogonDay",
    }
    for key, other in needs.items():
        if key in section and other not in section:
            _fail(path, section[key].line, f"{key} needs {other} too")
    for key in ("StartDay", "LogonDay", "LogonTime", "LogoutTime"):
        if key in section and "StartTime" not in section:
            _fail(path, section[key].line, f"{key} needs StartTime and EndTime too")
    non_stop = section.get("NonStopSession")
    if "StartTime" not in section:
        if non_stop and non_stop.value == "N":
            _fail(path, non_stop.line, "NonStopSession=N needs StartTime and EndTime")
        return
    start, end = _moment(section, "Start"), _moment(section, "End")
    if non_stop and non_stop.value == "Y" and not start == end == (-1, time()):
        _fail(path, non_stop.line, "NonStopSession=Y cannot go with StartTime, EndTime, StartDay or EndDay")
    for name, like in (("Logon", "Start"), ("Logout", "End")):
        moment = _moment(section, name, like)
        if start[0] == end[0] != moment[0]:
            continue  # a session that starts and ends on one day of the week covers all the others
        if not (start <= moment <= end if start < end else moment >= start or moment <= end):
            entry = section.get(f"{name}Time") or section[f"{name}Day"]
            _fail(path, entry.line, f"{name}Time must be between StartTime and EndTime")


def _moment(section: _Section, name: str, like: str = "") -> tuple[int, time]:
    """The day (-1 in a daily session) and the time. `like` names the keys that stand in for missing ones."""
    day = section.get(f"{name}Day") or section.get(f"{like}Day")
    clock = section.get(f"{name}Time") or section[f"{like}Time"]
    return dates.weekday(day.value) if day and "StartDay" in section else -1, time.fromisoformat(clock.value)
