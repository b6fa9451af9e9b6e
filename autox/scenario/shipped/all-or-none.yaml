title: All-or-none orders wait, undisplayed, until they can fill whole
rules: [all-or-none, all-or-none-resting]
series: XYZ 50 call
steps:
  - SPEC quotes: 2.00 - 2.20, 10 up
  - open: XYZ
  - BROKER1 orders:
      - A1 buy 50 at 2.20, all-or-none
      - A2 buy 20 at 2.20, all-or-none
      - A3 buy 20 at 2.20, all-or-none
  - BROKER1 expects no fill
  - market is: 2.00 - 2.20, 10 up

  - scene: The oldest is too large for 25, so the next one fills (Rule 1066(c)(4))
  - SPEC quotes: 2.00 - 2.20, 25 up
  - BROKER1 expects fill: A2 20 at 2.20
  - BROKER1 expects no fill

  - scene: With enough on offer, the oldest goes first
  - SPEC quotes: 2.00 - 2.20, 60 up
  - BROKER1 expects fill: A1 50 at 2.20
  - BROKER1 expects no fill
