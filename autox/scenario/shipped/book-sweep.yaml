title: A quote executes the booked orders that it reaches
rules: [book-sweep, book-sweep-by-hand, book-sweep-disengaged, book-sweep-resumes]
steps:
  - open: XYZ

  - scene: Best price first, up to the quote's size (Rule 1080(c)(iii)(B))
  - series: XYZ 50 call
  - SPEC quotes: 2.00 - 2.30, 10 up
  - BROKER1 orders: [S1 sell 10 at 2.15, S2 sell 5 at 2.10]
  - SQT1 quotes: 2.15 - 2.30, 12 up
  - BROKER1 expects fill: [S2 5 at 2.10, S1 7 at 2.15]

  - scene: It stops while AUTO-X is off, and runs when that comes back
  - series: XYZ 50 put
  - SPEC quotes: 1.75 - 1.95, 10 up
  - BROKER1 orders: S3 sell 5 at 1.85
  - SPEC commands: auto-x XYZ off
  - SQT1 quotes: 1.85 - 2.00, 10 up
  - BROKER1 expects no fill
  - SPEC commands: auto-x XYZ on
  - BROKER1 expects fill: S3 5 at 1.85

  - scene: With Book Sweep off, an SQT starts one by hand
  - series: XYZ 55 call
  - SPEC quotes: 0.40 - 0.60, 10 up
  - BROKER1 orders: S4 sell 5 at 0.50
  - SPEC commands: book-sweep XYZ off
  - SQT1 quotes: 0.50 - 0.65, 10 up
  - BROKER1 expects no fill
  - SQT1 commands: sweep $series
  - BROKER1 expects fill: S4 5 at 0.50
