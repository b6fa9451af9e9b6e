title: The Wheel shares out the specialist's quote in a non-streaming option
rules: [wheel, wheel-sign-on]
series: ABC 22.5 call
steps:
  - SPEC quotes: 1.40 - 1.50, 100 up
  - open: ABC

  - scene: Booked customers first, then turns of ten (Rule 1080(g))
  - BROKER1 orders: B1 buy 5 at 1.40
  - BROKER2 orders: sell 22 at 1.40
  - BROKER1 expects fill: B1 5 at 1.40
  - SPEC expects fill: buy 10 at 1.40
  - ROT1 expects fill: buy 7 at 1.40

  - scene: Each trade starts with whoever is next
  - BROKER2 orders: [sell 3 at 1.40, sell 4 at 1.40]
  - SPEC expects fill: buy 3 at 1.40
  - ROT1 expects fill: buy 4 at 1.40

  - scene: An ROT who has signed off gets nothing
  - advance: 15s                              # so that the disengagement count starts again
  - ROT1 commands: wheel ABC off
  - BROKER2 orders: [sell 6 at 1.40, sell 6 at 1.40]
  - SPEC expects fill: [buy 6 at 1.40, buy 6 at 1.40]
  - ROT1 expects no fill

  - scene: He signs on again, and has one of the next two turns
  - ROT1 commands: wheel ABC on
  - BROKER2 orders: sell 20 at 1.40
  - ROT1 expects fill: buy 10 at 1.40
