"""The checklist for a quoting system. It goes by the state of the book, so the client may requote at will."""

from functools import partial

from autox.certify import session
from autox.certify.exam import Exam, Failure, Step
from autox.certify.house import CALL, OPTION, PROTECTION, PUT
from autox.certify.logon import logon
from engine import Market
from engine.model.commands import CancelQuotes, MassQuote
from engine.model.events import Event
from engine.model.orders import Quote
from engine.model.prices import dollars
from gateway.journal.format import Record

_EXCESS = 25  # contracts that the market orders want, beyond the client's offer
_NOTICES = 3


class Checklist:
    def __init__(self, exam: Exam, optional: bool) -> None:
        self._exam = exam
        self._mass_quotes = 0
        self._left_by_cancel: list[str] | None = None
        exam.venue.sequencer.observers.append(self._observe)
        self.steps = [
            Step("logon", logon),
            Step("mass quote", self._mass_quote),
            Step("imbalance", self._imbalance, needs=("mass quote",)),
            Step("fill", self._fill, needs=("imbalance",)),
            Step("sequence gap", self._gap, needs=("fill",)),
            Step("resend", self._resend),
            *([Step("protection", self._protection, needs=("fill", "resend"))] if optional else []),
            Step("cancel", self._cancel, needs=("resend",)),
            Step("logout", session.logout),
        ]

    @property
    def _market(self) -> Market:
        return self._exam.house.market

    def _observe(self, record: Record, _: list[Event], __: object) -> None:
        if isinstance(record.command, MassQuote):
            self._mass_quotes += 1
        elif isinstance(record.command, CancelQuotes):
            self._left_by_cancel = [s for s in (CALL, PUT) if any(quote.open for quote in self._quote(s))]

    def _quote(self, symbol: str = CALL) -> tuple[Quote, Quote]:
        series, member = self._market.series[symbol], self._exam.member
        bid, offer = series.bids.quotes.get(member), series.offers.quotes.get(member)
        return bid or Quote(member, "buy"), offer or Quote(member, "sell")

    def _two_sided(self, symbol: str = CALL) -> bool:
        return all(quote.open for quote in self._quote(symbol))

    def _mass_quote(self, exam: Exam) -> str:
        exam.ask(
            f"Send a MassQuote with a bid and an offer in both series of {OPTION}: {CALL}, which closed at "
            f"2.10, and {PUT}, at 1.85. The prices and sizes are yours to choose.",
            f"quote {OPTION}",
        )
        for symbol in (CALL, PUT):
            exam.until(partial(self._two_sided, symbol), f"a bid and an offer in {symbol}")
        exam.barrier()
        return "quoted both sides of every series"

    def _imbalance(self, exam: Exam) -> str:
        house = exam.house
        exam.ask(f"{CALL} cannot open. Answer its Imbalance Notice with a quote that lets it.", "wait")
        with house.lock:
            before = [quote.size for quote in self._quote()]
            wanted = self._quote()[1].open + _EXCESS
            if wanted > self._market.settings.limits.order_size:
                raise Failure("the offer is so large that no imbalance can be made: quote a smaller size")
            house.order("buy", wanted)
            house.open()
        heard = self._mass_quotes

        def opened() -> bool:
            return self._market.series[CALL].state == "open"

        def answered() -> bool:  # a new price alone is no answer, since a quoter may stream those
            return opened() or (self._mass_quotes > heard and [q.size for q in self._quote()] != before)

        for _ in range(_NOTICES):
            exam.barrier()
            exam.until(answered, f"an offer of at least {wanted} in {CALL}, as BuyVolume (330) asks")
            with house.lock:
                if opened():
                    break
                heard, offered = self._mass_quotes, self._quote()[1].open
                house.advance(self._market.series[CALL].option.rules.imbalance_notice_ms)
        else:
            raise Failure(
                f"after {_NOTICES} Imbalance Notices the client offers {offered}, and market orders to buy "
                f"{wanted} are still waiting: SecurityTradingStatus (326) 7 asks for a larger offer"
            )
        exam.barrier()
        price, size, _steps = self._market.series[CALL].opening or (None, 0, ())
        return f"cured the imbalance, and accepted a fill of {size} at {dollars(price or 0)} in the opening"

    def _hit(self, size: int | None) -> bool:
        """A customer sells to the client's bid, if it has one just now."""
        bid = self._quote()[0]
        if not bid.open:
            return False
        self._exam.house.advance(PROTECTION.period_ms + 1)  # earlier fills no longer count
        self._exam.house.order("sell", size or bid.open, bid.price)
        return True

    def _hit_both_sides(self) -> bool:
        """Neither may be part filled, or the shares could fall short."""
        bid, offer = self._quote()
        if not all(0 < quote.open == quote.size for quote in (bid, offer)):
            return False
        self._hit(None)
        self._exam.house.order("buy", offer.open, offer.price)
        return True

    def _fill(self, exam: Exam) -> str:
        exam.ask(f"A customer takes your whole bid in {CALL}. Then quote both sides of it again.", "wait")
        exam.until(lambda: self._hit(None), f"a bid in {CALL}")
        exam.barrier()
        exam.until(self._two_sided, f"a new bid and offer in {CALL}, after its fill")
        return "accepted the fill, and quoted again"

    def _gap(self, exam: Exam) -> str:
        return session.gap(exam, lambda: self._hit(1), f"a bid in {CALL}")

    def _resend(self, exam: Exam) -> str:
        exam.to_lose = "i"
        exam.ask(
            "Send any MassQuote. It is lost on its way, and we will ask for it again.", f"quote {OPTION}"
        )
        lost = exam.expect(lambda seen: seen.lost, "a MassQuote (35=i)").message
        if session.resend(exam, lost):
            return "sent the lost quote again, flagged as a possible duplicate"
        return "passed over the stale quote with a gap fill"

    def _protection(self, exam: Exam) -> str:
        """Rule 1093."""
        heard = self._mass_quotes
        exam.ask(
            f"Quote {CALL} afresh. Two fills will trip your quote protection, which cancels all your quotes "
            f"in {OPTION}. A message (35=b) with 297=3 tells you so. Then quote both series again.",
            f"quote {OPTION}",
        )
        exam.until(lambda: self._mass_quotes > heard, "a MassQuote (35=i)")
        exam.until(self._hit_both_sides, f"a fresh bid and offer in {CALL}")
        exam.expect(lambda seen: seen.received("b") and seen.message.get(297) == "3", "our own notice")
        exam.barrier()
        for symbol in (CALL, PUT):
            exam.until(partial(self._two_sided, symbol), f"a new bid and offer in {symbol}, after 297=3")
        return "came back in every series after its protection had tripped"

    def _cancel(self, exam: Exam) -> str:
        self._left_by_cancel = None
        exam.ask("Cancel all your quotes with one QuoteCancel.", "cancel")
        exam.until(lambda: self._left_by_cancel is not None, "a QuoteCancel (35=Z)")
        exam.barrier()
        if self._left_by_cancel:
            raise Failure(f"the QuoteCancel left the quote in {self._left_by_cancel[0]} standing")
        return "withdrew every quote"
