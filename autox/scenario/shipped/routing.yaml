title: An exposed order is routed, and its away fills come back
rules: [exposure-end, routing, away-fill]
series: XYZ 50 call
steps:
  - SPEC quotes: 2.00 - 2.20, 20 up
  - open: XYZ
  - away: [AMEX none - 2.15 (5), ISE none - 2.15 (10), CBOE none - 2.15 (5), BOX none - 2.20 (50)]
  - BROKER1 orders: B1 buy 30 at 2.20
  - advance: 2999ms
  - LINK expects nothing

  - scene: The specialist's instructions name CBOE and then ISE. The last exchange gets the rest
  - advance: 1ms
  - LINK expects next NewOrderSingle:
      - {ExDestination: CBOE, OrderQty: 5, Price: 2.15, TimeInForce: IOC, Account: SPEC, ClOrdID: {capture: cboe}}
      - {ExDestination: ISE, OrderQty: 10, Price: 2.15, ClOrdID: {capture: ise}}
      - {ExDestination: AMEX, OrderQty: 15, Price: 2.15}
  - LINK expects nothing

  - scene: Each fill is reported on the customer's order, with its exchange
  - LINK answers: [$ise fill 10 at 2.15, $cboe fill 5 at 2.10]
  - BROKER1 expects fill: [B1 10 at 2.15 on ISE, B1 5 at 2.10 on CBOE]

  - scene: A fill above the P/A Order's limit is refused
  - LINK answers: fill 15 at 2.20             # with no id, the one last expected: AMEX's
  - SURV expects News: {Text: {starts: 1080(c)(vi) refused a fill}}
  - LINK expects BusinessMessageReject
  - BROKER1 expects nothing
