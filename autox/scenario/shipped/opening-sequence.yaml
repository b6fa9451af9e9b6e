title: Each series' opening trade is disseminated before its quote
rules: [opening-sequence]
let: {call: ABC350119C00022500, put: ABC350119P00022500}
steps:
  # The order of the series comes from the seed, so each has a subscriber of its own.
  - BROKER1 sends MarketDataRequest: &subscription
      MDReqID: M1
      SubscriptionRequestType: Subscribe
      MarketDepth: 1
      MDUpdateType: IncrementalRefresh
      NoMDEntryTypes: [{MDEntryType: Bid}, {MDEntryType: Offer}, {MDEntryType: Trade}]
      NoRelatedSym: [{Symbol: $call}]
  - BROKER2 sends MarketDataRequest: {<<: *subscription, NoRelatedSym: [{Symbol: $put}]}
  - series: $call
  - SPEC quotes: 1.40 - 1.50, 10 up
  - FLOOR1 orders: buy 4 at market
  - series: $put
  - SPEC quotes: 0.80 - 0.90, 10 up
  - FLOOR1 orders: sell 3 at market

  - open: ABC
  - BROKER1 expects MarketDataIncrementalRefresh:
      - NoMDEntries: [{MDEntryType: Trade, MDEntryPx: 1.50, MDEntrySize: 4, Text: {starts: 1017(d)}}]
      - NoMDEntries: [{MDEntryType: Bid, MDEntrySize: 10}, {MDEntryType: Offer, MDEntrySize: 6}]
  - BROKER2 expects MarketDataIncrementalRefresh:
      - NoMDEntries: [{MDEntryType: Trade, MDEntryPx: 0.80, MDEntrySize: 3}]
      - NoMDEntries: [{MDEntryType: Bid, MDEntrySize: 7}, {MDEntryType: Offer, MDEntrySize: 10}]
