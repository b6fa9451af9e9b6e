title: The specialist executes both legs of a spread, within its net price
rules: [package]
let: {low: XYZ350119C00045000, high: XYZ350119C00050000}
steps:
  - open: XYZ
  - series: $low
  - SPEC quotes: 5.50 - 5.80, 10 up
  - series: $high
  - SPEC quotes: 2.00 - 2.20, 10 up

  - BROKER1 sends NewOrderMultileg:
      ClOrdID: P1
      Symbol: XYZ
      Side: Buy
      OrderQty: 10
      OrdType: Limit
      Price: 3.50
      TransactTime: $now
      NoLegs:
        - {LegSymbol: $low, LegSide: Buy, LegRatioQty: 1}
        - {LegSymbol: $high, LegSide: Sell, LegRatioQty: 1}
  - BROKER1 expects ExecutionReport: {ClOrdID: P1, OrderID: {capture: id}, Text: {starts: 1066(f)}}

  - SPEC commands: execute $id at 5.70,2.10 with ROT1       # a net price of 3.60
  - SPEC expects ControlReply: {Text: {starts: error}}
  - BROKER1 expects nothing

  - SPEC commands: execute $id at 5.60,2.10 with ROT1
  - BROKER1 expects ExecutionReport:
      - {MultiLegReportingType: Multileg, LastQty: 10, LastPx: 3.50, OrdStatus: Filled}
      - {MultiLegReportingType: Leg, Symbol: $low, Side: Buy, LastQty: 10, LastPx: 5.60}
      - {MultiLegReportingType: Leg, Symbol: $high, Side: Sell, LastQty: 10, LastPx: 2.10}
