title: How a trade is shared at one price in a streaming option
rules: [allocation-order, formula, entitlement, small-order]
steps:
  # Rule 1014(g)(vii). The percentages and sizes are the venue's defaults.
  - open: XYZ

  - scene: Customers, then participants, then broker-dealers, whoever came first
  - series: XYZ 50 call
  - BROKER1 orders: FIRM buy 10 at 2.00, broker-dealer
  - SQT1 quotes: 2.00 - 2.20, 10 up
  - BROKER1 orders: CUSTOMER buy 10 at 2.00
  - BROKER2 orders: sell 24 at 2.00
  - BROKER1 expects fill: [CUSTOMER 10 at 2.00, FIRM 4 at 2.00]
  - SQT1 expects fill: buy 10 at 2.00

  - scene: Participants share half by head and half by size
  - series: XYZ 50 put
  - SQT2 quotes: 1.80 - 1.95, 10 up
  - SQT1 quotes: 1.80 - 1.95, 30 up
  - BROKER2 orders: sell 21 at 1.80
  - SQT1 expects fill: buy 14 at 1.80         # (1/2 + 30/40) / 2 of 21 is 13, and the odd one is his by size
  - SQT2 expects fill: buy 7 at 1.80          # (1/2 + 10/40) / 2 of 21, rounded down

  - scene: The specialist takes 60% beside one other participant
  - series: XYZ 55 call
  - SPEC quotes: 0.45 - 0.55, 50 up
  - SQT1 quotes: 0.45 - 0.55, 50 up
  - BROKER2 orders: sell 40 at 0.45
  - SPEC expects fill: buy 24 at 0.45
  - SQT1 expects fill: buy 16 at 0.45

  - scene: And 40% beside two
  - SQT2 quotes: 0.40 - 0.55, 50 up
  - BROKER2 orders: buy 50 at 0.55
  - SPEC expects fill: sell 20 at 0.55
  - SQT1 expects fill: sell 15 at 0.55
  - SQT2 expects fill: sell 15 at 0.55

  - scene: An order for five or fewer is all his
  - BROKER2 orders: buy 5 at 0.55
  - SPEC expects fill: sell 5 at 0.55
  - SQT1 expects no fill
