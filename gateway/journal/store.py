"""Looking after QuickFIX's message store.

A session's messages are in a `.body` file. Its `.header` file is the index, "number,offset,size " for each,
and QuickFIX holds all of that in memory. It resends only what the index lists, and gap-fills the rest.
"""

import logging
import os
import re
from bisect import bisect_left
from datetime import UTC, datetime
from pathlib import Path

from gateway.journal.format import JournalError

log = logging.getLogger("autox")

_SENDING_TIME = re.compile(rb"\x0152=(\d{8}-\d\d:\d\d:\d\d)")
_HEADER_BYTES = 1024


def tidy(stem: Path, needed_from: int) -> bool:
    """Drop the index's entries from before this real time, and a torn last one. True if it has changed.

    QuickFIX must open or refresh the store afterwards, and send no report before it has.
    """
    index, body = Path(f"{stem}.header"), Path(f"{stem}.body")
    try:
        with body.open("rb") as messages:
            text = index.read_bytes()
            # QuickFIX would append to a torn entry, and from then on read nothing beyond it.
            torn = text[text.rfind(b" ") + 1 :]
            oldest = text.split(b" ", 1)[:-1]  # splitting all of a long index would slow the restart
            if not torn and not _first_needed(oldest, messages.fileno(), needed_from):
                return False
            entries = text.split(b" ")[:-1]
            start = _first_needed(entries, messages.fileno(), needed_from)
            if torn:
                log.warning("dropped a torn last entry from %s", index)
            partial = Path(f"{stem}.partial")
            with partial.open("wb") as file:
                file.write(b" ".join([*entries[start:], b""]))
                file.flush()
                os.fsync(file.fileno())
            partial.replace(index)
            if not os.fstat(messages.fileno()).st_nlink:  # a Logon has reset the session meanwhile
                index.write_bytes(b"")
    except FileNotFoundError:
        return False
    except ValueError:
        raise JournalError(
            f"the message store {index} is damaged: remove {stem}.*, and have the member log on with a reset"
        ) from None
    except OSError as error:
        raise JournalError(f"cannot tidy the message store {index}: {error.strerror}") from None
    return True


def _first_needed(entries: list[bytes], body: int, needed_from: int) -> int:
    cut = f"{datetime.fromtimestamp(needed_from // 1000, UTC):%Y%m%d-%H:%M:%S}".encode()

    def is_needed(entry: bytes) -> bool:
        _, offset, size = map(int, entry.split(b","))
        sent = _SENDING_TIME.search(os.pread(body, min(size, _HEADER_BYTES), offset))
        return sent is None or sent[1] >= cut

    return bisect_left(entries, True, key=is_needed)
