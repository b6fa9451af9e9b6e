title: A customer's order names the participant who takes the specialist's place
rules: [directed]
series: XYZ 50 call
steps:
  - SPEC quotes: 2.00 - 2.20, 20 up
  - open: XYZ
  - SQT1 quotes: 2.00 - 2.20, 20 up
  - SQT2 quotes: 2.00 - 2.20, 20 up

  - scene: He gets 40%, and the others share the rest (Rule 1080(l))
  - BROKER1 orders: B1 buy 20 at 2.20, to SQT1
  - SQT1 expects fill: sell 8 at 2.20
  - SPEC expects fill: sell 6 at 2.20
  - SQT2 expects fill: sell 6 at 2.20
