"""What a Logon does to its session: the numbers, a reset, our answer, and what the member is owed."""

import logging
from collections.abc import Iterator
from functools import partial

from gateway.fix import echo
from gateway.fix.encode import market_data
from gateway.fix.encode.values import TIMESTAMP
from gateway.fix.fields import join
from gateway.journal.outbox import numbered, unpacked
from gateway.session import resends
from gateway.session.gaps import Gap
from gateway.session.heartbeats import Heartbeats
from gateway.session.link import Link
from gateway.session.logon import Logon, Refusal
from gateway.session.reading import translated_logon
from gateway.session.receipts import Receipts
from gateway.session.session import Session

log = logging.getLogger("autox")


def log_on(session: Session, link: Link, logon: Logon) -> None:
    """The Logon has passed every check but those of its numbers and its hour."""
    outbound, number, asked = session.outbound, logon.number, logon.asks_for_reset
    session.application.catch_up()
    if outbound.changed:  # a resend or a reset needs all that has been sent
        session.application.commit()
    # A strict session is reset in silence, as QuickFIX's scripts expect.
    imposed = session.is_set("ResetOnLogon") and not (asked or outbound.strict)
    resets = logon.resets(outbound.settings) or (not outbound.logged_on and session.starts_afresh())
    next_in, next_out = (1, 1) if resets else (outbound.next_in, outbound.next_out)
    refusal = session.barred or session.hours.refusal(session.now_ms() / 1000)
    if not refusal and number < next_in:
        refusal = session.too_low(next_in, number)
    elif not refusal and logon.next_expected > next_out and not imposed:
        refusal = f"NextExpectedMsgSeqNum too high, expecting {next_out} but received {logon.next_expected}"
    if session.link is None:
        session.attach(link)
    if refusal:
        session.log_out(refusal, wait=False)
        return
    if resets:
        outbound.began = session.now_ms()
        session.rewind(1)
    session.gap = Gap()
    session.acceptor.log_on(logon.for_quickfix(), number)
    # A member that did not know of the reset is not asked for all his old messages.
    session.expect(2 if asked else number + 1 if imposed or number == next_in else next_in)
    session.told_of_reset = number + 1 if imposed else 0
    _answer(session, logon, asked or imposed, 0 if resets else logon.next_expected)
    if number >= outbound.next_in and not asked:
        session.beyond_gap(number)


def log_on_again(session: Session, message: bytes) -> None:
    """In the middle of a session."""
    outbound, logon, link = session.outbound, Logon(message), session.link
    assert link is not None
    try:
        logon.check_form()
        if not logon.is_for(outbound.settings):
            raise Refusal("it names another session")
        if session.translator is not None:
            logon = translated_logon(session, message)
        logon.check_terms(outbound, session.acceptor, session.time.time_ns())
        if not logon.resets(outbound.settings):
            raise Refusal("this session is already logged on, and only 141=Y may start it again")
    except Refusal as refusal:
        session.note(logon.number, str(refusal), "refused")
        session.time_out(f"a later Logon was refused: {refusal}")
        return
    if logon.asks_for_reset and outbound.next_in == session.told_of_reset:
        # An engine answers a reset that it did not ask for with a Logon of its own.
        session.told_of_reset = 0
        session.expect(logon.number + 1)
    else:
        log_on(session, link, logon)


def _answer(session: Session, logon: Logon, with_flag: bool, resend_from: int) -> None:
    outbound, own, now = session.outbound, session.outbound.next_out, session.time.monotonic()
    session.heartbeats, session.receipts = Heartbeats(logon.interval_s, now), Receipts(outbound, now)
    session.largest, session.repeatable_request = logon.max_message_size, -1
    outbound.logged_on, outbound.unsent_from = True, 0
    with_789 = session.is_set("SendNextExpectedMsgSeqNum") and outbound.version.has_next_expected
    body = join(
        (98, 0), (108, logon.interval_s), (141, "Y" * with_flag), (789, outbound.next_in * with_789 or "")
    )
    body = join(body, (1137, outbound.version.appl_ver_id))
    outbound.send_session_message("A", echo.route(logon.routing()) + body)
    log.info("%s logged on%s", outbound.member, " from sequence number 1" if own == 1 else "")
    if 0 < resend_from < own:
        session.resend(resend_from, own)
    _send_what_is_owed(session)
    if resend_from:
        session.repeat_skipped(resend_from)
        session.receipts.confirm(resend_from)
    session.application.logged_on(outbound.member, own == 1)


def _send_what_is_owed(session: Session) -> None:
    outbound, outbox = session.outbound, session.outbox()
    if outbox.waiting:
        blocks = list(numbered(outbox.waiting, outbound.next_out, 0))
        outbound.repeats_from = outbound.unsent_from = outbound.next_out
        outbound.sent += blocks[-1].before - outbound.next_out
        outbound.next_out = blocks[-1].before
        run = map(partial(resends.repeated, outbound), unpacked(blocks))
        outbound.unsent.append(_then_sent(session, run, session.receipts))
        outbound.touch()
    if missed := outbox.missed - outbound.missed_told:
        outbound.missed_told = outbox.missed
        lines = [
            f"{missed} reports that you were owed, up to {TIMESTAMP[outbox.missed_until]} UTC, are no "
            "longer kept for your session",
            "ask for the status of your open orders; the operator can list every fill from the journal, "
            f"with: autox explain --member {outbound.member}",
        ]
        outbound.send(
            market_data.news(f"missed {missed} reports", "", lines, session.now_ms(), outbound.version)
        )


def _then_sent(session: Session, run: Iterator[bytes], connection: Receipts) -> Iterator[bytes]:
    """Until the last has left, all of them are owed, and not only the fills."""
    yield from run
    if session.receipts is connection and session.outbound.logged_on:
        session.outbound.unsent_from = 0
        session.outbound.touch()
