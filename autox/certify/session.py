"""The steps that every client takes: logon, a sequence gap each way, and logout."""

from collections.abc import Callable

from autox.certify.exam import Exam, Failure, name_of
from autox.certify.tap import Ended, Seen
from autox.client import Message

# What a resend may change: the framing, and the header fields that mark it as one.
_RESEND_TAGS = frozenset({9, 10, 43, 52, 97, 122, 369})


def logon(exam: Exam) -> str:
    """A refused attempt is explained and does not count: the user is still getting the settings right."""
    deadline, attempts, refusal = exam.deadline(), dict[int, Seen](), ""
    while not exam.connection:
        seen = exam.next(
            deadline, "a Logon (35=A)" + (f"; the last attempt failed: {refusal}" if refusal else "")
        )
        cause = refusal
        if isinstance(seen, Ended) and seen.garbled:
            cause = seen.cause
        elif isinstance(seen, Seen) and seen.from_client:
            exam.evidence[:] = [attempts.setdefault(seen.connection, seen)]
        elif isinstance(seen, Seen):
            exam.evidence[:] = [attempts.get(seen.connection, seen), seen]
            if seen.received("A"):
                exam.connection = seen.connection
            else:
                cause = seen.message.get(58, "the venue refused it")
        if cause != refusal:
            exam.say(refusal := cause)
    # QuickFIX holds back what is sent in the instant after its own Logon has left.
    exam.until(lambda: exam.venue.lines[exam.member].logged_on, "the venue to finish the logon")
    exam.barrier()
    return "logged on, and answered a TestRequest"


def gap(exam: Exam, cause_fill: Callable[[], bool], needed: str) -> str:
    """A fill is lost on its way to the client. `cause_fill` fails until what is `needed` is there."""
    exam.say("A fill is lost on its way to you. Your engine should notice the gap and ask for a resend.")
    exam.barrier()
    exam.tap.lose_next(from_client=False, msg_type="8")
    exam.until(cause_fill, needed)
    number = int(exam.expect(lambda seen: seen.lost, "the fill").message[34])
    # The first reveals the gap. An answer to the second, with no ResendRequest before it, shows it ignored.
    exam.probe()
    second = exam.probe()
    seen = exam.expect(
        lambda seen: seen.sent("2") or (seen.sent("0") and seen.message.get(112) == second),
        f"a ResendRequest (35=2) for message {number}",
    )
    if seen.sent("0"):
        raise Failure(f"message {number} never reached the client, which carried on with no ResendRequest")
    begin, end = (_number(seen.message, tag) for tag in (7, 16))
    if not 0 < begin <= number or 0 < end < number:
        raise Failure(f"the ResendRequest is for {begin} to {end}, but the missing message is {number}")
    exam.expect(lambda seen: seen.received("8") and seen.message[34] == str(number), "our own resend")
    exam.barrier()
    return f"asked for message {number} again, and accepted it"


def resend(exam: Exam, lost: Message) -> bool:
    """Have the venue ask for a message of the client's that was lost. False if it chose a gap fill."""
    exam.probe()  # its answer shows the venue the gap
    request = exam.expect(lambda seen: seen.received("2"), "an answer to our TestRequest").message
    number, after = int(lost[34]), exam.probe()
    asked = f"our ResendRequest from message {request[7]}"

    def answers(seen: Seen) -> bool:
        if seen.sent("0") and seen.message.get(112) == after:
            raise Failure(f"the client carried on without answering {asked}")
        if seen.sent("4") and seen.message.get(123) != "Y":
            raise Failure(f"the client answered {asked} with a SequenceReset that lacks GapFillFlag (123=Y)")
        if seen.sent(lost.type) and 11 in lost and seen.message.get(11) == lost[11]:
            return True
        return seen.from_client and _number(seen.message, 34) == number

    answer = exam.expect(answers, f"an answer to {asked}").message
    if _number(answer, 34) != number:
        raise Failure(f"message {number} was sent again as {answer.get(34)}: a resend keeps its MsgSeqNum")
    if answer.get(43) != "Y":
        raise Failure(f"the resent {name_of(answer.type)} lacks PossDupFlag (43=Y)")
    if answer.type != "4":
        if answer.get(122, "")[:17] != lost.get(52, "")[:17]:
            raise Failure(
                f"OrigSendingTime (122) of the resend must be the first SendingTime, {lost.get(52)}"
            )
        if _content(answer) != _content(lost):
            raise Failure(f"message {number} was resent with different contents")
    _await_numbers_in_step(exam)
    return answer.type != "4"


def _await_numbers_in_step(exam: Exam) -> None:
    exam.barrier()
    latest = max(_number(seen.message, 34) for seen in exam.evidence if seen.from_client)
    exam.until(
        lambda: exam.venue.acceptor.sequence_numbers(exam.member)[0] > latest,
        f"the rest of the resend, up to message {latest}",
    )
    exam.barrier()


def _content(message: Message) -> list[tuple[int, str]]:
    return sorted(field for field in message if field[0] not in _RESEND_TAGS)


def _number(message: Message, tag: int) -> int:
    text = message.get(tag, "")
    return int(text) if text.isascii() and text.isdecimal() else -1


def logout(exam: Exam) -> str:
    exam.barrier()
    exam.leaving = True
    with exam.house.lock:
        exam.venue.acceptor.log_out("certification is over")
    exam.expect(lambda seen: seen.sent("5"), "a Logout (35=5) in answer to ours")
    return "answered our Logout"
