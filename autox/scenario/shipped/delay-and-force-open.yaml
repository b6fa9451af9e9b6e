title: Officials delay an opening, and start another without its stock
rules: [delay, force-open]
steps:
  - scene: A delayed option does not follow its stock (Rule 1047(c))
  - series: XYZ 50 call
  - SPEC quotes: 2.00 - 2.20, 10 up
  - BROKER1 orders: B1 buy 5 at market
  - OFFICIAL1 commands: delay XYZ
  - OFFICIAL2 commands: delay XYZ
  - SURV commands: delay XYZ
  - open: XYZ
  - BROKER1 expects no fill
  - OFFICIAL1 commands: reopen XYZ
  - OFFICIAL2 commands: reopen XYZ
  - SURV commands: reopen XYZ
  - BROKER1 expects fill: B1 5 at 2.20        # a delay keeps the quotes

  - scene: ABC's stock has not opened
  - series: ABC 22.5 call
  - SPEC quotes: 1.40 - 1.50, 10 up
  - BROKER1 orders: B2 buy 5 at market
  - OFFICIAL1 commands: force-open ABC
  - SURV commands: force-open ABC
  - BROKER1 expects no fill
  - OFFICIAL2 commands: force-open ABC
  - BROKER1 expects fill: B2 5 at 1.50
