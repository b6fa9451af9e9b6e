// The latest trades, each of which can be busted or corrected.

import { h } from "../dom.js";
import { amendButton } from "../entry.js";
import { HOW, count, short, time } from "../format.js";
import { num, seriesLink, table } from "../parts.js";

export const tape = (trades, withSeries) =>
  table(["Time", ...(withSeries ? ["Series"] : []), ">Size", ">Price", "By", ""],
    trades.map((trade) => {
      const price = trade.corrected_to ?? trade.price;
      return h("tr.trade", { "data-key": `${trade.exec_id} ${trade.series}`, class: trade.busted && "busted" },
        h("td.mono.dim", time(trade.time)), withSeries && h("td", seriesLink(trade.series, short(trade.series))),
        num(count(trade.size)), num(price),
        trade.busted ? h("td.bad", "busted") : trade.corrected_to ? h("td.warn", `was ${trade.price}`) : h("td.dim", HOW[trade.how]),
        h("td.num", !trade.busted && amendButton(trade.exec_id, `${trade.size} ${trade.series} at ${price}`, withSeries ? "…" : "Amend…")));
    }),
    "No trades since the venue started.");
