title: Each step of the search for the opening price decides once
rules: [price-volume, price-priority, price-range, price-customers, price-participants, price-close]
steps:
  # Rule 1017(c). Each series waits in rotation with its orders, and opens when the specialist quotes.
  - open: XYZ

  - scene: The most contracts trade
  - series: XYZ 50 call
  - BROKER1 orders: buy 15 at market
  - BROKER2 orders: sell 5 at 2.10
  - SPEC quotes: 2.00 - 2.20, 10 up           # 5 would trade at 2.10, and 15 at 2.20
  - SPEC expects SecurityStatus: {Symbol: $series, SecurityTradingStatus: ReadyToTrade, LastPx: 2.20}

  - scene: An order that is priced better must be filled whole
  - series: XYZ 50 put
  - BROKER1 orders: buy 20 at 2.00
  - BROKER2 orders: sell 10 at 1.80           # 10 trade from 1.80 up, but under 2.00 the buyer is owed 20
  - SPEC quotes: 1.50 - 2.50, 10 up
  - BROKER2 expects fill: 10 at 2.00

  - scene: A price inside the acceptable range is preferred
  - series: XYZ 55 put
  - BROKER1 orders: buy 20 at 6.00
  - BROKER2 orders: sell 10 at 4.50           # 20 trade from 4.50 to 6.00, and the close is 5.20
  - SPEC quotes: 3.00 - 4.00, 10 up           # but the range ends at 5.00
  - BROKER2 expects fill: 10 at 5.00

  - scene: Only customer orders that trade are counted, so one that gets nothing cannot move the price
  - series: XYZ 45 call
  - BROKER1 orders: [buy 10 at 5.80, buy 5 at 5.40]
  - BROKER2 orders: sell 10 at 5.40           # two trade at any price from 5.40 to 5.80, and the close is 5.60
  - SPEC quotes: 5.00 - 6.50, 10 up
  - BROKER2 expects fill: 10 at 5.60

  - scene: The most participants are willing to trade
  - series: XYZ 55 call
  - BROKER1 orders: buy 10 at 0.60
  - BROKER2 orders: sell 10 at 0.40
  - SPEC quotes: 0.30 - 0.60, 10 up           # he is willing at 0.60, and not at the close of 0.50
  - BROKER2 expects fill: 10 at 0.60

  - scene: With all else equal, the previous close
  - series: XYZ 45 put
  - BROKER1 orders: buy 10 at 0.50
  - BROKER2 orders: sell 10 at 0.25
  - SPEC quotes: 0.20 - 0.70, 10 up
  - BROKER2 expects fill: 10 at 0.35
