// The operator's tickets: an order or a quote for any member, and a bust or a correction.

import { openDialog } from "./dialogs.js";
import { h } from "./dom.js";
import { action, field, select } from "./parts.js";
import { membersIn } from "./state.js";

const LASTS = [["", "day"], ["ioc", "immediate"], ["gtc", "till cancelled"]];

// The fields take no figures from the market, which would move under the user's hands.
export function orderForm(symbol, participants, { side, size, price } = {}) {
  const members = [...membersIn("broker").sort(), ...membersIn("floor_broker"), ...participants, ...membersIn("linkage")];
  const command = `order {owner} {side} {size} ${symbol}[ at {price}][ {lasts}][ to {directed}]`;
  const button = (word) => h("button", { name: "side", value: word, class: word }, word === "buy" ? "Buy" : "Sell");
  return h("form.row", { "data-key": `order ${symbol}`, "data-command": command, "aria-label": "Order" },
    h("span.kind", "Order"), select("owner", "For member", members),
    field("Size", "size", size, { required: true, autofocus: Boolean(side) }),
    field("at", "price", price, { placeholder: "market", "aria-label": "Limit" }),
    select("lasts", "Time in force", LASTS),
    select("directed", "Directed to", [["", "undirected"], ...participants.map((name) => [name, `to ${name}`])]),
    // Enter presses a form's first button, and must not choose a side.
    side ? button(side) : [h("button", { disabled: true, hidden: true }), button("buy"), button("sell")]);
}

export const quoteForm = (symbol, participants) =>
  h("form.row", { "data-key": `quote ${symbol}`, "data-command": `quote {owner} ${symbol} {bid} {offer} {size}`, "aria-label": "Quote" },
    h("span.kind", "Quote"), select("owner", "For participant", participants),
    field("Size", "size", null, { required: true }),
    field("Bid", "bid", null, { required: true }), field("Offer", "offer", null, { required: true }),
    h("button", "Quote"));

// `dialog` buttons carry what their dialog needs.
export const answerButton = (series, side, size, price) =>
  dialogButton("Answer the imbalance…", "answer", [series.symbol, series.option.participants, { side, size, price }]);

export const amendButton = (execId, words, label = "Amend…") => dialogButton(label, "amend", [execId, words]);

const dialogButton = (label, entry, terms) =>
  h("button", { type: "button", "data-entry": entry, "data-terms": JSON.stringify(terms) }, label);

const DIALOGS = {
  answer: (symbol, participants, terms) =>
    openDialog(`An order in ${symbol}`, h("p.dim", "This is what the opening lacks."), orderForm(symbol, participants, terms)),
  amend: (execId, words) =>
    openDialog("Bust or correct",
      h("p.mono", words, h("span.dim", ` · ExecID ${execId}`)),
      h("p.dim", "Rule 1092. Every party to the trade is told, and busted contracts do not go back on the book."),
      h("form.inline", { "data-command": `correct ${execId} at {price}` },
        field("New price", "price", null, { required: true, autofocus: true }), h("button.primary", "Correct"),
        h("span.push"), action("Bust the trade", `bust ${execId}`))),
};

export const openEntry = (name, terms) => DIALOGS[name](...JSON.parse(terms));
