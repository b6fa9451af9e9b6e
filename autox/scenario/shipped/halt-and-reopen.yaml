title: Officials halt an option and reopen it
rules: [official-halt, reopen]
series: XYZ 50 call
steps:
  - SPEC quotes: 2.30 - 2.40, 10 up
  - open: XYZ
  - BROKER1 orders: [B1 buy 1 at 2.40, B2 buy 10 at 2.00]     # the last trade is 2.40

  - scene: It takes two officials and surveillance (Rule 1047(c))
  - OFFICIAL1 commands: halt XYZ
  - OFFICIAL2 commands: halt XYZ
  - market is: 2.30 (10) - 2.40 (9)
  - SURV commands: halt XYZ
  - SPEC expects SecurityStatus: {Symbol: $series, SecurityTradingStatus: TradingHalt}
  - market is: none - none

  - scene: The reopening is an opening, with the last trade in place of the close of 2.10
  - BROKER1 orders: B3 buy 5 at 2.50
  - BROKER2 orders: S1 sell 5 at 2.05
  - OFFICIAL1 commands: reopen XYZ
  - OFFICIAL2 commands: reopen XYZ
  - SURV commands: reopen XYZ
  - BROKER1 expects no fill                   # the halt cancelled the quotes
  - SPEC quotes: 1.90 - 2.60, 10 up
  - BROKER1 expects fill: B3 5 at 2.40
  - market is: 2.00 (10) - 2.60 (10)          # B2 has lasted through it all
