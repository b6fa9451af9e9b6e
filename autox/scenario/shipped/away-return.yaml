title: Contracts that come back from Linkage, or get no answer
rules: [away-return, away-silence]
series: XYZ 50 call
steps:
  - SPEC quotes: 2.00 - 2.20, 20 up
  - open: XYZ

  - scene: They execute here if we are now at the NBBO
  - away: CBOE none - 2.15 (10)
  - BROKER1 orders: B1 buy 10 at 2.20
  - advance: 3s
  - LINK expects NewOrderSingle: {ExDestination: CBOE, OrderQty: 10}
  - away: CBOE none - 2.25 (10)
  - LINK answers: [fill 4 at 2.15, cancel]
  - BROKER1 expects fill: [B1 4 at 2.15 on CBOE, B1 6 at 2.20]

  - scene: Twenty seconds of silence is a return. Still marketable, the order is displayed and manual
  - away: CBOE none - 2.15 (10)
  - BROKER1 orders: B2 buy 10 at 2.15
  - advance: 3s
  - LINK expects NewOrderSingle: {ExDestination: CBOE, OrderQty: 10}
  - advance: 19999ms
  - market is: 2.00 (20) - 2.20 (14)
  - advance: 1ms
  - market is: 2.15 (10) - 2.20 (14)
  - SPEC expects News: {Headline: {starts: manual order}}

  - scene: It is not routed again, and a late fill is refused
  - advance: 3s
  - LINK expects nothing
  - LINK answers: fill 10 at 2.15
  - LINK expects BusinessMessageReject
  - SURV expects News: {Text: {starts: 1080(c)(vi) refused a fill}}
  - BROKER1 expects no fill
