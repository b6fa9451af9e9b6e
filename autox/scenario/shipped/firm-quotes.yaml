title: Quotes that are used up, and quotes that meet each other
rules: [exhausted-quote, quote-lock]
steps:
  - open: XYZ

  - scene: The next quote shows. After the last, the specialist's price for one contract (Rule 1082)
  - series: XYZ 50 call
  - SPEC quotes: 2.00 - 2.20, 10 up
  - SQT1 quotes: 1.95 - 2.25, 5 up
  - BROKER1 orders: buy 10 at 2.20
  - market is: 2.00 (10) - 2.25 (5)
  - BROKER1 orders: buy 5 at 2.25
  - market is: 2.00 (10) - 2.20 (1)

  - scene: A quote that would cross another locks it instead
  - series: XYZ 50 put
  - SQT1 quotes: 1.75 - 1.90, 10 up
  - SQT2 quotes: 1.95 - 2.10, 6 up
  - market is: 1.90 (6) - 1.90 (10)

  - scene: For one second both are firm against orders, and then they trade
  - BROKER1 orders: sell 2 at 1.90
  - SQT2 expects fill: buy 2 at 1.90
  - advance: 999ms
  - SQT1 expects no fill
  - advance: 1ms
  - SQT1 expects fill: sell 4 at 1.90
  - SQT2 expects fill: buy 4 at 1.90
