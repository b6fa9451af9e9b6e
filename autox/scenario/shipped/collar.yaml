title: With the quotes gone, a market order trades only near the last quoted price
rules: [collar]
series: XYZ 50 call
steps:
  - SPEC quotes: 2.00 - 2.20, 20 up
  - open: XYZ
  - BROKER1 orders: B1 buy 30 at market
  - BROKER1 expects fill: B1 20 at 2.20

  - scene: The collar ends at 125% of 2.20
  - BROKER2 orders: ["sell 10 at 99.00, broker-dealer", "sell 10 at 2.80, broker-dealer"]
  - BROKER1 expects no fill
  - BROKER2 orders: sell 4 at 2.75, broker-dealer
  - BROKER1 expects fill: B1 4 at 2.75

  - scene: A quote lifts it
  - SPEC quotes: 2.60 - 2.80, 20 up
  - BROKER1 expects fill: B1 6 at 2.80
