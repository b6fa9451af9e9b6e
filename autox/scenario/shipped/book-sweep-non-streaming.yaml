title: In a non-streaming option only a quote at the NBBO sweeps
rules: [book-sweep-non-streaming, book-sweep-resumes]
series: ABC 22.5 call
steps:
  - SPEC quotes: 1.30 - 1.60, 20 up
  - open: ABC
  - BROKER1 orders: S1 sell 15 at 1.40
  - away: CBOE 1.45 - 1.60, 10 up
  - SPEC quotes: 1.40 - 1.60, 20 up           # it locks the order, but CBOE bids more
  - BROKER1 expects no fill

  - scene: The away bid falls. The sweep runs, and the Wheel takes the contracts (Rule 1080(c)(iii)(A))
  - away: CBOE 1.35 - 1.60, 10 up
  - SPEC expects fill: buy 10 at 1.40
  - ROT1 expects fill: buy 5 at 1.40
  - BROKER1 expects ExecutionReport: {ClOrdID: S1, OrdStatus: Filled, AvgPx: 1.40}
