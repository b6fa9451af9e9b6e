title: Who may quote, and what a mass quote does
rules: [who-quotes, quote-entry]
series: XYZ 50 call
let: {put: XYZ350119P00050000, abc: ABC350119C00022500}
steps:
  - open: XYZ

  - scene: An entry replaces both sides. A bad one is refused alone
  - SQT1 quotes: 2.00 - 2.20, 10 up
  - SQT1 sends MassQuote:
      QuoteID: Q2
      NoQuoteSets:
        - QuoteSetID: 1
          UnderlyingSymbol: XYZ
          TotNoQuoteEntries: 3
          NoQuoteEntries:
            - {QuoteEntryID: E1, Symbol: $put, BidPx: 1.90, OfferPx: 1.80, BidSize: 5, OfferSize: 5}
            - {QuoteEntryID: E2, Symbol: $series, OfferPx: 2.25, OfferSize: 7}
            - {QuoteEntryID: E3, Symbol: $put, BidPx: 1.81, OfferPx: 1.90, BidSize: 5, OfferSize: 5}
  - SQT1 expects MassQuoteAcknowledgement:
      QuoteID: Q2
      QuoteStatus: Accepted
      NoQuoteEntries:
        - {QuoteEntryID: E1, QuoteEntryRejectReason: InvalidSpread}
        - {QuoteEntryID: E3, QuoteEntryRejectReason: InvalidPrice}      # off the increment (Rule 1034)
  - market is: none - 2.25 (7)

  - scene: An ordinary ROT sends orders, not quotes (Rule 1014(b)(ii))
  - ROT1 quotes: 2.00 - 2.20, 10 up
  - ROT1 expects MassQuoteAcknowledgement: {QuoteStatus: Rejected, QuoteRejectReason: NotAuthorized}
  - ROT1 orders: buy 3 at 2.00
  - market is: 2.00 (3) - 2.25 (7)

  - scene: Only the specialist quotes a non-streaming option
  - series: $abc
  - SQT1 quotes: 1.40 - 1.50, 10 up
  - SQT1 expects MassQuoteAcknowledgement: {QuoteStatus: Rejected, QuoteRejectReason: NotAuthorized}
