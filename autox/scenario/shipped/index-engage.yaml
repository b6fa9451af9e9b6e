title: The specialist may open an index option from 50%
rules: [index-engage]
series: IDX 400 call              # AAA is 50% of the index, BBB 30% and CCC 20%
steps:
  - SPEC quotes: 12.50 - 12.90, 10 up
  - BROKER1 orders: B1 buy 5 at market
  - open: BBB
  - SPEC commands: engage IDX
  - SPEC expects ControlReply: {Text: {starts: error, contains: 1047A}}

  - open: CCC                     # exactly 50%, which allows the opening but does not start it
  - BROKER1 expects no fill
  - SPEC commands: engage IDX
  - BROKER1 expects fill: B1 5 at 12.90
