title: Surveillance hears of a specialist who is not quoting after a minute
rules: [late-specialist]
series: ABC 22.5 call
steps:
  - open: ABC
  - SPEC quotes: 1.40 - 1.50, 10 up     # but he leaves the put unquoted
  - advance: 59999ms
  - SURV expects nothing
  - advance: 1ms
  - SURV expects News: {Headline: {starts: alert}, Text: {starts: 1017(b), contains: ABC350119P00022500}}
  - advance: 5m                         # there is only one alert
  - SURV expects nothing
