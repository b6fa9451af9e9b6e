title: The quotes that an opening waits for
rules: [quotes-needed, nothing-to-trade, condition-c]
steps:
  - open: XYZ

  - scene: The specialist's quote is enough, once it has an offer (Rule 1017(b))
  - series: XYZ 50 call
  - BROKER1 orders: B1 sell 5 at market
  - BROKER1 expects ExecutionReport: {ClOrdID: B1, Text: {starts: 1080(c)(iv)(C)}}     # in rotation
  - SPEC quotes: 2.00 (10) - none
  - BROKER1 expects no fill
  - SPEC quotes: 2.00 - 2.20, 10 up
  - BROKER1 expects fill: B1 5 at 2.00

  - scene: So are the quotes of two 100% participants
  - series: XYZ 50 put
  - BROKER1 orders: B2 buy 5 at market
  - SQT1 quotes: 1.75 - 1.95, 10 up
  - BROKER1 expects no fill
  - SQT2 quotes: 1.70 - 2.00, 10 up
  - BROKER1 expects fill: B2 5 at 1.95

  - scene: With nothing to trade, one such quote opens a series (Rule 1017(d))
  - series: XYZ 45 put
  - SQT1 quotes: 0.30 - 0.40, 10 up
  - SQT1 expects SecurityStatus: {Symbol: $series, SecurityTradingStatus: ReadyToTrade, LastPx: {absent: true}}
  - market is: 0.30 - 0.40, 10 up

  - scene: With something to trade, one is enough two minutes after the trigger
  - series: XYZ 55 call
  - BROKER1 orders: B3 buy 5 at market
  - SQT1 quotes: 0.45 - 0.55, 10 up
  - advance: 119999ms
  - BROKER1 expects no fill
  - advance: 1ms
  - BROKER1 expects fill: B3 5 at 0.55
